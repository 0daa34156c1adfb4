import { doubled } from '../../data/arrays.ts';
import type { Contribution } from './contributors.ts';

/**
 * The places of the sums that are kept for a cell. `leaves` counts the inner cells under it. `who` sums the numbers
 * that identify its contributors, so in a cell with one contributor it says which.
 */
export const Sum = { value: 0, cost: 1, leaves: 2, count: 3, totalSize: 4, who: 5, weight: 6, total: 7 } as const;
const SUMS = 8;
/** After the sums comes, for each request code, the largest contribution that has it. It is stored plus 1, so that 0 means none. */
const REQUESTS = SUMS;
/** Then comes the largest contributor: their number plus 1, their size, and what they add to the cell. */
const LEADER = REQUESTS + 2;
/** Then come the largest contributions and their weights. With waivers, the target's size and number come last, each plus 1. */
const TOP = LEADER + 3;
/** The sums are kept in pages of 2¹² entries. One array for all would pass Electron's limit of 2 GiB at 8 million cells. */
const PAGE_BITS = 12;

/** Running sums for the non-empty cells, found by key through an open-addressed hash table or, in a dense table, directly. */
export class CellSums {
  count = 0;
  keys = new Float64Array(1024);
  readonly #depth: number;
  readonly #width: number;
  readonly #hasWaivers: boolean;
  readonly #pages: Float64Array[] = [];
  readonly #isDirect: boolean;
  #slots: Int32Array;

  /** Given the number of the table's `positions`, it keeps a slot for each of them, and needs no hashing. */
  constructor(depth: number, hasWaivers = false, positions?: number) {
    this.#isDirect = positions !== undefined;
    this.#slots = new Int32Array(positions ?? 2 * this.keys.length).fill(-1);
    this.#depth = depth;
    this.#hasWaivers = hasWaivers;
    this.#width = TOP + 2 * depth + (hasWaivers ? 2 : 0);
  }

