import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, dot, indicesWhere, largestSize, times, timesTransposed } from '../sparse.ts';
import { START } from './tuning.ts';

/**
 * Every finite bound k, as sign·(x[variable] − bound·τ) = s ≥ 0. The sign is +1 for a lower bound and −1 for an upper
 * one.
 */
export interface FiniteBounds {
  readonly variable: Int32Array;
  readonly sign: Int8Array;
  readonly bound: Float64Array;
}

/** A primal-dual point, or a direction. The solution is x/τ. Outside the homogeneous mode, τ stays 1 and κ stays 0. */
export interface Iterate {
  x: Float64Array;
  /** The multipliers of the rows. */
  y: Float64Array;
  /** The slack and the multiplier of each finite bound. */
  s: Float64Array;
  z: Float64Array;
  tau: number;
  kappa: number;
}

export function finiteBoundsOf({ lower, upper }: StandardForm): FiniteBounds {
  // Variable j's lower bound has the number 2j, and its upper bound 2j + 1.
  const boundAt = (number: number) => (number & 1 ? upper : lower)[number >> 1];
  const finite = indicesWhere(2 * lower.length, (number) => Number.isFinite(boundAt(number)));
  return {
    variable: finite.map((number) => number >> 1),
    sign: new Int8Array(finite.length).map((_, k) => (finite[k] & 1 ? -1 : 1)),
    bound: new Float64Array(finite.length).map((_, k) => boundAt(finite[k])),
  };
}

export function zeroIterate({ matrix }: StandardForm, { sign }: FiniteBounds): Iterate {
  const [x, y, s, z] = [matrix.columnCount, matrix.rowCount, sign.length, sign.length].map(
    (count) => new Float64Array(count),
  );
  return { x, y, s, z, tau: 0, kappa: 0 };
}

/**
 * A starting point after Mehrotra, "On the implementation of a primal-dual interior point method". Its x and y are
 * least-squares solutions, and its slacks and multipliers are moved off 0 by a margin. A distant bound's multiplier is
 * smaller in proportion, so that the point is well centred however wide the bounds are.
 */
export function startingPoint(form: StandardForm, bounds: FiniteBounds, equations: NormalEquations): Iterate {
  const { matrix, rhs, cost, quadratic } = form;
  const { variable, sign, bound } = bounds;
  equations.update(new Float64Array(cost.length).fill(1), START.regularization);
  const leastSquares = (right: Float64Array) => equations.solve(right, START.tolerance * largestSize(right));
  const x = timesTransposed(matrix, leastSquares(rhs));
  const reducedCosts = cost.map((linear, j) => linear + quadratic[j] * x[j]);
  const y = leastSquares(times(matrix, reducedCosts));
  addTo(reducedCosts, -1, timesTransposed(matrix, y));
  const marginFor = (values: Float64Array) =>
    Math.max(START.leastMargin, START.marginFactor * Math.sqrt(dot(values, values) / (values.length || 1)));
  const [primalMargin, dualMargin] = [marginFor(x), marginFor(reducedCosts)];
  const s = bound.map((value, k) => Math.abs(sign[k] * (x[variable[k]] - value)) + primalMargin);
  const z = s.map(
    (slack, k) =>
      (Math.max(0, sign[k] * reducedCosts[variable[k]]) + dualMargin) *
      Math.min(1, (START.farBound * primalMargin) / slack),
  );
  return { x, y, s, z, tau: 1, kappa: 0 };
}

/**
 * How far an iterate is from the optimality (KKT) conditions. With s, z, τ, κ ≥ 0, they ask that all of these be 0:
 *
 *     rows      rhs·τ − A·x
 *     bounds    s − sign·(x − bound·τ)
 *     columns   cost·τ + Q·x − Aᵀ·y − Σ sign·z,   summed over each variable's bounds
 *     s·z for each bound, and τ·κ
 *
 * The homogeneous mode adds the condition κ = dual objective − primal objective.
 */
export class Residuals {
  readonly rows: Float64Array;
  readonly bounds: Float64Array;
  readonly columns: Float64Array;
  /** Both objectives are multiplied by τ, and leave out the form's offset. */
  primalObjective = 0;
  dualObjective = 0;
  /** μ is the mean of the complementarity products s·z. In the homogeneous mode, τ·κ is one of them. */
  mu = 0;
  /** The largest residual of the rows and bounds, relative to the right-hand side. */
  primalError = 0;
  /** The largest residual of the columns, relative to the costs. */
  dualError = 0;
  /**
   * The sum of the sizes of the terms that make up the duality gap. These can cancel, so a small duality gap alone does
   * not show that the objective is accurate.
   */
  objectiveUncertainty = 0;
  readonly #form: StandardForm;
  readonly #finiteBounds: FiniteBounds;

  constructor(form: StandardForm, finiteBounds: FiniteBounds) {
    this.#form = form;
    this.#finiteBounds = finiteBounds;
    ({ y: this.rows, s: this.bounds, x: this.columns } = zeroIterate(form, finiteBounds));
  }

  measure({ x, y, s, z, tau, kappa }: Iterate): void {
    const { matrix, rhs, cost, quadratic } = this.#form;
    const { variable, sign, bound } = this.#finiteBounds;
    const { rows, bounds, columns } = this;
    times(matrix, x, rows);
    for (let i = 0; i < rows.length; i++) rows[i] = rhs[i] * tau - rows[i];
    timesTransposed(matrix, y, columns);
    let quadraticTerm = 0;
    for (let j = 0; j < x.length; j++) {
      columns[j] = cost[j] * tau + quadratic[j] * x[j] - columns[j];
      quadraticTerm += (quadratic[j] * x[j] * x[j]) / 2;
    }
    let [boundsTerm, worst] = [0, largestSize(rows) / tau];
    for (let k = 0; k < s.length; k++) {
      bounds[k] = s[k] - sign[k] * (x[variable[k]] - bound[k] * tau);
      worst = Math.max(worst, Math.abs(bounds[k]) / (tau + s[k]));
      columns[variable[k]] -= sign[k] * z[k];
      boundsTerm += sign[k] * bound[k] * z[k];
    }
    this.primalObjective = dot(cost, x) + quadraticTerm;
    this.dualObjective = dot(rhs, y) + boundsTerm - quadraticTerm;
    this.mu = (dot(s, z) + tau * kappa) / (s.length + Number(kappa > 0) || 1);
    this.objectiveUncertainty =
      (dot(s, z) + Math.abs(dot(y, rows)) + Math.abs(dot(z, bounds)) + Math.abs(dot(x, columns))) / tau ** 2;
    this.primalError = worst / (1 + largestSize(rhs));
    this.dualError = largestSize(columns) / tau / (1 + largestSize(cost));
  }
}
