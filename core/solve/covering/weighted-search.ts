import { leastUnitCost } from './row.ts';
import { WEIGHTED_SEARCH } from './tuning.ts';
import { type CoveringRows, WeightedRows } from './weighted-rows.ts';

const { weightFloor, weightGrowth, mostViolated, repairRise, repairTries, workPerEntry } = WEIGHTED_SEARCH;

/** Keeps a ratio finite where a variable costs nothing. */
const TINY_COST = 1e-9;

/**
 * A local search for a cheap choice of binary variables that meets some rows, after the row weighting of Gao, Yao, Weise and
 * Li. A walk keeps the cost below the best so far. At each step it chooses a variable for a violated row, and gives up
 * whichever others do the least harm for their cost. Rows that stay violated gain weight, which drives the walk on.
 *
 * Unlike theirs, each walk is short, stays near the variable that it starts from, and is undone unless it gains. So distant
 * parts of a large problem need not all be lucky at once.
 */
export class WeightedSearch {
  readonly rows: WeightedRows;
  readonly #costs: Float64Array;
  readonly #firstWeights: Float64Array;
  readonly #random: () => number;
  /** The chosen variables that the present walk may give up, and for each variable the last walk that listed it. */
  readonly #nearby: number[] = [];
  readonly #listedIn: Int32Array;
  /** For each variable, the step at which it was last flipped. */
  readonly #flippedAt: Int32Array;
  readonly #isLocked: Uint8Array;
  readonly #flips: number[] = [];
  #walks = 0;
  #step = 0;

  /** `multipliers` are those of the covers in the linear relaxation. */
  constructor(costs: Float64Array, rows: CoveringRows, multipliers: Float64Array, random: () => number) {
    this.#costs = costs;
    this.#random = random;
    this.#firstWeights = Float64Array.from(
      [...rows.groups, ...rows.covers],
      (row, i) => (multipliers[i - rows.groups.length] ?? 0) + weightFloor * leastUnitCost(row, costs),
    );
    this.rows = new WeightedRows(costs, rows, this.#firstWeights.slice());
    this.#isLocked = new Uint8Array(costs.length);
    this.#listedIn = new Int32Array(costs.length);
    this.#flippedAt = new Int32Array(costs.length).fill(-2);
  }

  get work(): number {
    return workPerEntry * this.rows.operations;
  }

  /** From now on, no variable that is chosen at present is given up. */
  lock(): void {
    this.#isLocked.set(this.rows.chosen);
  }

