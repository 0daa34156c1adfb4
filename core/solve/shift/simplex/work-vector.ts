import { NOISE } from './tuning.ts';

/**
 * Takes the place of an entry that cancelled to 0, so that 0 always means that a place is not listed. Inner loops add
 * it to every result, which saves a branch and is too small to change any other value.
 */
export const CANCELLED = 1e-100;

/**
 * A dense vector that also lists its non-zero places, so that operations on it take time in proportion to their number.
 */
export class WorkVector {
  readonly values: Float64Array;
  readonly places: Int32Array;
  count = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.places = new Int32Array(size);
  }

  clear(): void {
    const { values, places, count } = this;
    for (let i = 0; i < count; i++) values[places[i]] = 0;
    this.count = 0;
  }

  add(place: number, amount: number): void {
    const before = this.values[place];
    if (before === 0) this.places[this.count++] = place;
    const after = before + amount;
    this.values[place] = after === 0 ? CANCELLED : after;
  }

  dropNoise(): void {
    const { values, places, count } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const place = places[i];
      if (Math.abs(values[place]) > NOISE) places[kept++] = place;
      else values[place] = 0;
    }
    this.count = kept;
  }
}
