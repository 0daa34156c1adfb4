// The sorted start and Greedy Search of Liang and Samavi, "Optimization-based k-anonymity algorithms", §3.

import { leastOf } from '../../data/arrays.ts';
import { message } from '../../messages/message.ts';
import type { StartContext } from '../algorithm.ts';
import type { Groups } from '../cost.ts';
import type { Spread } from './spread.ts';

/** The records in lexicographic order, with the keys taken by rising variance over squared weight. */
export function sortedOrder({ axes, positions, count }: Spread): number[] {
  const rank = (j: number) => (axes[j].weight > 0 ? axes[j].variance / axes[j].weight ** 2 : Number.MAX_VALUE);
  const keys = [...axes.keys()].sort((a, b) => rank(a) - rank(b));
  return Array.from({ length: count }, (_, record) => record).sort((a, b) => {
    for (const j of keys) {
      const difference = positions[a * axes.length + j] - positions[b * axes.length + j];
      if (difference !== 0) return difference;
    }
    return 0;
  });
}

/** The sorted start: consecutive runs of k records in that order. The records that are left over join the last run. */
export function sortedRuns(cost: Spread, k: number): Groups {
  const order = sortedOrder(cost);
  const runs = Math.floor(cost.count / k);
  return Array.from({ length: runs }, (_, run) => order.slice(run * k, run === runs - 1 ? undefined : (run + 1) * k));
}

/**
 * Greedy Search starts each group with the first ungrouped record in sorted order, and k − 1 times adds the record that
 * raises the group's cost least. Returns undefined if it was stopped.
 */
export function greedySearch(cost: Spread, { k, budget, report }: StartContext): Groups | undefined {
  const order = sortedOrder(cost);
  const ungrouped = new Ungrouped(cost.restricted(order), order);
  const groups: Groups = [];
  while (ungrouped.count >= k) {
    if (groups.length % 64 === 0) {
      report(message('grouping.forming-groups'), cost.count - ungrouped.count, cost.count);
      if (!budget.takeStep()) return undefined;
    }
    groups.push(ungrouped.takeGroup(k));
  }
  // As in the paper's example, a leftover joins the group that then costs least, not the one whose cost rises least.
  for (const record of ungrouped.takeGroup(ungrouped.count)) {
    const costs = groups.map((members) => cost.of([...members, record]));
    groups[costs.indexOf(leastOf(costs))].push(record);
  }
  return groups;
}

/**
 * The records that are in no group yet. They stay in sorted order at the end of their arrays, so that a scan reads
 * contiguous memory.
 */
class Ungrouped {
  readonly #cost: Spread;
  readonly #ids: Int32Array;
  #first = 0;
  /** The least and greatest position of the growing group, for each key. */
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  /**
   * For a range or a hierarchy, the fraction of the key that the group covers. For a set, the fraction that a new
   * category would add.
   */
  readonly #coverage: Float64Array;
  /** For each key that is generalized to sets, the categories that the group holds. */
  readonly #held: (Uint8Array | undefined)[];
  readonly #weights: Float64Array;

  constructor(cost: Spread, ids: readonly number[]) {
    this.#cost = cost;
    this.#ids = Int32Array.from(ids);
    this.#weights = Float64Array.from(cost.axes, ({ weight }) => weight);
    [this.#low, this.#high, this.#coverage] = [0, 1, 2].map(() => new Float64Array(cost.axes.length));
    this.#held = cost.axes.map(({ categories }) => (categories > 0 ? new Uint8Array(categories) : undefined));
  }

  get count(): number {
    return this.#ids.length - this.#first;
  }

  takeGroup(size: number): number[] {
    const { axes, positions } = this.#cost;
    const width = axes.length;
    const start = this.#first;
    const places: number[] = [];
    this.#low.fill(Infinity);
    this.#high.fill(-Infinity);
    while (places.length < size) {
      this.#bringForward(places.length === 0 ? this.#first : this.#cheapest());
      places.push(this.#first++);
      for (const [j, held] of this.#held.entries()) {
        const position = positions[(this.#first - 1) * width + j];
        const coverage = this.#cost.coverageOf(j, places);
        this.#low[j] = Math.min(this.#low[j], position);
        this.#high[j] = Math.max(this.#high[j], position);
        this.#coverage[j] = held ? (coverage === 0 ? 2 : 1) / held.length : coverage;
        if (held) held[position] = 1;
      }
    }
    for (const [j, held] of this.#held.entries())
      if (held) for (const place of places) held[positions[place * width + j]] = 0;
    return [...this.#ids.subarray(start, this.#first)];
  }

  /** Moves a record to the front of the ungrouped ones, and keeps the others in order. */
  #bringForward(place: number): void {
    for (const [array, width] of [
      [this.#ids, 1],
      [this.#cost.positions, this.#cost.axes.length],
    ] as const) {
      const row = array.slice(place * width, (place + 1) * width);
      array.copyWithin((this.#first + 1) * width, this.#first * width, place * width).set(row, this.#first * width);
    }
  }

  /** The place of the ungrouped record that would raise the growing group's cost least. */
  #cheapest(): number {
    const { axes, positions } = this.#cost;
    const [low, high, coverage, weights, heldByKey] = [
      this.#low,
      this.#high,
      this.#coverage,
      this.#weights,
      this.#held,
    ];
    const width = axes.length;
    let best = this.#first;
    let least = Infinity;
    for (let place = this.#first; place < this.#ids.length && least > 0; place++) {
      let rise = 0;
      for (let j = 0; j < width && rise < least; j++) {
        const position = positions[place * width + j];
        const held = heldByKey[j];
        if (held) rise += (1 - held[position | 0]) * weights[j] * coverage[j];
        else if (position < low[j] || position > high[j]) {
          const from = Math.min(position, low[j]);
          const to = Math.max(position, high[j]);
          const { spanned } = axes[j];
          rise += weights[j] * ((spanned ? spanned(from, to) : Math.min(1, to - from)) - coverage[j]);
        }
      }
      if (rise < least) {
        best = place;
        least = rise;
      }
    }
    return best;
  }
}
