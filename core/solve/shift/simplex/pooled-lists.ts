import { enlarged } from '../../sparse-rows.ts';

/** Lists of varying length in one pool. A list that outgrows its capacity moves to the pool's end. */
export class PooledLists {
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  readonly #capacities: Int32Array;
  items = new Int32Array(4096);
  values = new Float64Array(4096);
  #used = 0;

  constructor(size: number) {
    this.starts = new Int32Array(size);
    this.lengths = new Int32Array(size);
    this.#capacities = new Int32Array(size);
  }

  clear(size: number): void {
    this.lengths.fill(0, 0, size);
    this.#capacities.fill(0, 0, size);
    this.#used = 0;
  }

  append(list: number, item: number, value: number): void {
    if (this.lengths[list] === this.#capacities[list]) this.#move(list);
    const at = this.starts[list] + this.lengths[list]++;
    this.items[at] = item;
    this.values[at] = value;
  }

  find(list: number, item: number): number {
    let at = this.starts[list];
    while (this.items[at] !== item) at++;
    return at;
  }

  removeAt(list: number, at: number): void {
    const last = this.starts[list] + --this.lengths[list];
    this.items[at] = this.items[last];
    this.values[at] = this.values[last];
  }

  #move(list: number): void {
    const length = this.lengths[list];
    const capacity = 2 * length + 6;
    if (this.#used + capacity > this.items.length) {
      this.items = enlarged(this.items, this.#used + capacity);
      this.values = enlarged(this.values, this.#used + capacity);
    }
    for (let i = 0, from = this.starts[list]; i < length; i++) {
      this.items[this.#used + i] = this.items[from + i];
      this.values[this.#used + i] = this.values[from + i];
    }
    this.starts[list] = this.#used;
    this.#capacities[list] = capacity;
    this.#used += capacity;
  }
}
