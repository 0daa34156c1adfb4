import { enlarged } from '../../sparse-rows.ts';
import { NOISE } from './tuning.ts';
import { CANCELLED, type WorkVector } from './work-vector.ts';

/**
 * A product of eta matrices: identities with one column replaced. Each is a pivot (a place and a
 * value) and the column's other entries.
 */
export class EtaFile {
  count = 0;
  entryCount = 0;
  #pivotPlaces = new Int32Array(256);
  #pivotValues = new Float64Array(256);
  #ends = new Int32Array(256);
  #places = new Int32Array(4096);
  #values = new Float64Array(4096);

  clear(): void {
    this.count = 0;
    this.entryCount = 0;
  }

  /** Adds an entry to the eta that the next `finish` completes. */
  push(place: number, value: number): void {
    if (this.entryCount === this.#places.length) {
      this.#places = enlarged(this.#places);
      this.#values = enlarged(this.#values);
    }
    this.#places[this.entryCount] = place;
    this.#values[this.entryCount++] = value;
  }

  finish(pivotPlace: number, pivotValue: number): void {
    const start = this.count === 0 ? 0 : this.#ends[this.count - 1];
    if (pivotValue === 1 && this.entryCount === start) return;
    if (this.count === this.#ends.length) {
      this.#pivotPlaces = enlarged(this.#pivotPlaces);
      this.#pivotValues = enlarged(this.#pivotValues);
      this.#ends = enlarged(this.#ends);
    }
    this.#pivotPlaces[this.count] = pivotPlace;
    this.#pivotValues[this.count] = pivotValue;
    this.#ends[this.count++] = this.entryCount;
  }

  /** Solves with each eta, first to last. An eta is skipped if the vector is 0 at its pivot. */
  solve(vector: WorkVector): void {
    const pivotPlaces = this.#pivotPlaces;
    const pivotValues = this.#pivotValues;
    const ends = this.#ends;
    const places = this.#places;
    const entries = this.#values;
    const { values, places: listed } = vector;
    const etaCount = this.count;
    let count = vector.count;
    for (let eta = 0; eta < etaCount; eta++) {
      const pivot = pivotPlaces[eta];
      const held = values[pivot];
      if (Math.abs(held) <= NOISE) continue;
      const multiple = held / pivotValues[eta];
      values[pivot] = multiple;
      for (let k = eta === 0 ? 0 : ends[eta - 1], end = ends[eta]; k < end; k++) {
        const place = places[k];
        const before = values[place];
        if (before === 0) listed[count++] = place;
        values[place] = before - multiple * entries[k] + CANCELLED;
      }
    }
    vector.count = count;
  }

  /** Solves with each eta's transpose, last to first. No eta can be skipped, so this reads every entry. */
  solveTransposed(vector: WorkVector): void {
    const ends = this.#ends;
    const places = this.#places;
    const entries = this.#values;
    const { values } = vector;
    for (let eta = this.count - 1; eta >= 0; eta--) {
      const pivot = this.#pivotPlaces[eta];
      const before = values[pivot];
      let sum = before;
      for (let k = eta === 0 ? 0 : ends[eta - 1], end = ends[eta]; k < end; k++) sum -= entries[k] * values[places[k]];
      if (before === 0) {
        if (Math.abs(sum) <= NOISE) continue;
        vector.places[vector.count++] = pivot;
      }
      values[pivot] = sum / this.#pivotValues[eta] + CANCELLED;
    }
  }
}
