import type { GroupCost, Tally } from '../cost.ts';
import { nearNeighbours } from '../search/halves.ts';
import type { Axis } from './axes.ts';

/** The loss of publishing what a group spans: its size times Σ weight·(share of the key's range that it covers). */
export class Spread implements GroupCost {
  readonly count: number;
  readonly isPairwise = false;
  readonly axes: readonly Axis[];
  /** Each record's positions, side by side. */
  readonly positions: Float64Array;
  /** Marks the categories that a group has shown so far. */
  readonly #seen: Float64Array;
  #stamp = 0;

  constructor(
    axes: readonly Axis[],
    records: ArrayLike<number>,
    positionOf = (record: number, j: number) => axes[j].positions[record],
  ) {
    this.axes = axes;
    this.count = records.length;
    this.positions = new Float64Array(records.length * axes.length).map((_, i) =>
      positionOf(records[Math.floor(i / axes.length)], i % axes.length),
    );
    this.#seen = new Float64Array(axes.reduce((most, { categories }) => Math.max(most, categories), 0));
  }

  workFor(size: number): number {
    return 2 + (this.axes.length * (2 + size)) / 2;
  }

  of(members: readonly number[]): number {
    return this.atLeast(members, members.length);
  }

  atLeast(members: readonly number[], size: number): number {
    let sum = 0;
    for (let j = 0; j < this.axes.length; j++) sum += this.axes[j].weight * this.shareOf(j, members);
    return size * sum;
  }

  /** How much of one key's range a group covers, from 0 to 1. */
  shareOf(j: number, members: readonly number[]): number {
    const { positions } = this;
    const { categories, spanned } = this.axes[j];
    const width = this.axes.length;
    if (categories > 0) {
      const seen = this.#seen;
      const stamp = ++this.#stamp;
      let distinct = 0;
      for (let i = 0; i < members.length; i++) {
        const code = positions[members[i] * width + j] | 0;
        if (seen[code] !== stamp) distinct++;
        seen[code] = stamp;
      }
      return distinct > 1 ? distinct / categories : 0;
    }
    let low = positions[members[0] * width + j];
    let high = low;
    for (let i = 1; i < members.length; i++) {
      const own = positions[members[i] * width + j];
      if (own < low) low = own;
      else if (own > high) high = own;
    }
    return spanned ? spanned(low, high) : Math.min(1, high - low);
  }

  tally(): Tally {
    const changed: number[] = [];
    return {
      set: (_, members) => this.of(members),
      after: (_, members, __, leaving, joining) => {
        let size = 0;
        for (let i = 0; i < members.length; i++) if (members[i] !== leaving) changed[size++] = members[i];
        if (joining >= 0) changed[size++] = joining;
        if (changed.length !== size) changed.length = size;
        return this.of(changed);
      },
    };
  }

  neighbours(width: number, shouldStop: () => boolean): Int32Array {
    return nearNeighbours(this, width, shouldStop);
  }

  restricted(records: readonly number[]): Spread {
    return new Spread(this.axes, records, (record, j) => this.positions[record * this.axes.length + j]);
  }
}
