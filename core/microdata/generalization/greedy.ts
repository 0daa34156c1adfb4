// The sorted start and Greedy Search of Liang and Samavi, "Optimization-based k-anonymity algorithms", §3.

import { leastOf } from '../../data/arrays.ts';
import { message } from '../../messages/message.ts';
import type { Pace } from '../algorithm.ts';
import type { Groups } from '../cost.ts';
import type { Spread } from './spread.ts';

/** Lexicographic, with the keys by rising variance over squared weight. */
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

/** Runs of k in that order. Spare records join the last. */
export function sortedRuns(cost: Spread, k: number): Groups {
  const order = sortedOrder(cost);
  const runs = Math.floor(cost.count / k);
  return Array.from({ length: runs }, (_, run) => order.slice(run * k, run === runs - 1 ? undefined : (run + 1) * k));
}

/** The first unused record in sorted order takes, k − 1 times, the one that costs it least. Undefined if it was stopped. */
export function greedySearch(cost: Spread, { k, budget, report }: Pace): Groups | undefined {
  const order = sortedOrder(cost);
  const unused = new Unused(cost.restricted(order), order);
  const groups: Groups = [];
  while (unused.count >= k) {
    if (groups.length % 64 === 0) {
      report(message('grouping.forming-groups'), cost.count - unused.count, cost.count);
      if (!budget.takeStep()) return undefined;
    }
    groups.push(unused.takeGroup(k));
  }
  // As in the paper's example, a leftover joins the group that then costs least, not the one whose cost rises least.
  for (const record of unused.takeGroup(unused.count)) {
    const costs = groups.map((members) => cost.of([...members, record]));
    groups[costs.indexOf(leastOf(costs))].push(record);
  }
  return groups;
}

/** The records in no group yet, kept together and in order at the end of their arrays. */
class Unused {
  readonly #cost: Spread;
  readonly #ids: Int32Array;
  #first = 0;
  /** Of the group that is growing: each key's ends, or its categories and what another would add. */
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  readonly #share: Float64Array;
  readonly #held: (Uint8Array | undefined)[];
  readonly #weights: Float64Array;

  constructor(own: Spread, ids: readonly number[]) {
    this.#cost = own;
    this.#ids = Int32Array.from(ids);
    this.#weights = Float64Array.from(own.axes, ({ weight }) => weight);
    [this.#low, this.#high, this.#share] = [0, 1, 2].map(() => new Float64Array(own.axes.length));
    this.#held = own.axes.map(({ categories }) => (categories > 0 ? new Uint8Array(categories) : undefined));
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
        const own = positions[(this.#first - 1) * width + j];
        const share = this.#cost.shareOf(j, places);
        this.#low[j] = Math.min(this.#low[j], own);
        this.#high[j] = Math.max(this.#high[j], own);
        this.#share[j] = held ? (share === 0 ? 2 : 1) / held.length : share;
        if (held) held[own] = 1;
      }
    }
    for (const [j, held] of this.#held.entries())
      if (held) for (const place of places) held[positions[place * width + j]] = 0;
    return [...this.#ids.subarray(start, this.#first)];
  }

  #bringForward(place: number): void {
    for (const [array, width] of [
      [this.#ids, 1],
      [this.#cost.positions, this.#cost.axes.length],
    ] as const) {
      const row = array.slice(place * width, (place + 1) * width);
      array.copyWithin((this.#first + 1) * width, this.#first * width, place * width).set(row, this.#first * width);
    }
  }

  #cheapest(): number {
    const { axes, positions } = this.#cost;
    const [low, high, share, weights, helds] = [this.#low, this.#high, this.#share, this.#weights, this.#held];
    const width = axes.length;
    let best = this.#first;
    let least = Infinity;
    for (let place = this.#first; place < this.#ids.length && least > 0; place++) {
      let rise = 0;
      for (let j = 0; j < width && rise < least; j++) {
        const own = positions[place * width + j];
        const held = helds[j];
        if (held) rise += (1 - held[own | 0]) * weights[j] * share[j];
        else if (own < low[j] || own > high[j]) {
          const from = Math.min(own, low[j]);
          const to = Math.max(own, high[j]);
          const { spanned } = axes[j];
          rise += weights[j] * ((spanned ? spanned(from, to) : Math.min(1, to - from)) - share[j]);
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
