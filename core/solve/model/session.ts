import { HighsModel } from '../highs/highs-model.ts';
import type { Highs } from '../highs/runtime.ts';
import { NO_LIMIT } from '../highs/runtime.ts';
import { type Bridged, bridged, columnBounds, columnsOf, recovered } from './bridges.ts';
import type { Model } from './model.ts';
import type { Outcome, Point } from './outcome.ts';
import { LARGEST_SCALED_COST, mostQuadraticSteps } from './tuning.ts';

export interface SolveLimits {
  readonly seconds?: number | undefined;
  readonly nodes?: number | undefined;
  /** The relative optimality gap at which an integer solution counts as optimal. */
  readonly optimalityGap?: number | undefined;
  /** The first incumbent. */
  readonly start?: Omit<Point, 'objective'> | undefined;
  /** Is told of each new incumbent, and returns false to end the search. */
  readonly onIncumbent?: ((point: Point) => boolean) | undefined;
  /** Uses HiGHS's interior-point method in place of the simplex, which pays for a large first solve. */
  readonly isInterior?: boolean | undefined;
}

/** A forbidden interval's direction is given (1 for up, 0 for down), or left to a binary variable or its relaxation. */
export type DirectionChoice = number | 'integer' | 'relaxed';

/** A model kept in HiGHS, whose bounds change between warm-started solves. */
export class Session {
  /** Arithmetic done so far, on about the scale of `ShiftSolver.work`. */
  work = 0;
  iterations = 0;

  readonly #highsModel: HighsModel;
  readonly #original: Model;
  readonly #bridged: Bridged;
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;
  readonly #integer: Int32Array;
  #shouldStop: () => boolean;
  #cost: Float64Array;
  /** HiGHS's tolerances are absolute, so it is given costs in this unit. */
  #unit = 1;
  #reducedCosts: Float64Array = new Float64Array();

  constructor(highs: Highs, original: Model, shouldStop: () => boolean = () => false) {
    this.#original = original;
    this.#shouldStop = shouldStop;
    this.#bridged = bridged(original, original.absolute !== undefined);
    const { matrix, lower, upper, cost, rowLower, rowUpper, integer, quadratic } = this.#bridged.model;

    [this.#lower, this.#upper, this.#cost] = [lower.slice(), upper.slice(), cost];
    this.#integer = Int32Array.from(integer ?? []);
    this.#highsModel = new HighsModel(
      highs,
      { absoluteGap: 0, integerTolerance: 1e-8 },
      {
        matrix,
        cost,
        lower,
        upper,
        rowLower,
        rowUpper,
        integrality: integer && this.#integer,
        hessianDiagonal: quadratic,
      },
    );
    if (!quadratic) this.#setCosts(cost);
  }

