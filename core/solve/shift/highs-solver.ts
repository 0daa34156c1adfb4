import { HighsModel, type HighsResult } from '../highs/highs-model.ts';
import type { Highs } from '../highs/runtime.ts';
import { ShiftCertifier } from './certifier.ts';
import {
  AT_LIMIT,
  price,
  type ShiftModel,
  type ShiftOutcome,
  type ShiftSolver,
  type Terms,
  TOLERANCE,
} from './model.ts';
import { SEARCH } from './tuning.ts';

/**
 * Finds shifts by HiGHS's dual simplex on the entire model. Each search is warm-started from the last.
 * Variable j is columns 2j (upward) and 2j + 1 (downward).
 */
export class HighsShiftSolver implements ShiftSolver {
  work = 0;

  readonly #model: ShiftModel;
  readonly #certifier: ShiftCertifier;
  readonly #lp: HighsModel;
  readonly #shouldStop: () => boolean;

  constructor(highs: Highs, model: ShiftModel, shouldStop: () => boolean = () => false) {
    const { rowCount, columnCount, starts, columns, values } = model.matrix;
    this.#model = model;
    this.#certifier = new ShiftCertifier(model);
    this.#shouldStop = shouldStop;
    this.#lp = new HighsModel(
      highs,
      { presolve: false, method: 'simplex', feasibilityTolerance: TOLERANCE.feasibility },
      {
        cost: new Float64Array(2 * columnCount),
        lower: new Float64Array(2 * columnCount),
        upper: new Float64Array(2 * columnCount),
        rowLower: new Float64Array(rowCount),
        rowUpper: new Float64Array(rowCount),
        matrix: {
          rowCount,
          columnCount: 2 * columnCount,
          starts: starts.map((start) => 2 * start),
          columns: new Int32Array(2 * columns.length).map((_, k) => 2 * columns[k >> 1] + (k & 1)),
          values: new Float64Array(2 * columns.length).map((_, k) => (k & 1 ? -values[k >> 1] : values[k >> 1])),
        },
      },
    );
  }

  setOpen(variable: number, open: boolean): void {
    this.#certifier.open[variable] = Number(open);
  }

  [Symbol.dispose](): void {
    this.#lp[Symbol.dispose]();
  }

  solve(pinned: number, amount: number, pivotLimit: number, { surcharge = 0 }: Terms = {}): ShiftOutcome {
    const infeasible = this.#certifier.beyondBounds(pinned, amount);
    if (infeasible) return infeasible;
    this.#formulate(pinned, amount, surcharge);
    this.#lp.configure({ pivots: pivotLimit });
    const result = this.#run();
    const outcome = this.#outcomeOf(result, pinned, amount);
    const isOutOfPivots = result.status === 'limit' && (result.iterations?.simplex ?? 0) >= pivotLimit;
    if (outcome.status !== 'limit' || isOutOfPivots || this.#shouldStop()) return outcome;
    // What remains is numerical trouble, which a warm start can inherit.
    this.#lp.forgetBasis();
    return this.#outcomeOf(this.#run(), pinned, amount);
  }

  #formulate(pinned: number, amount: number, surcharge: number): void {
    const { above, below, cost } = this.#model;
    const count = 2 * cost.length;
    const [lower, upper, prices] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
    for (let column = 0; column < count; column++) {
      const variable = column >> 1;
      if (!this.#certifier.open[variable] || variable === pinned) continue;
      upper[column] = (column & 1 ? below : above)[variable] / Math.abs(amount);
      prices[column] = Math.min(price(cost[variable] + surcharge, upper[column]), SEARCH.largestPrice);
    }
    const moved = 2 * pinned + Number(amount < 0);
    lower[moved] = 1;
    upper[moved] = 1;
    this.#lp.setAllBounds(lower, upper);
    this.#lp.setAllCosts(prices);
  }

  #run(): HighsResult {
    const result = this.#lp.run({ shouldStop: this.#shouldStop });
    if (result.iterations) this.work += (10 + result.iterations.simplex) * this.#model.matrix.columns.length;
    return result;
  }

  #outcomeOf({ status, solution }: HighsResult, pinned: number, amount: number): ShiftOutcome {
    if (solution) {
      const { values } = solution;
      const scaled = this.#model.cost.map((_, variable) => values[2 * variable] - values[2 * variable + 1]);
      const variables = Int32Array.from(scaled.keys());
      // HiGHS leaves rounding noise on many variables. A solution that holds without the noise moves far fewer.
      const clean = this.#certifier.solution(
        variables.filter((variable) => Math.abs(scaled[variable]) > SEARCH.roundingNoise),
        scaled,
        amount,
      );
      return clean.status === 'optimal' ? clean : this.#certifier.solution(variables, scaled, amount);
    }
    const ray = status === 'infeasible' ? this.#lp.dualRay() : undefined;
    if (!ray) return AT_LIMIT;
    const indices = Int32Array.from(ray.keys()).filter((row) => ray[row] !== 0);
    return this.#certifier.infeasibility(
      { indices, values: Float64Array.from(indices, (row) => ray[row]) },
      pinned,
      amount,
    );
  }
}
