import { InputError } from '../data/errors.ts';

export const MOST_CELLS = 20_000_000;

/**
 * The sums kept for a cell, in this order; its largest contributions follow them. `who` sums the
 * contributors' numbers, so in a cell with one contributor it says which.
 */
export const Sum = { value: 0, cost: 1, leaves: 2, count: 3, totalSize: 4, who: 5 } as const;
const SUMS = 6;

/** Running sums for the non-empty cells, found by key through an open-addressed hash table. */
export class CellSums {
  count = 0;
  keys = new Float64Array(1024);
  readonly #depth: number;
  readonly #width: number;
  #sums: Float64Array;
  #slots = new Int32Array(2048).fill(-1);

  constructor(depth: number) {
    this.#depth = depth;
    this.#width = SUMS + depth;
    this.#sums = new Float64Array(1024 * this.#width);
  }

  /** The entry for a key, made if need be. */
  entry(key: number): number {
    const slot = this.#slotOf(key);
    if (this.#slots[slot] >= 0) return this.#slots[slot];
    if (this.count === MOST_CELLS) {
      throw new InputError(
        `The table has more than ${MOST_CELLS.toLocaleString('en')} non-empty cells. Use fewer dimensions, or coarser ones.`,
      );
    }
    this.keys[this.count] = key;
    this.#slots[slot] = this.count++;
    if (this.count === this.keys.length) this.#grow();
    return this.count - 1;
  }

  /** The entry for a key, or −1. */
  find(key: number): number {
    return this.#slots[this.#slotOf(key)];
  }

  /** Replaces what the parts suggest about a total's contributors with what is known. */
  restate(entry: number, count: number, largest: readonly number[]): void {
    const first = entry * this.#width;
    this.#sums[first + Sum.count] = Math.min(this.#sums[first + Sum.count], count);
    for (const [rank, size] of largest.entries()) this.#sums[first + SUMS + rank] = size;
  }

  get(entry: number, sum: number): number {
    return this.#sums[entry * this.#width + sum];
  }

  add(entry: number, sum: number, amount: number): void {
    this.#sums[entry * this.#width + sum] += amount;
  }

  largest(entry: number, rank: number): number {
    return this.get(entry, SUMS + rank);
  }

  addContributor(entry: number, contributor: number, size: number): void {
    this.add(entry, Sum.who, contributor);
    this.add(entry, Sum.count, 1);
    this.add(entry, Sum.totalSize, size);
    this.rank(entry, size);
  }

  /** Offers a contribution to the list of the largest. */
  rank(entry: number, size: number): void {
    const sums = this.#sums;
    const first = entry * this.#width + SUMS;
    let at = first + this.#depth - 1;
    if (at < first || size <= sums[at]) return;
    for (; at > first && sums[at - 1] < size; at--) sums[at] = sums[at - 1];
    sums[at] = size;
  }

  /** Adds a part to a whole. They must share no contributor. */
  merge(whole: number, part: number): void {
    for (let sum = 0; sum < SUMS; sum++) this.add(whole, sum, this.get(part, sum));
    for (let rank = 0; rank < this.#depth; rank++) this.rank(whole, this.largest(part, rank));
  }

  #slotOf(key: number): number {
    const mask = this.#slots.length - 1;
    const mixed = Math.imul((key | 0) ^ Math.imul((key / 2 ** 32) | 0, 0x85ebca6b), 0x9e3779b1);
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    while (this.#slots[slot] >= 0 && this.keys[this.#slots[slot]] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  #grow(): void {
    const doubled = (array: Float64Array) => {
      const larger = new Float64Array(2 * array.length);
      larger.set(array);
      return larger;
    };
    this.keys = doubled(this.keys);
    this.#sums = doubled(this.#sums);
    this.#slots = new Int32Array(2 * this.keys.length).fill(-1);
    for (let entry = 0; entry < this.count; entry++) this.#slots[this.#slotOf(this.keys[entry])] = entry;
  }
}