  /**
   * Meets the violated rows one at a time, and returns the variables that this has flipped. Each gets a walk whose ceiling
   * rises until the walk finds a way. A row for which none is found is dropped.
   */
  repair(steps: number): number[] {
    const { rows } = this;
    const waiting = rows.violated.toSorted((a, b) => this.#firstWeights[b] - this.#firstWeights[a] || a - b);
    for (const row of waiting) rows.setAsked(row, false);
    const flipped: number[] = [];
    for (const row of waiting) {
      rows.setAsked(row, true);
      for (let tries = 0, rise = repairRise * this.#firstWeights[row]; rows.violated.length > 0; tries++, rise *= 4) {
        if (tries === repairTries) rows.setAsked(row, false);
        else flipped.push(...this.#walk(-1, steps, rise));
      }
    }
    return flipped;
  }

  /** Gives up a chosen variable, and walks on for some steps. Returns the flips that it has kept, which lower the cost. */
  improveFrom(start: number, steps: number): readonly number[] {
    return this.#walk(start, steps, 0);
  }

  /** The ceiling rises by this much at each step, until the walk first meets every row. */
  #walk(start: number, steps: number, rise: number): readonly number[] {
    const { rows } = this;
    const [flips, raised] = [this.#flips, [] as number[]];
    flips.length = 0;
    this.#nearby.length = 0;
    this.#walks++;
    this.#step += 2;
    let [ceiling, kept] = [lessThan(rows.cost), 0];
    if (start >= 0) this.#flip(start);
    for (let step = 0; step < steps && rows.violated.length <= mostViolated; step++) {
      this.#step++;
      if (kept === 0) ceiling += rise;
      const banned = kept === 0 && 2 * step < steps ? start : -1;
      const added = rows.violated.length > 0 ? this.#bestToChoose(this.#anyViolated(), banned) : -1;
      if (added >= 0) this.#flip(added);
      for (;;) {
        const isGain = rows.cost < ceiling || (kept === 0 && rise > 0);
        if (isGain && rows.violated.length === 0) [ceiling, kept] = [lessThan(rows.cost), flips.length];
        if (rows.cost < ceiling && rows.violated.length > 0) break;
        const removed = this.#bestToGiveUp();
        if (removed < 0) break;
        this.#flip(removed);
      }
      for (const row of rows.violated) {
        if (rows.weights[row] === this.#firstWeights[row]) raised.push(row);
        rows.weights[row] *= weightGrowth;
      }
    }
    while (flips.length > kept) rows.flip(flips.pop() as number);
    for (const row of raised) rows.weights[row] = this.#firstWeights[row];
    return flips;
  }

  #anyViolated(): number {
    const { violated } = this.rows;
    return violated[Math.floor(this.#random() * violated.length)];
  }

  /** The row's variable that mends the most for its cost. One that has just been given up is the last resort. */
  #bestToChoose(row: number, banned: number): number {
    const { rows } = this;
    const { starts, columns } = rows.byRow;
    let [best, least, isLeastTabu] = [-1, Infinity, true];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const variable = columns[k];
      const isTabu = this.#flippedAt[variable] > this.#step - 2;
      if (rows.chosen[variable] || variable === banned || (isTabu && !isLeastTabu)) continue;
      const [harm, cost] = [rows.harmOfFlipping(variable), this.#costs[variable]];
      const score = harm < 0 ? harm / (cost + TINY_COST) : harm + cost;
      if (score < least || isTabu !== isLeastTabu) [best, least, isLeastTabu] = [variable, score, isTabu];
    }
    return best;
  }

  /** The nearby variable that does the least harm for its cost. One that has just been chosen is the last resort. */
  #bestToGiveUp(): number {
    const { rows } = this;
    let [best, least, justChosen] = [-1, Infinity, -1];
    for (const variable of this.#nearby) {
      if (!rows.chosen[variable]) continue;
      if (this.#flippedAt[variable] === this.#step) {
        justChosen = variable;
        continue;
      }
      const score = rows.harmOfFlipping(variable) / (this.#costs[variable] + TINY_COST);
      if (score >= least) continue;
      best = variable;
      least = score;
    }
    return best >= 0 ? best : justChosen;
  }

  /** Flips a variable, and lists the chosen ones that it may have made needless. */
  #flip(variable: number): void {
    const { rows } = this;
    const { byRow, byVariable, activity, chosen, groupCount } = rows;
    rows.flip(variable);
    this.#flips.push(variable);
    this.#flippedAt[variable] = this.#step;
    for (let k = byVariable.starts[variable]; k < byVariable.starts[variable + 1]; k++) {
      const row = byVariable.columns[k];
      // A row that was amply met before held none of its variables in place.
      const isTight = activity[row] - byVariable.values[k] < (row < groupCount ? 3 : 2);
      if (!(chosen[variable] ? isTight : row < groupCount && activity[row] === 1)) continue;
      for (let at = byRow.starts[row], end = byRow.starts[row + 1]; at < end; at++) {
        const other = byRow.columns[at];
        if (!chosen[other] || this.#isLocked[other] || this.#listedIn[other] === this.#walks) continue;
        this.#listedIn[other] = this.#walks;
        this.#nearby.push(other);
      }
      rows.operations += (byRow.starts[row + 1] - byRow.starts[row]) >> 1;
    }
  }
}

/** A cost must be below this to be less by more than rounding error. */
const lessThan = (cost: number) => cost * (1 - 1e-10) - TINY_COST;