  setBounds(variable: number, lower: number, upper: number): void {
    for (const [column, low, high] of columnBounds(this.#bridged, variable, lower, upper))
      this.#bound(column, low, high);
  }

  /** `interval` is a place in the model's list of forbidden intervals. */
  setDirection(interval: number, choice: DirectionChoice): void {
    const column = this.#bridged.directions.at(interval);
    if (typeof choice === 'number') this.#bound(column, choice, choice);
    else this.#bound(column, 0, 1);
    this.#integer[column] = Number(choice === 'integer');
  }

  /** The next stage of a lexicographic solve: keeps the objective at `most` or below, and minimises Σ absolute·|x|. */
  thenMinimise(most: number, absolute: Float64Array): void {
    const indices = Int32Array.from(this.#cost.keys()).filter((column) => this.#cost[column] !== 0);
    const values = Float64Array.from(indices, (column) => this.#cost[column] / this.#unit);
    this.#highsModel.addRow(-Infinity, most / this.#unit, { indices, values });
    const cost = new Float64Array(this.#cost.length);
    for (const [j, negative] of this.#bridged.negativeOf.entries())
      if (negative >= 0) cost[j] = cost[negative] = absolute[j];
    this.#setCosts(cost);
  }

  /**
   * A lower bound on how the last optimum's objective would change if a variable had these bounds, from its reduced
   * costs. The sum of such figures over several variables is a lower bound too.
   */
  leastChange(variable: number, lower: number, upper: number): number {
    let change = 0;
    for (const [column, low, high] of columnBounds(this.#bridged, variable, lower, upper)) {
      const reducedCost = this.#reducedCosts[column];
      const [now, then] = reducedCost > 0 ? [this.#lower[column], low] : [this.#upper[column], high];
      if (Math.abs(reducedCost) > 1e-7 && now !== then) change += reducedCost * (then - now) * this.#unit;
    }
    return change;
  }

  /** Runs an action during which the signal to stop is ignored. */
  uninterrupted<Result>(act: () => Result): Result {
    const shouldStop = this.#shouldStop;
    this.#shouldStop = () => false;
    const result = act();
    this.#shouldStop = shouldStop;
    return result;
  }

  /** After `infeasible`: the row multipliers of a Farkas certificate, if HiGHS has one. */
  certificate(): Float64Array | undefined {
    return this.#highsModel.dualRay();
  }

  solve(limits: SolveLimits = {}): Outcome {
    const { nodes = NO_LIMIT, optimalityGap = 0, seconds = Infinity, start, onIncumbent, isInterior } = limits;
    const model = this.#highsModel;
    if (this.#integer.length > 0) model.setIntegrality(this.#integer);
    model.configure({ nodes, relativeGap: optimalityGap, method: isInterior ? 'ipm' : 'choose' });
    if (this.#original.quadratic) model.configure({ seconds, quadraticSteps: mostQuadraticSteps(this.#cost.length) });
    if (start) model.setStart(columnsOf(this.#bridged, this.#original, start));
    let isEnded = false;
    const { status, solution, bound, iterations } = model.run({
      shouldStop: () => isEnded || this.#shouldStop(),
      onIncumbent: (columns) => {
        isEnded ||= onIncumbent?.(this.#pointOf(columns)) === false;
      },
    });
    if (!iterations) return { status, bound };

    const { simplex, ipm, qp } = iterations;
    const size = this.#bridged.model.matrix.values.length;
    this.iterations += simplex + ipm + qp;
    // HiGHS does not count its arithmetic, so this estimates it: a cost for the call, and one for each kind of iteration.
    this.work += 50 * qp * size;
    this.work += 30_000 + 12 * size + simplex * (8000 + size / 4) + 300 * ipm * size;
    if (status === 'infeasible' || status === 'unbounded') return { status, bound };
    const point = solution && this.#pointOf(solution.values);
    this.#reducedCosts = solution?.reducedCosts ?? this.#reducedCosts;
    const least = this.#integer.includes(1) ? bound * this.#unit + (this.#original.offset ?? 0) : point?.objective;
    return { status, point, bound: least ?? -Infinity };
  }

  [Symbol.dispose](): void {
    this.#highsModel[Symbol.dispose]();
  }

  #setCosts(cost: Float64Array): void {
    const sizes = cost.filter(Boolean).map(Math.abs).sort();
    // The unit is the median cost, unless the largest cost would then be too large for accurate duals.
    this.#unit =
      sizes.length === 0 ? 1 : Math.max(sizes[sizes.length >> 1], sizes[sizes.length - 1] / LARGEST_SCALED_COST);
    this.#cost = cost;
    this.#highsModel.setAllCosts(cost.map((entry) => entry / this.#unit));
  }

  #bound(column: number, lower: number, upper: number): void {
    if (this.#lower[column] === lower && this.#upper[column] === upper) return;
    this.#lower[column] = lower;
    this.#upper[column] = upper;
    this.#highsModel.setColumnBounds(column, lower, upper);
  }

  #pointOf(columns: Float64Array): Point {
    const { quadratic, offset = 0 } = this.#bridged.model;
    let objective = offset;
    for (let j = 0; j < columns.length; j++)
      objective += (this.#cost[j] + ((quadratic?.[j] ?? 0) * columns[j]) / 2) * columns[j];
    return { ...recovered(this.#bridged, columns), objective };
  }
}
