import { enlarged } from '../../sparse-rows.ts';
import type { EtaFile } from './eta-file.ts';

/** Entries of a triangular factor, in any order. Both coordinates are places in the basis. */
export class Triplets {
  count = 0;
  rows = new Int32Array(1024);
  columns = new Int32Array(1024);
  values = new Float64Array(1024);
  #next = new Int32Array(1024);
  readonly #first: Int32Array;

  constructor(size: number) {
    this.#first = new Int32Array(size);
  }

  push(row: number, column: number, value: number): void {
    if (this.count === this.rows.length) {
      this.rows = enlarged(this.rows);
      this.columns = enlarged(this.columns);
      this.values = enlarged(this.values);
      this.#next = enlarged(this.#next);
    }
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Writes one eta for each row or each column, taking the places in `order` or in its reverse. */
  writeEtas(file: EtaFile, by: 'row' | 'column', order: Int32Array, reversed: boolean, pivots?: Float64Array): void {
    const keys = by === 'row' ? this.rows : this.columns;
    const others = by === 'row' ? this.columns : this.rows;
    const first = this.#first.fill(-1, 0, order.length);
    const next = this.#next;
    for (let k = 0; k < this.count; k++) {
      next[k] = first[keys[k]];
      first[keys[k]] = k;
    }
    file.clear();
    for (let i = 0; i < order.length; i++) {
      const place = order[reversed ? order.length - 1 - i : i];
      for (let k = first[place]; k >= 0; k = next[k]) file.push(others[k], this.values[k]);
      file.finish(place, pivots ? pivots[place] : 1);
    }
  }
}
