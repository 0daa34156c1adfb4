import { leastOf } from '../../data/arrays.ts';
import type { GroupCost } from '../cost.ts';

export interface Priced {
  readonly members: number[];
  readonly reduced: number;
}

interface Query {
  readonly duals: Float64Array;
  /** Every group's reduced cost has this taken off as well. */
  readonly countDual: number;
  /** Only groups whose reduced cost is below this are wanted. */
  readonly below: number;
  readonly most: number;
  /** Whether a group may be passed over because a part of it is better. */
  readonly mayDominate: boolean;
}

/** Finds the groups of k to 2k − 1 records with the least reduced costs: cost − Σ duals. */
export class Pricing {
  work = 0;
  readonly #cost: GroupCost;
  readonly #k: number;
  readonly #records: number[];
  /** Squared distances, and for each record the running sums of its smallest. */
  readonly #pairs: Float64Array[];
  readonly #nearestSums: Float64Array[];
  #found: Priced[] = [];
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
    this.#pairs = cost.isPairwise
      ? this.#records.map((a) => Float64Array.from(this.#records, (b) => 2 * cost.of([a, b])))
      : [];
    this.#nearestSums = this.#pairs.map((row) => {
      const sums = row.toSorted();
      for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
      return sums;
    });
  }

  /** From each record, grows a group by its cheapest additions. */
  greedy({ duals, countDual, below }: Pick<Query, 'duals' | 'countDual' | 'below'>): Priced[] {
    const cost = this.#cost;
    const tally = cost.tally();
    const found: Priced[] = [];
    for (const seed of this.#records) {
      const members = [seed];
      let dualSum = countDual + duals[seed];
      for (let own = tally.set(0, members); members.length < Math.min(2 * this.#k - 1, cost.count); ) {
        let [best, least] = [-1, Infinity];
        for (const other of this.#records) {
          const reduced = members.includes(other) ? Infinity : tally.after(0, members, own, -1, other) - duals[other];
          if (reduced < least) [best, least] = [other, reduced];
        }
        members.push(best);
        own = tally.set(0, members);
        dualSum += duals[best];
        if (members.length >= this.#k && own - dualSum < below)
          found.push({ members: [...members], reduced: own - dualSum });
      }
    }
    this.work += 2 * this.#k * cost.count ** 2 * (1 + cost.workFor(this.#k));
    return found;
  }

  /** The best groups, by depth-first search. Unless `isWhole`, it ran out of work, and there may be better ones. */
  exact(query: Query, work: number): { found: Priced[]; isWhole: boolean } {
    [this.#query, this.#found, this.#threshold, this.#workLimit] = [query, [], query.below, this.work + work];
    const { duals, countDual } = query;
    for (let size = this.#k; size < Math.min(2 * this.#k, this.#cost.count + 1); size++) {
      if (!this.#cost.isPairwise) this.#extend(size, [], this.#records, -countDual);
      else {
        // In a group above the least size, a record whose dual does not pay for its distance from the mean had better leave.
        const radii = duals.map((dual) =>
          query.mayDominate && size > this.#k ? Math.sqrt((dual * (size - 1)) / size) * (1 + 1e-9) : Infinity,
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
    return { found: this.#trimmed(), isWhole: this.work < this.#workLimit };
  }

  #trimmed(): Priced[] {
    this.#found = this.#found.sort((a, b) => a.reduced - b.reduced).slice(0, this.#query.most);
    if (this.#found.length === this.#query.most) this.#threshold = this.#found[this.#found.length - 1].reduced - 1e-12;
    return this.#found;
  }

  #offer(members: number[], reduced: number): void {
    if (this.#found.push({ members, reduced }) >= 2 * this.#query.most) this.#trimmed();
  }

  #spend(work: number): boolean {
    this.work += work;
    if (++this.#nodes % 4096 === 0 && this.#shouldStop()) this.#workLimit = 0;
    return this.work < this.#workLimit;
  }

  /** `margins` are what each candidate adds with the members; to those comes at least half of its distances to its nearest. */
  #extendByPairs(
    size: number,
    members: number[],
    candidates: number[],
    margins: number[],
    sum: number,
    radii: Float64Array,
  ): void {
    const rest = size - members.length;
    if (candidates.length < rest || !this.#spend(20 + 14 * candidates.length)) return;
    const scores = margins.map((margin, i) => margin + this.#nearestSums[candidates[i]][rest - 1] / (2 * size));
    const least = leastOf(scores);
    const order = [...scores.keys()]
      .filter((i) => sum + scores[i] + (rest - 1) * least < this.#threshold)
      .sort((a, b) => scores[a] - scores[b]);
    for (let place = 0; place + rest <= order.length; place++) {
      let bound = sum;
      for (let i = 0; i < rest; i++) bound += scores[order[place + i]];
      if (bound >= this.#threshold) return;
      const record = candidates[order[place]];
      if (rest === 1) {
        this.#offer([...members, record], bound);
        continue;
      }
      const [next, nextMargins]: number[][] = [[], []];
      for (let i = place + 1; i < order.length; i++) {
        const other = candidates[order[i]];
        const distance = this.#pairs[record][other];
        if (distance > (radii[record] + radii[other]) ** 2) continue;
        next.push(other);
        nextMargins.push(margins[order[i]] + distance / size);
      }
      this.#extendByPairs(size, [...members, record], next, nextMargins, sum + margins[order[place]], radii);
    }
  }

  /** For any cost. It branches on the candidate that is dearest with the members, so that the others can only add their duals. */
  #extend(size: number, members: number[], candidates: number[], sum: number): void {
    const cost = this.#cost;
    const { duals } = this.#query;
    const rest = size - members.length;
    if (candidates.length < rest || !this.#spend(candidates.length * (15 + cost.workFor(members.length + 1)))) return;
    const ranked = candidates
      .map((record) => ({ record, least: cost.atLeast([...members, record], size) }))
      .sort((a, b) => a.least - b.least);
    const largest: number[] = [];
    for (const [place, { record, least }] of ranked.entries()) {
      const bound = largest.reduce((all, dual) => all - dual, sum + least - duals[record]);
      if (largest.length === rest - 1 && bound < this.#threshold) {
        if (rest === 1) this.#offer([...members, record], bound);
        else
          this.#extend(
            size,
            [...members, record],
            ranked.slice(0, place).map((own) => own.record),
            sum - duals[record],
          );
      }
      largest.push(duals[record]);
      largest.sort((a, b) => b - a).length = Math.min(largest.length, rest - 1);
    }
  }
}
