import { doubled } from '../../data/arrays.ts';
import type { GroupCost, Tally } from '../cost.ts';
import { KdTree, type Points } from '../kd-tree.ts';

/** The loss of publishing a group's mean: Σ weight·|x − mean|². */
export class SquaredError implements GroupCost {
  readonly count: number;
  readonly points: Points;
  readonly weights: Float64Array | undefined;
  readonly isPairwise: boolean;
  readonly #centre: Float64Array;

  constructor(points: Points, weights?: Float64Array) {
    this.points = points;
    this.weights = weights;
    this.count = points.values.length / points.width;
    this.isPairwise = !weights;
    this.#centre = new Float64Array(points.width + 1);
  }

  workFor(): number {
    return 2 + this.points.width / 4;
  }

  of(members: readonly number[]): number {
    return this.#measure(members, this.#centre, 0);
  }

  atLeast(members: readonly number[]): number {
    return this.of(members);
  }

  /** Each group's mean, and then its weight. */
  tally(): Tally {
    const { width, values } = this.points;
    const { weights } = this;
    let centres = new Float64Array(width + 1);
    return {
      set: (group, members) => {
        while ((group + 1) * (width + 1) > centres.length) centres = doubled(centres);
        return this.#measure(members, centres, group * (width + 1));
      },
      after(group, _, cost, leaving, joining) {
        const at = group * (width + 1);
        const whole = centres[at + width];
        const out = leaving < 0 ? 0 : weights ? weights[leaving] : 1;
        const into = joining < 0 ? 0 : weights ? weights[joining] : 1;
        const rest = whole - out;
        const lean = out / rest;
        let gone = 0;
        let come = 0;
        for (let d = 0, a = Math.max(0, leaving) * width, b = Math.max(0, joining) * width; d < width; d++) {
          const away = values[a + d] - centres[at + d];
          const near = values[b + d] - centres[at + d] + lean * away;
          gone += away * away;
          come += near * near;
        }
        return cost - whole * lean * gone + ((rest * into) / (rest + into)) * come;
      },
    };
  }

  neighbours(width: number, shouldStop: () => boolean): Int32Array {
    const tree = new KdTree(this.points);
    const lists = new Int32Array(this.count * width);
    // In the tree's own order, one search finds in the cache what the last one read.
    for (const [done, record] of tree.remaining().entries()) {
      if (done % 256 === 0 && shouldStop()) break;
      const { ids } = tree.nearest(tree.pointAt(record), width + 1);
      lists.set(ids.filter((other) => other !== record).slice(0, width), record * width);
    }
    return lists;
  }

  restricted(records: readonly number[]): SquaredError {
    const { width, values } = this.points;
    const { weights } = this;
    const own = new Float64Array(records.length * width);
    for (const [i, record] of records.entries())
      for (let d = 0; d < width; d++) own[i * width + d] = values[record * width + d];
    return new SquaredError({ width, values: own }, weights && Float64Array.from(records, (record) => weights[record]));
  }

  #measure(members: readonly number[], centres: Float64Array, at: number): number {
    const { width, values } = this.points;
    const weights = this.weights;
    let whole = 0;
    let sum = 0;
    for (let d = 0; d < width; d++) centres[at + d] = 0;
    for (let i = 0; i < members.length; i++) {
      const weight = weights ? weights[members[i]] : 1;
      const share = weight / (whole + weight);
      let distance = 0;
      for (let d = 0, from = members[i] * width; d < width; d++) {
        const away = values[from + d] - centres[at + d];
        distance += away * away;
        centres[at + d] += share * away;
      }
      sum += whole * share * distance;
      whole += weight;
    }
    centres[at + width] = whole;
    return sum;
  }
}
