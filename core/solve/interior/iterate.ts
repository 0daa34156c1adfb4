import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, dot, indicesWhere, largestSize, times, timesTransposed } from '../sparse.ts';

/** Every finite bound, as sign·(x[variable] − bound·τ) = slack ≥ 0. */
export interface Sides {
  readonly variable: Int32Array;
  readonly sign: Int8Array;
  readonly bound: Float64Array;
}

/** A point, or a direction. The solution is x/τ; outside the homogeneous mode τ stays 1, and κ 0. */
export interface Iterate {
  x: Float64Array;
  y: Float64Array;
  /** For each side, its slack and its multiplier. */
  s: Float64Array;
  z: Float64Array;
  tau: number;
  kappa: number;
}

export function sidesOf({ lower, upper }: StandardForm): Sides {
  const count = lower.length;
  const boundAt = (side: number) => (side & 1 ? upper : lower)[side >> 1];
  const finite = indicesWhere(2 * count, (side) => Number.isFinite(boundAt(side)));
  return {
    variable: finite.map((side) => side >> 1),
    sign: new Int8Array(finite.length).map((_, k) => (finite[k] & 1 ? -1 : 1)),
    bound: new Float64Array(finite.length).map((_, k) => boundAt(finite[k])),
  };
}

export function blankIterate({ matrix }: StandardForm, { sign }: Sides): Iterate {
  const [x, y, s, z] = [matrix.columnCount, matrix.rowCount, sign.length, sign.length].map(
    (count) => new Float64Array(count),
  );
  return { x, y, s, z, tau: 0, kappa: 0 };
}

/**
 * After Mehrotra: the least-squares solutions, with slacks and multipliers pushed off 0. A far bound's multiplier is smaller in
 * proportion, so that the start is central however wide the box.
 */
export function startFor(form: StandardForm, sides: Sides, equations: NormalEquations): Iterate {
  const { matrix, rhs, cost, quadratic } = form;
  const { variable, sign, bound } = sides;
  equations.update(new Float64Array(cost.length).fill(1), 1e-8);
  const leastSquares = (right: Float64Array) => equations.solve(right, 1e-3 * largestSize(right));
  const x = timesTransposed(matrix, leastSquares(rhs));
  const reduced = cost.map((own, j) => own + quadratic[j] * x[j]);
  const y = leastSquares(times(matrix, reduced));
  addTo(reduced, -1, timesTransposed(matrix, y));
  const push = (values: Float64Array) => Math.max(0.1, 3 * Math.sqrt(dot(values, values) / (values.length || 1)));
  const [near, dear] = [push(x), push(reduced)];
  const s = bound.map((own, k) => Math.abs(sign[k] * (x[variable[k]] - own)) + near);
  const z = s.map((own, k) => (Math.max(0, sign[k] * reduced[variable[k]]) + dear) * Math.min(1, (3 * near) / own));
  return { x, y, s, z, tau: 1, kappa: 0 };
}

/** How far an iterate is from meeting each condition of optimality. */
export class Residuals {
  /** rhs·τ − A·x;   s − sign·(x − bound·τ);   cost·τ + Q·x − Aᵀ·y − Σ sign·z */
  readonly rows: Float64Array;
  readonly sides: Float64Array;
  readonly columns: Float64Array;
  /** Both times τ, and without the offset. */
  primal = 0;
  dual = 0;
  /** The mean of s·z, with τ·κ among them in the homogeneous mode. */
  mu = 0;
  /** The largest residuals of the rows and sides, and of the columns, each against the size of what it is made from. */
  primalError = 0;
  dualError = 0;
  /** How far off the objective may be, for all that the residuals and the products could add. */
  doubt = 0;
  readonly #form: StandardForm;
  readonly #sides: Sides;

  constructor(form: StandardForm, sides: Sides) {
    this.#form = form;
    this.#sides = sides;
    ({ y: this.rows, s: this.sides, x: this.columns } = blankIterate(form, sides));
  }

  measure({ x, y, s, z, tau, kappa }: Iterate): void {
    const { matrix, rhs, cost, quadratic } = this.#form;
    const { variable, sign, bound } = this.#sides;
    const { rows, sides, columns } = this;
    times(matrix, x, rows);
    for (let i = 0; i < rows.length; i++) rows[i] = rhs[i] * tau - rows[i];
    timesTransposed(matrix, y, columns);
    let curved = 0;
    for (let j = 0; j < x.length; j++) {
      columns[j] = cost[j] * tau + quadratic[j] * x[j] - columns[j];
      curved += (quadratic[j] * x[j] * x[j]) / 2;
    }
    let [bounded, worst] = [0, largestSize(rows) / tau];
    for (let k = 0; k < s.length; k++) {
      sides[k] = s[k] - sign[k] * (x[variable[k]] - bound[k] * tau);
      worst = Math.max(worst, Math.abs(sides[k]) / (tau + s[k]));
      columns[variable[k]] -= sign[k] * z[k];
      bounded += sign[k] * bound[k] * z[k];
    }
    this.primal = dot(cost, x) + curved;
    this.dual = dot(rhs, y) + bounded - curved;
    this.mu = (dot(s, z) + tau * kappa) / (s.length + Number(kappa > 0) || 1);
    this.doubt = (dot(s, z) + Math.abs(dot(y, rows)) + Math.abs(dot(z, sides)) + Math.abs(dot(x, columns))) / tau ** 2;
    this.primalError = worst / (1 + largestSize(rhs));
    this.dualError = largestSize(columns) / tau / (1 + largestSize(cost));
  }
}
