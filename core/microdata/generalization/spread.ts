import type { GroupCost, IncrementalCost } from '../cost.ts';
import { nearNeighbours } from '../search/bisection.ts';
import type { Axis } from './axes.ts';

/**
 * The loss of publishing the ranges, sets or broader codes that a group G spans. It is a weighted normalized certainty
 * penalty, where coverage(j, G) is the fraction of key j's domain that is published for the group:
 *
 *     cost(G) = |G|·Σ weight(j)·coverage(j, G)   over the keys j
 */
export class Spread implements GroupCost {
  readonly count: number;
  readonly isPairwise = false;
  readonly axes: readonly Axis[];
  /** Each record's positions, side by side. */
  readonly positions: Float64Array;
  /** A category has been seen in the current group if its entry equals `#stamp`, so the array never needs clearing. */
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
    return this.lowerBound(members, members.length);
  }

  lowerBound(members: readonly number[], size: number): number {
    let sum = 0;
    for (let j = 0; j < this.axes.length; j++) sum += this.axes[j].weight * this.coverageOf(j, members);
    return size * sum;
  }

  /** The fraction of key j's domain that a group covers, from 0 to 1. */
  coverageOf(j: number, members: readonly number[]): number {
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
      const position = positions[members[i] * width + j];
      if (position < low) low = position;
      else if (position > high) high = position;
    }
    return spanned ? spanned(low, high) : Math.min(1, high - low);
  }

  incremental(): IncrementalCost {
    const changed: number[] = [];
    return {
      set: (_, members) => this.of(members),
      costAfter: (_, members, __, leaving, joining) => {
        let size = 0;
        for (let i = 0; i < members.length; i++) if (members[i] !== leaving) changed[size++] = members[i];
        if (joining >= 0) changed[size++] = joining;
        if (changed.length !== size) changed.length = size;
        return this.of(changed);
      },
    };
  }

  neighbours(neighbourCount: number, shouldStop: () => boolean): Int32Array {
    return nearNeighbours(this, neighbourCount, shouldStop);
  }

  restricted(records: readonly number[]): Spread {
    return new Spread(this.axes, records, (record, j) => this.positions[record * this.axes.length + j]);
  }
}
