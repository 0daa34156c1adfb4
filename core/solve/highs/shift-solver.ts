import type { Highs, Model } from 'highs';
import { ShiftCertifier } from '../shift/certifier.ts';
import {
  price,
  type ShiftModel,
  type ShiftOutcome,
  type ShiftSolver,
  type Terms,
  TOLERANCE,
  UNFINISHED,
} from '../shift/model.ts';
import { allColumns, interrupter, iterationsOf, NO_LIMIT, runModel } from './runtime.ts';

/** HiGHS takes 10²⁰ for infinity, and loses its duals well before that. */
const LARGEST_PRICE = 1e13;
const DUST = 1e-9;

/**
 * Shifts by HiGHS's dual simplex on the whole model, each search warm-started from the last.
 * Variable j is columns 2j (upward) and 2j + 1 (downward).
 */
export class HighsShiftSolver implements ShiftSolver {
  work = 0;
  readonly #highs: Highs;
  readonly #model: ShiftModel;
  readonly #certifier: ShiftCertifier;
  readonly #lp: Model;
  readonly #shouldStop: () => boolean;

  constructor(highs: Highs, model: ShiftModel, shouldStop: () => boolean = () => false) {
    const { rowCount: numRows, columnCount, starts, columns, values } = model.matrix;
    const numCols = 2 * columnCount;
    this.#highs = highs;
    this.#model = model;
    this.#certifier = new ShiftCertifier(model);
    this.#shouldStop = shouldStop;
    this.#lp = highs.createModel({
      numCols,
      numRows,
      colCost: new Float64Array(numCols),
      colLower: new Float64Array(numCols),
      colUpper: new Float64Array(numCols),
      rowLower: new Float64Array(numRows),
      rowUpper: new Float64Array(numRows),
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts: starts.map((start) => 2 * start),
        indices: new Int32Array(2 * columns.length).map((_, k) => 2 * columns[k >> 1] + (k & 1)),
        values: new Float64Array(2 * columns.length).map((_, k) => (k & 1 ? -values[k >> 1] : values[k >> 1])),
      },
    });
    this.#lp.options.set({
      output_flag: false,
      presolve: 'off',
      solver: 'simplex',
      primal_feasibility_tolerance: TOLERANCE.feasibility,
    });
  }

  setOpen(variable: number, open: boolean): void {
    this.#certifier.open[variable] = Number(open);
  }

  [Symbol.dispose](): void {
    this.#lp.dispose();
  }

  solve(pinned: number, amount: number, pivotLimit: number, { toll = 0 }: Terms = {}): ShiftOutcome {
    const refusal = this.#certifier.beyondBounds(pinned, amount);
    if (refusal) return refusal;
    this.#state(pinned, amount, toll);
    this.#lp.options.set({ simplex_iteration_limit: Math.min(pivotLimit, NO_LIMIT) });
    const outcome = this.#run(pinned, amount);
    if (outcome.status !== 'unfinished' || this.#shouldStop()) return outcome;
    // A warm start can inherit numerical trouble.
    this.#lp.clearSolver();
    return this.#run(pinned, amount);
  }

  #state(pinned: number, amount: number, toll: number): void {
    const { above, below, cost } = this.#model;
    const count = 2 * cost.length;
    const [lower, upper, prices] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
    for (let column = 0; column < count; column++) {
      const variable = column >> 1;
      if (!this.#certifier.open[variable] || variable === pinned) continue;
      upper[column] = (column & 1 ? below : above)[variable] / Math.abs(amount);
      prices[column] = Math.min(price(cost[variable] + toll, upper[column]), LARGEST_PRICE);
    }
    const moved = 2 * pinned + Number(amount < 0);
    lower[moved] = 1;
    upper[moved] = 1;
    const all = allColumns(count);
    this.#lp.changeColsBounds(all, lower, upper);
    this.#lp.changeColsCost(all, prices);
  }

  #run(pinned: number, amount: number): ShiftOutcome {
    const { callbackType, modelStatus } = this.#highs.constants;
    const status = runModel(this.#highs, this.#lp, { [callbackType.simplexInterrupt]: interrupter(this.#shouldStop) });
    if (status === undefined) return UNFINISHED;
    this.work += (10 + iterationsOf(this.#lp, 'simplex')) * this.#model.matrix.columns.length;
    if (status === modelStatus.optimal) {
      const { colValue } = this.#lp.getSolution();
      const scaled = this.#model.cost.map((_, variable) => colValue[2 * variable] - colValue[2 * variable + 1]);
      const variables = Int32Array.from(scaled.keys());
      // HiGHS leaves dust on many variables. A solution that holds without it moves far fewer.
      const clean = this.#certifier.solution(
        variables.filter((variable) => Math.abs(scaled[variable]) > DUST),
        scaled,
        amount,
      );
      return clean.status === 'optimal' ? clean : this.#certifier.solution(variables, scaled, amount);
    }
    const ray = status === modelStatus.infeasible ? this.#lp.getDualRay()?.values : undefined;
    if (!ray) return UNFINISHED;
    const indices = Int32Array.from(ray.keys()).filter((row) => ray[row] !== 0);
    return this.#certifier.infeasibility(
      { indices, values: Float64Array.from(indices, (row) => ray[row]) },
      pinned,
      amount,
    );
  }
}
