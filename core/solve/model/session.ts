import { HighsModel } from '../highs/highs-model.ts';
import type { Highs } from '../highs/runtime.ts';
import { NO_LIMIT } from '../highs/runtime.ts';
import { type Bridged, bridged, recovered, splitBounds } from './bridges.ts';
import type { Model } from './model.ts';
import type { Outcome, Point } from './outcome.ts';

export interface SolveLimits {
  readonly seconds?: number | undefined;
  readonly nodes?: number | undefined;
  /** The share of its cost by which a whole solution may miss the bound. */
  readonly gap?: number | undefined;
  readonly start?: Omit<Point, 'objective'> | undefined;
  /** Told of each better whole solution. Returns false to end the search. */
  readonly onBetter?: ((point: Point) => boolean) | undefined;
  /** HiGHS's interior-point method in place of the simplex, for a large first solve. */
  readonly isInterior?: boolean | undefined;
}

/** A model kept in HiGHS, whose bounds change between warm-started solves. */
export class Session {
  /** Arithmetic done so far, on about the scale of `ShiftSolver.work`. */
  work = 0;
  iterations = 0;

  readonly #lp: HighsModel;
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
    this.#lp = new HighsModel(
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
    for (const [column, low, high] of this.#columnBounds(variable, lower, upper)) this.#bound(column, low, high);
  }

  /** Fixes a gap's side, 1 being the upper; or frees it, to be chosen wholly or in part. */
  setSwitch(gap: number, side: number | 'integer' | 'relaxed'): void {
    const column = this.#bridged.firstSwitch + gap;
    if (typeof side === 'number') this.#bound(column, side, side);
    else this.#bound(column, 0, 1);
    this.#integer[column] = Number(side === 'integer');
  }

  /** Holds the objective at this value or below, and from now on minimises Σ absolute·|x| instead. */
  thenMinimise(most: number, absolute: Float64Array): void {
    const indices = Int32Array.from(this.#cost.keys()).filter((column) => this.#cost[column] !== 0);
    const values = Float64Array.from(indices, (column) => this.#cost[column] / this.#unit);
    this.#lp.addRow(-Infinity, most / this.#unit, { indices, values });
    const cost = new Float64Array(this.#cost.length);
    for (const [j, negative] of this.#bridged.negativeOf.entries())
      if (negative >= 0) cost[j] = cost[negative] = absolute[j];
    this.#setCosts(cost);
  }

  /** By the last optimum's duals, the objective would change by at least this with other bounds. Such figures add up. */
  leastChange(variable: number, lower: number, upper: number): number {
    let change = 0;
    for (const [column, low, high] of this.#columnBounds(variable, lower, upper)) {
      const slope = this.#reducedCosts[column];
      const [now, then] = slope > 0 ? [this.#lower[column], low] : [this.#upper[column], high];
      if (Math.abs(slope) > 1e-7 && now !== then) change += slope * (then - now) * this.#unit;
    }
    return change;
  }

  /** Acts without heeding the signal to stop. */
  unhurried<Result>(act: () => Result): Result {
    const shouldStop = this.#shouldStop;
    this.#shouldStop = () => false;
    const result = act();
    this.#shouldStop = shouldStop;
    return result;
  }

  /** After `infeasible`: multipliers of the rows that prove it, if HiGHS has them. */
  ray(): Float64Array | undefined {
    return this.#lp.dualRay();
  }

  solve({ nodes = NO_LIMIT, gap = 0, seconds = Infinity, start, onBetter, isInterior }: SolveLimits = {}): Outcome {
    const lp = this.#lp;
    if (this.#integer.length > 0) lp.setIntegrality(this.#integer);
    lp.configure({ nodes, relativeGap: gap, method: isInterior ? 'ipm' : 'choose' });
    if (this.#original.quadratic) lp.configure({ seconds, quadraticSteps: 10_000 + 50 * this.#cost.length });
    if (start) lp.setStart(this.#columnsOf(start));
    let isEnded = false;
    const { status, solution, bound, iterations } = lp.run({
      shouldStop: () => isEnded || this.#shouldStop(),
      onIncumbent: (columns) => {
        isEnded ||= onBetter?.(this.#pointOf(columns)) === false;
      },
    });
    if (!iterations) return { status, bound };

    const { simplex, ipm, qp } = iterations;
    const size = this.#bridged.model.matrix.values.length;
    this.iterations += simplex + ipm + qp;
    this.work += 50 * qp * size;
    this.work += 30_000 + 12 * size + simplex * (8000 + size / 4) + 300 * ipm * size;
    if (status === 'infeasible' || status === 'unbounded') return { status, bound };
    const point = solution && this.#pointOf(solution.values);
    this.#reducedCosts = solution?.reducedCosts ?? this.#reducedCosts;
    const least = this.#integer.includes(1) ? bound * this.#unit + (this.#original.offset ?? 0) : point?.objective;
    return { status, point, bound: least ?? -Infinity };
  }

  [Symbol.dispose](): void {
    this.#lp[Symbol.dispose]();
  }

  #setCosts(cost: Float64Array): void {
    const sizes = cost.filter(Boolean).map(Math.abs).sort();
    // The median, unless that would make the dearest too large for the duals.
    this.#unit = sizes.length === 0 ? 1 : Math.max(sizes[sizes.length >> 1], sizes[sizes.length - 1] / 1e8);
    this.#cost = cost;
    this.#lp.setAllCosts(cost.map((own) => own / this.#unit));
  }

  #bound(column: number, lower: number, upper: number): void {
    if (this.#lower[column] === lower && this.#upper[column] === upper) return;
    this.#lower[column] = lower;
    this.#upper[column] = upper;
    this.#lp.setColumnBounds(column, lower, upper);
  }

  #columnBounds(variable: number, lower: number, upper: number): [column: number, lower: number, upper: number][] {
    const negative = this.#bridged.negativeOf[variable];
    if (negative < 0) return [[variable, lower, upper]];
    const [a, b, c, d] = splitBounds(lower, upper);
    return [
      [variable, a, b],
      [negative, c, d],
    ];
  }

  #pointOf(columns: Float64Array): Point {
    const { quadratic, offset = 0 } = this.#bridged.model;
    let objective = offset;
    for (let j = 0; j < columns.length; j++)
      objective += (this.#cost[j] + ((quadratic?.[j] ?? 0) * columns[j]) / 2) * columns[j];
    return { x: recovered(this.#bridged, columns), directions: columns.slice(this.#bridged.firstSwitch), objective };
  }

  #columnsOf({ x, directions }: Omit<Point, 'objective'>): Float64Array {
    const { negativeOf, firstSwitch } = this.#bridged;
    const { maxima = [] } = this.#original;
    const columns = new Float64Array(this.#cost.length);
    for (const [j, negative] of negativeOf.entries()) {
      columns[j] = negative < 0 ? x[j] : Math.max(0, x[j]);
      if (negative >= 0) columns[negative] = Math.max(0, -x[j]);
    }
    for (const [m, { indices, values }] of maxima.entries())
      columns[firstSwitch - maxima.length + m] = indices.reduce(
        (most, j, i) => Math.max(most, values[i] * Math.abs(x[j])),
        0,
      );
    columns.set(directions, firstSwitch);
    return columns;
  }
}