  /** The entry for a key, made if need be. */
  entry(key: number): number {
    const slot = this.#slotOf(key);
    if (this.#slots[slot] >= 0) return this.#slots[slot];
    if (this.#start(this.count) === 0) this.#pages.push(new Float64Array((1 << PAGE_BITS) * this.#width));
    this.keys[this.count] = key;
    this.#slots[slot] = this.count++;
    if (this.count === this.keys.length) this.#grow();
    return this.count - 1;
  }

  /** The entry for a key, or −1. */
  find(key: number): number {
    return this.#slots[this.#slotOf(key)];
  }

  /** All the entries, in ascending order of their keys. */
  inKeyOrder(): Int32Array {
    const entries = new Int32Array(this.count);
    if (!this.#isDirect) {
      const keys = this.keys.slice(0, this.count).sort();
      return entries.map((_, place) => this.find(keys[place]));
    }
    for (let key = 0, place = 0; place < entries.length; key++)
      if (this.#slots[key] >= 0) entries[place++] = this.#slots[key];
    return entries;
  }

  /** Replaces the count and the largest contributions that were summed from a total's parts with those that a file gives. */
  restate(entry: number, count: number, largest: readonly number[]): void {
    const first = this.#start(entry);
    this.#page(entry)[first + Sum.count] = Math.min(this.#page(entry)[first + Sum.count], count);
    for (const [rank, size] of largest.entries()) this.#page(entry)[first + TOP + rank] = size;
  }

  get(entry: number, sum: number): number {
    return this.#page(entry)[this.#start(entry) + sum];
  }

  add(entry: number, sum: number, amount: number): void {
    this.#page(entry)[this.#start(entry) + sum] += amount;
  }

  largest(entry: number, rank: number): number {
    return this.get(entry, TOP + rank);
  }

  weightOfLargest(entry: number, rank: number): number {
    return this.get(entry, TOP + this.#depth + rank);
  }

  /** The largest contribution with request code 1 or 2; −1 if there is none. */
  requested(entry: number, code: number): number {
    return this.get(entry, REQUESTS + code - 1) - 1;
  }

  /** The largest contributor, whose number is −1 if none is known. */
  leader(entry: number): { who: number; size: number; value: number } {
    return { who: this.get(entry, LEADER) - 1, size: this.get(entry, LEADER + 1), value: this.get(entry, LEADER + 2) };
  }

  /** Records a contributor as the largest, if it is. A tie goes to the lower number, so that every total agrees with its parts. */
  lead(entry: number, who: number, size: number, value: number): void {
    const sums = this.#page(entry);
    const at = this.#start(entry) + LEADER;
    const isLarger = sums[at] === 0 || size > sums[at + 1] || (size === sums[at + 1] && who + 1 < sums[at]);
    if (who < 0 || !isLarger) return;
    sums[at] = who + 1;
    sums[at + 1] = size;
    sums[at + 2] = value;
  }

  /** The largest contributor without a waiver. The size is −1 if there is none, and the number is −1 if several tie. */
  target(entry: number): { who: number; size: number } {
    return { size: this.get(entry, this.#width - 2) - 1, who: this.get(entry, this.#width - 1) - 1 };
  }

  addContributor(entry: number, who: number, { size, weight, total, value, request, isWaived }: Contribution): void {
    const sums = this.#page(entry);
    const first = this.#start(entry);
    sums[first + Sum.who] += who;
    sums[first + Sum.count] += 1;
    sums[first + Sum.weight] += weight;
    sums[first + Sum.total] += total;
    sums[first + Sum.totalSize] += weight * size;
    if (request) this.#request(entry, request, size);
    if (this.#hasWaivers && !isWaived) this.#offerTarget(entry, { who, size });
    this.lead(entry, who, size, value);
    this.rank(entry, size, weight);
  }

  /** Inserts a contribution in the sorted list of the largest, if it is large enough. */
  rank(entry: number, size: number, weight = 1): void {
    const sums = this.#page(entry);
    const depth = this.#depth;
    const first = this.#start(entry) + TOP;
    let at = first + depth - 1;
    if (at < first || size <= sums[at]) return;
    for (; at > first && sums[at - 1] < size; at--) {
      sums[at] = sums[at - 1];
      sums[at + depth] = sums[at + depth - 1];
    }
    sums[at] = size;
    sums[at + depth] = weight;
  }

  /** Adds a part to a total. They must share no contributor. */
  merge(total: number, part: number): void {
    const sums = this.#page(total);
    const first = this.#start(total);
    const added = this.#page(part);
    const from = this.#start(part);
    const depth = this.#depth;
    for (let sum = 0; sum < SUMS; sum++) sums[first + sum] += added[from + sum];
    for (let at = REQUESTS; at < LEADER; at++)
      if (added[from + at] > sums[first + at]) sums[first + at] = added[from + at];
    if (this.#hasWaivers) this.#offerTarget(total, this.target(part));
    this.lead(total, added[from + LEADER] - 1, added[from + LEADER + 1], added[from + LEADER + 2]);
    for (let at = from + TOP; at < from + TOP + depth; at++) this.rank(total, added[at], added[at + depth]);
  }

  #page(entry: number): Float64Array {
    return this.#pages[entry >> PAGE_BITS];
  }

  /** Where an entry's sums begin in its page. */
  #start(entry: number): number {
    return (entry & ((1 << PAGE_BITS) - 1)) * this.#width;
  }

  #request(entry: number, code: number, size: number): void {
    const place = this.#start(entry) + REQUESTS + code - 1;
    this.#page(entry)[place] = Math.max(this.#page(entry)[place], size + 1);
  }

  #offerTarget(entry: number, { who, size }: { who: number; size: number }): void {
    const sums = this.#page(entry);
    const at = this.#start(entry) + this.#width - 2;
    if (size + 1 < sums[at]) return;
    sums[at + 1] = size + 1 === sums[at] ? 0 : who + 1;
    sums[at] = size + 1;
  }

  /** The slot that holds a key, or else the free one for it, by linear probing. The hash mixes both halves of the key. */
  #slotOf(key: number): number {
    if (this.#isDirect) return key;
    const mask = this.#slots.length - 1;
    const mixed = Math.imul((key | 0) ^ Math.imul((key / 2 ** 32) | 0, 0x85ebca6b), 0x9e3779b1);
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    while (this.#slots[slot] >= 0 && this.keys[this.#slots[slot]] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  #grow(): void {
    this.keys = doubled(this.keys);
    if (this.#isDirect) return;
    this.#slots = new Int32Array(2 * this.keys.length).fill(-1);
    for (let entry = 0; entry < this.count; entry++) this.#slots[this.#slotOf(this.keys[entry])] = entry;
  }
}
