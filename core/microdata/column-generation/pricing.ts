import { leastOf } from '../../data/arrays.ts';
import type { GroupCost } from '../cost.ts';
import { WORK } from './tuning.ts';

export interface PricedGroup {
  readonly members: number[];
  readonly reducedCost: number;
}

interface Query {
  readonly duals: Float64Array;
  /** The dual value μ of the limit on the number of groups. */
  readonly countDual: number;
  /** Only groups whose reduced cost is below this are wanted. */
  readonly below: number;
  /** Exact pricing returns at most this many groups. */
  readonly most: number;
  /**
   * Whether a group may be skipped because one of its subsets has a lower reduced cost. That keeps the best group, but
   * not the full list.
   */
  readonly skipsDominated: boolean;
}

/**
 * The pricing problem. Given the master's duals λ and μ, it finds groups S with a low reduced cost:
 *
 *     minimise   cost(S) − Σ λ(i) − μ,   summed over i in S,   subject to   k ≤ |S| ≤ 2k − 1
 */
export class Pricing {
  work = 0;
  readonly #cost: GroupCost;
  readonly #k: number;
  readonly #records: number[];
  /** For a pairwise cost, the squared distance between each two records. */
  readonly #squaredDistances: Float64Array[];
  /** Entry m for a record is the sum of its squared distances to its m nearest neighbours. */
  readonly #nearestSums: Float64Array[];
  #found: PricedGroup[] = [];
  /** Branches whose lower bound reaches this are pruned. It falls once `most` groups have been found. */
  #threshold = 0;
  #query = {} as Query;
  #workLimit = 0;
  readonly #shouldStop: () => boolean;
  #nodes = 0;

