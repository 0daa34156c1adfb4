import { doubled } from '../../data/arrays.ts';
import type { GroupCost, IncrementalCost } from '../cost.ts';
import { KdTree, type Points } from '../kd-tree.ts';

/** The loss of publishing a group's mean c, which is its sum of squared errors: SSE = Σ w(i)·|x(i) − c|². */
export class SquaredError implements GroupCost {
  readonly count: number;
  readonly points: Points;
  readonly weights: Float64Array | undefined;
  readonly isPairwise: boolean;
  readonly #centroid: Float64Array;

  constructor(points: Points, weights?: Float64Array) {
    this.points = points;
    this.weights = weights;
    this.count = points.values.length / points.width;
    this.isPairwise = !weights;
    this.#centroid = new Float64Array(points.width + 1);
  }

  workFor(): number {
    return 2 + this.points.width / 4;
  }

  of(members: readonly number[]): number {
    return this.#measure(members, this.#centroid, 0);
  }

  lowerBound(members: readonly number[]): number {
    return this.of(members);
  }

  /**
   * Keeps each group's centroid c and then its total weight W. A record x of weight w changes the SSE by
   *
   *     −W·w/(W − w)·|x − c|²   when it leaves,   and   +W·w/(W + w)·|x − c|²   when it joins.
   *
   * In a swap, the second uses the centroid and the weight that the first leaves behind.
   */
  incremental(): IncrementalCost {
    const { width, values } = this.points;
    const { weights } = this;
    let centroids = new Float64Array(width + 1);
    return {
      set: (group, members) => {
        while ((group + 1) * (width + 1) > centroids.length) centroids = doubled(centroids);
        return this.#measure(members, centroids, group * (width + 1));
      },
      costAfter(group, _, cost, leaving, joining) {
        const at = group * (width + 1);
        const totalWeight = centroids[at + width];
        const leavingWeight = leaving < 0 ? 0 : weights ? weights[leaving] : 1;
        const joiningWeight = joining < 0 ? 0 : weights ? weights[joining] : 1;
        const restWeight = totalWeight - leavingWeight;
        const ratio = leavingWeight / restWeight;
        let leavingDistance = 0;
        let joiningDistance = 0;
        for (let d = 0, a = Math.max(0, leaving) * width, b = Math.max(0, joining) * width; d < width; d++) {
          const leavingOffset = values[a + d] - centroids[at + d];
          const joiningOffset = values[b + d] - centroids[at + d] + ratio * leavingOffset;
          leavingDistance += leavingOffset * leavingOffset;
          joiningDistance += joiningOffset * joiningOffset;
        }
        return (
          cost -
          totalWeight * ratio * leavingDistance +
          ((restWeight * joiningWeight) / (restWeight + joiningWeight)) * joiningDistance
        );
      },
    };
  }

  neighbours(neighbourCount: number, shouldStop: () => boolean): Int32Array {
    const tree = new KdTree(this.points);
    const lists = new Int32Array(this.count * neighbourCount);
    // Records are taken in the tree's order, so that each query finds in the cache what the one before it read.
    for (const [done, record] of tree.remaining().entries()) {
      if (done % 256 === 0 && shouldStop()) break;
      const { ids } = tree.nearest(tree.pointAt(record), neighbourCount + 1);
      lists.set(ids.filter((other) => other !== record).slice(0, neighbourCount), record * neighbourCount);
    }
    return lists;
  }

  restricted(records: readonly number[]): SquaredError {
    const { width, values } = this.points;
    const { weights } = this;
    const subset = new Float64Array(records.length * width);
    for (const [i, record] of records.entries())
      for (let d = 0; d < width; d++) subset[i * width + d] = values[record * width + d];
    return new SquaredError(
      { width, values: subset },
      weights && Float64Array.from(records, (record) => weights[record]),
    );
  }

  /**
   * Returns the SSE by Welford's update, and writes the centroid and then the total weight into `centroids` at `at`.
   */
  #measure(members: readonly number[], centroids: Float64Array, at: number): number {
    const { width, values } = this.points;
    const weights = this.weights;
    let totalWeight = 0;
    let sum = 0;
    for (let d = 0; d < width; d++) centroids[at + d] = 0;
    for (let i = 0; i < members.length; i++) {
      const weight = weights ? weights[members[i]] : 1;
      const fraction = weight / (totalWeight + weight);
      let distance = 0;
      for (let d = 0, from = members[i] * width; d < width; d++) {
        const offset = values[from + d] - centroids[at + d];
        distance += offset * offset;
        centroids[at + d] += fraction * offset;
      }
      sum += totalWeight * fraction * distance;
      totalWeight += weight;
    }
    centroids[at + width] = totalWeight;
    return sum;
  }
}
