import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, dot, largestSize, times, timesTransposed } from '../sparse.ts';
import type { FiniteBounds, Iterate, Residuals } from './iterate.ts';
import type { Regularization } from './regularization.ts';

/** The right-hand side of the Newton system: what a full step should achieve. */
export interface Targets {
  /** The change in each complementarity product s·z. */
  readonly products: Float64Array;
  /** The change in τ·κ. */
  tauKappa: number;
  /** The fraction η of the residuals to remove. */
  residualFraction: number;
}

/**
 * The regularized Newton system at one point, reduced to the normal equations. With sums over each variable's bounds,
 * and `rows`, `bounds` and `columns` as in `Residuals`:
 *
 *     Θ⁻¹ = Q + Σ z/s + ρ
 *     h   = η·columns − Σ sign·(products + z·η·bounds)/s
 *
 *     (A·Θ·Aᵀ + δ·I)·Δy = η·rows + A·Θ·h
 *     Δx = Θ·(Aᵀ·Δy − h)
 *     Δs = sign·(Δx − bound·Δτ) − η·bounds
 *     Δz = (products − z·Δs)/s
 *
 * In the homogeneous mode, one more solve at each point gives the change in x and y for a unit change in τ. Then Δτ
 * follows from a single equation, and that multiple of the change is added to Δx and Δy.
 */
export class Newton {
  /** The largest residual that a linear solve has left in a row since the last `update`. */
  solveError = 0;
  #dualRegularization = 0;
  readonly #form: StandardForm;
  readonly #finiteBounds: FiniteBounds;
  readonly #equations: NormalEquations;
  readonly #point: Iterate;
  readonly #residuals: Residuals;
  readonly #theta: Float64Array;
  /** The vector h. */
  readonly #dualRhs: Float64Array;
  /** The change in x and y for a unit change in τ, and the coefficient of Δτ in its equation. */
  #perTau: { x: Float64Array; y: Float64Array; coefficient: number } | undefined;

  constructor(
    form: StandardForm,
    finiteBounds: FiniteBounds,
    equations: NormalEquations,
    point: Iterate,
    residuals: Residuals,
  ) {
    this.#form = form;
    this.#finiteBounds = finiteBounds;
    this.#equations = equations;
    this.#point = point;
    this.#residuals = residuals;
    this.#theta = new Float64Array(point.x.length);
    this.#dualRhs = new Float64Array(point.x.length);
  }

  /** Forms and factorizes the system at the current point. */
  update({ primal: rho, dual: delta }: Regularization, tolerance: number): void {
    const { quadratic, cost, rhs } = this.#form;
    const { variable, bound } = this.#finiteBounds;
    const { s, z, tau, kappa } = this.#point;
    const theta = this.#theta;
    for (let j = 0; j < theta.length; j++) theta[j] = quadratic[j] + rho[j];
    for (let k = 0; k < s.length; k++) theta[variable[k]] += z[k] / s[k];
    for (let j = 0; j < theta.length; j++) theta[j] = 1 / theta[j];
    this.#equations.update(theta, delta);
    [this.solveError, this.#dualRegularization] = [0, delta];
    if (kappa === 0) return;
    this.#dualRhs.set(cost);
    for (let k = 0; k < s.length; k++) this.#dualRhs[variable[k]] -= (z[k] / s[k]) * bound[k];
    const x = new Float64Array(theta.length);
    const y = this.#solve(rhs, 1, x, tolerance / tau);
    this.solveError *= tau;
    // The coefficient is written as a sum of squares, because the paper's form of it suffers from cancellation.
    let coefficient = kappa / tau + delta * dot(y, y);
    for (let j = 0; j < x.length; j++) coefficient += rho[j] * x[j] ** 2;
    for (let k = 0; k < s.length; k++) coefficient += (z[k] / s[k]) * (x[variable[k]] - bound[k]) ** 2;
    this.#perTau = { x, y, coefficient };
  }

  direction({ products, tauKappa, residualFraction }: Targets, into: Iterate, tolerance: number): void {
    const { cost, rhs } = this.#form;
    const { variable, sign, bound } = this.#finiteBounds;
    const { s, z, tau, kappa } = this.#point;
    const { rows, bounds, columns, primalObjective, dualObjective } = this.#residuals;
    const dualRhs = this.#dualRhs;
    for (let j = 0; j < dualRhs.length; j++) dualRhs[j] = residualFraction * columns[j];
    for (let k = 0; k < s.length; k++)
      dualRhs[variable[k]] -= (sign[k] * (products[k] + z[k] * residualFraction * bounds[k])) / s[k];
    into.y = this.#solve(rows, residualFraction, into.x, tolerance);
    const solveForBounds = () => {
      for (let k = 0; k < s.length; k++) {
        into.s[k] = sign[k] * (into.x[variable[k]] - bound[k] * into.tau) - residualFraction * bounds[k];
        into.z[k] = (products[k] - z[k] * into.s[k]) / s[k];
      }
    };
    into.tau = 0;
    solveForBounds();
    if (!this.#perTau) return;
    let dualityGapClosed = dot(rhs, into.y) - dot(cost, into.x);
    for (let k = 0; k < s.length; k++) dualityGapClosed += sign[k] * bound[k] * into.z[k];
    into.tau =
      (residualFraction * (kappa + primalObjective - dualObjective) + tauKappa / tau - dualityGapClosed) /
      this.#perTau.coefficient;
    into.kappa = (tauKappa - kappa * into.tau) / tau;
    addTo(into.x, into.tau, this.#perTau.x);
    addTo(into.y, into.tau, this.#perTau.y);
    solveForBounds();
  }

  /** Solves A·x + δ·y = factor·right, with x = Θ·(Aᵀ·y − h). It fills `x`, and returns y. */
  #solve(right: Float64Array, factor: number, x: Float64Array, tolerance: number): Float64Array {
    const { matrix } = this.#form;
    const [theta, dualRhs] = [this.#theta, this.#dualRhs];
    for (let j = 0; j < x.length; j++) x[j] = theta[j] * dualRhs[j];
    const normalRhs = times(matrix, x);
    addTo(normalRhs, factor, right);
    const y = this.#equations.solve(normalRhs, tolerance);
    timesTransposed(matrix, y, x);
    for (let j = 0; j < x.length; j++) x[j] = theta[j] * (x[j] - dualRhs[j]);
    const residual = times(matrix, x, normalRhs);
    addTo(residual, -factor, right);
    addTo(residual, this.#dualRegularization, y);
    this.solveError = Math.max(this.solveError, largestSize(residual));
    return y;
  }
}