  constructor(cost: GroupCost, k: number, shouldStop: () => boolean) {
    this.#cost = cost;
    this.#k = k;
    this.#shouldStop = shouldStop;
    this.#records = Array.from({ length: cost.count }, (_, record) => record);
    this.#squaredDistances = cost.isPairwise
      ? this.#records.map((a) => Float64Array.from(this.#records, (b) => 2 * cost.of([a, b])))
      : [];
    this.#nearestSums = this.#squaredDistances.map((row) => {
      const sums = row.toSorted();
      for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
      return sums;
    });
  }

  /**
   * Heuristic pricing: from each record, it grows a group by always adding the record that leaves the least reduced
   * cost.
   */
  greedy({ duals, countDual, below }: Pick<Query, 'duals' | 'countDual' | 'below'>): PricedGroup[] {
    const cost = this.#cost;
    const incremental = cost.incremental();
    const found: PricedGroup[] = [];
    for (const seed of this.#records) {
      const members = [seed];
      let dualSum = countDual + duals[seed];
      for (let groupCost = incremental.set(0, members); members.length < Math.min(2 * this.#k - 1, cost.count); ) {
        let [best, least] = [-1, Infinity];
        for (const other of this.#records) {
          const score = members.includes(other)
            ? Infinity
            : incremental.costAfter(0, members, groupCost, -1, other) - duals[other];
          if (score < least) [best, least] = [other, score];
        }
        members.push(best);
        groupCost = incremental.set(0, members);
        dualSum += duals[best];
        if (members.length >= this.#k && groupCost - dualSum < below)
          found.push({ members: [...members], reducedCost: groupCost - dualSum });
      }
    }
    this.work += 2 * this.#k * cost.count ** 2 * (1 + cost.workFor(this.#k));
    return found;
  }

  /**
   * Exact pricing, by depth-first branch-and-bound for each size. The groups come in order of rising reduced cost. If
   * `isComplete` is false, the search ran out of work, and better groups may exist.
   */
  exact(query: Query, work: number): { found: PricedGroup[]; isComplete: boolean } {
    [this.#query, this.#found, this.#threshold, this.#workLimit] = [query, [], query.below, this.work + work];
    const { duals, countDual } = query;
    for (let size = this.#k; size < Math.min(2 * this.#k, this.#cost.count + 1); size++) {
      if (!this.#cost.isPairwise) this.#extend(size, [], this.#records, -countDual);
      else {
        // Removing record i saves size/(size − 1)·|x(i) − centroid|² and loses λ(i). So a group of more than k is
        // dominated unless each member lies within this radius of its centroid.
        const radii = duals.map((dual) =>
          query.skipsDominated && size > this.#k ? Math.sqrt((dual * (size - 1)) / size) * (1 + 1e-9) : Infinity,
        );
        const candidates = this.#records.filter((record) => radii[record] >= 0);
        this.#extendByPairs(
          size,
          [],
          candidates,
          candidates.map((record) => -duals[record]),
          -countDual,
          radii,
        );
      }
    }
    return { found: this.#trimmed(), isComplete: this.work < this.#workLimit };
  }

  #trimmed(): PricedGroup[] {
    this.#found = this.#found.sort((a, b) => a.reducedCost - b.reducedCost).slice(0, this.#query.most);
    if (this.#found.length === this.#query.most)
      this.#threshold = this.#found[this.#found.length - 1].reducedCost - 1e-12;
    return this.#found;
  }

  #offer(members: number[], reducedCost: number): void {
    if (this.#found.push({ members, reducedCost }) >= 2 * this.#query.most) this.#trimmed();
  }

  #spend(work: number): boolean {
    this.work += work;
    if (++this.#nodes % 4096 === 0 && this.#shouldStop()) this.#workLimit = 0;
    return this.work < this.#workLimit;
  }

  /**
   * Branch-and-bound for a pairwise cost. `sum` is the part of the reduced cost that the members fix, and a candidate's
   * marginal cost is its squared distances to the members, over `size`, less its dual. A candidate must also be paired
   * with the other records still lacking. That adds at least half of its squared distances to its nearest neighbours,
   * over `size`, because each such pair is shared by two.
   */
  #extendByPairs(
    size: number,
    members: number[],
    candidates: number[],
    marginalCosts: number[],
    sum: number,
    radii: Float64Array,
  ): void {
    const lacking = size - members.length;
    if (candidates.length < lacking || !this.#spend(WORK.pairwiseNode + WORK.pairwiseCandidate * candidates.length))
      return;
    const scores = marginalCosts.map(
      (marginalCost, i) => marginalCost + this.#nearestSums[candidates[i]][lacking - 1] / (2 * size),
    );
    const least = leastOf(scores);
    const order = [...scores.keys()]
      .filter((i) => sum + scores[i] + (lacking - 1) * least < this.#threshold)
      .sort((a, b) => scores[a] - scores[b]);
    for (let place = 0; place + lacking <= order.length; place++) {
      let bound = sum;
      for (let i = 0; i < lacking; i++) bound += scores[order[place + i]];
      if (bound >= this.#threshold) return;
      const record = candidates[order[place]];
      if (lacking === 1) {
        this.#offer([...members, record], bound);
        continue;
      }
      const [next, nextMarginalCosts]: number[][] = [[], []];
      for (let i = place + 1; i < order.length; i++) {
        const other = candidates[order[i]];
        const distance = this.#squaredDistances[record][other];
        if (distance > (radii[record] + radii[other]) ** 2) continue;
        next.push(other);
        nextMarginalCosts.push(marginalCosts[order[i]] + distance / size);
      }
      this.#extendByPairs(
        size,
        [...members, record],
        next,
        nextMarginalCosts,
        sum + marginalCosts[order[place]],
        radii,
      );
    }
  }

  /**
   * Branch-and-bound for any cost. `sum` is minus the duals so far. Each branch picks the costliest of the records
   * still lacking, and takes the others from the candidates that rank before it. The reduced cost is then at least the
   * cost with that record, less its dual and the largest duals among those others.
   */
  #extend(size: number, members: number[], candidates: number[], sum: number): void {
    const cost = this.#cost;
    const { duals } = this.#query;
    const lacking = size - members.length;
    if (
      candidates.length < lacking ||
      !this.#spend(candidates.length * (WORK.generalCandidate + cost.workFor(members.length + 1)))
    )
      return;
    const ranked = candidates
      .map((record) => ({ record, least: cost.lowerBound([...members, record], size) }))
      .sort((a, b) => a.least - b.least);
    const largestDuals: number[] = [];
    for (const [place, { record, least }] of ranked.entries()) {
      const bound = largestDuals.reduce((all, dual) => all - dual, sum + least - duals[record]);
      if (largestDuals.length === lacking - 1 && bound < this.#threshold) {
        if (lacking === 1) this.#offer([...members, record], bound);
        else
          this.#extend(
            size,
            [...members, record],
            ranked.slice(0, place).map((candidate) => candidate.record),
            sum - duals[record],
          );
      }
      largestDuals.push(duals[record]);
      largestDuals.sort((a, b) => b - a).length = Math.min(largestDuals.length, lacking - 1);
    }
  }
}
