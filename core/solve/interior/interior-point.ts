// A regularized primal-dual interior-point method for the standard form, without absolute values:
//
//     minimise   cost·x + ½·xᵀ·Q·x   subject to   A·x = rhs,   lower ≤ x ≤ upper
//
// It follows Anjos, Lodi and Tanneau, "Design and implementation of a modular interior-point solver for linear
// optimization". The diagonal Hessian Q is as in Castro, "An interior-point approach for primal block-angular
// problems". `Residuals` states the optimality conditions, and `Newton` the linear system of a step.

import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { largestSize } from '../sparse.ts';
import { finiteBoundsOf, type Iterate, Residuals, startingPoint } from './iterate.ts';
import { Newton } from './newton.ts';
import { PredictorCorrector } from './predictor-corrector.ts';
import { Regularization } from './regularization.ts';
import { REGULARIZATION, STEP, STOPPING } from './tuning.ts';

export interface InteriorOptions {
  /**
   * Whether to solve an LP's homogeneous self-dual embedding. That always has a solution, which gives either an optimum
   * or a certificate that there is none.
   */
  readonly isHomogeneous?: boolean | undefined;
  /** The tolerance on the relative residuals and the relative duality gap. */
  readonly tolerance: number;
  /** The most centrality corrections in an iteration. They pay where a solve is much cheaper than a factorization. */
  readonly corrections: number;
  /** Whether to add Castro and Cuesta's quadratic term. See `Regularization`. */
  readonly regularizes?: boolean | undefined;
  /** Is called with each iterate whose error is above the tolerance. The run ends if it returns false. */
  onStep(error: number, point: Iterate, residuals: Residuals): boolean;
}

/**
 * The iterate with the least error. If the status is `ray`, it is the last iterate instead: its y may be a Farkas
 * certificate, or its x a direction in which the objective is unbounded. The caller must check which.
 */
export interface InteriorResult {
  readonly status: 'optimal' | 'ray' | 'limit';
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly error: number;
  readonly steps: number;
}

/** The largest of the relative primal and dual residuals, duality gap and uncertainty of the objective. */
function errorOf({ offset, unit }: StandardForm, residuals: Residuals, tau: number): number {
  const { primalObjective, dualObjective, primalError, dualError, objectiveUncertainty } = residuals;
  const size = Math.abs(primalObjective / tau + offset) + Math.min(1, 1 / unit) * STOPPING.objectiveFloor;
  return Math.max(
    primalError,
    dualError,
    Math.abs(primalObjective - dualObjective) / tau / size,
    objectiveUncertainty / size / STOPPING.uncertaintyFactor,
  );
}

/**
 * The relative tolerance of the linear solves. They need only be a hundred times more exact than the iterate is, and
 * never more than ten times more exact than the final tolerance.
 */
function solveTolerance(finalTolerance: number, primalError: number, error: number): number {
  return Math.max(0.1 * finalTolerance, 0.01 * Math.min(0.1, Math.max(primalError, 0.01 * error)));
}

export function interiorPoint(
  form: StandardForm,
  equations: NormalEquations,
  options: InteriorOptions,
): InteriorResult {
  const bounds = finiteBoundsOf(form);
  const point = startingPoint(form, bounds, equations);
  const residuals = new Residuals(form, bounds);
  const newton = new Newton(form, bounds, equations, point, residuals);
  const corrector = new PredictorCorrector(form, bounds, point, newton, options);
  residuals.measure(point);
  const firstMu = residuals.mu || 1;
  if (options.isHomogeneous) point.kappa = firstMu;
  const regularization = new Regularization(form, bounds, point, firstMu, Boolean(options.regularizes));
  const best = { x: point.x.slice(), y: point.y.slice(), error: Infinity };

  for (let steps = 0, stalled = 0, leastRatio = Infinity; ; steps++, stalled++) {
    residuals.measure(point);
    const { x, y, tau, kappa } = point;
    const { mu, primalError } = residuals;
    const error = errorOf(form, residuals, tau);
    if (error < STOPPING.errorProgress * best.error || tau / kappa < STOPPING.tauProgress * leastRatio) stalled = 0;
    leastRatio = Math.min(leastRatio, tau / kappa);
    if (error < best.error) {
      best.error = error;
      for (let j = 0; j < x.length; j++) best.x[j] = x[j] / tau;
      best.y = y.map((multiplier) => multiplier / tau);
    }
    if (error <= options.tolerance) return { status: 'optimal', ...best, steps };
    const continues =
      options.onStep(error, point, residuals) &&
      stalled < STOPPING.mostStalled &&
      steps < STOPPING.mostIterations &&
      error < Infinity;
    if (tau < (continues ? STOPPING.rayRatio : STOPPING.finalRayRatio) * kappa)
      return { status: 'ray', x, y, error, steps };
    if (!continues) return { status: 'limit', ...best, steps };

    const tolerance = tau * (1 + largestSize(form.rhs)) * solveTolerance(options.tolerance, primalError, error);
    regularization.addGradient(residuals.columns, mu, steps + 1);
    for (let tries = 0; tries < REGULARIZATION.mostTries; tries++) {
      regularization.update(mu, steps + 1);
      newton.update(regularization, tolerance);
      corrector.chooseStep(mu, tolerance, stalled >= STEP.stalledBeforeCaution);
      if (newton.solveError <= Math.max(REGULARIZATION.retryFactor * tolerance, largestSize(residuals.rows))) break;
      regularization.strengthen();
    }
    corrector.takeStep();
    regularization.weaken();
  }
}
