import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, largestSize, times, timesTransposed } from '../sparse.ts';
import { softThreshold } from './admm.ts';
import { POLISH } from './tuning.ts';

/**
 * A semismooth Newton method on the dual, for a form whose Hessian is the identity. Any multipliers y give the point
 *
 *     x(y) = softThreshold(Aᵀ·y − cost, absolute),   clamped to the bounds
 *
 * which keeps its bounds exactly, and is optimal once A·x(y) = rhs. A step solves A·Θ·Aᵀ·Δy = rhs − A·x(y), where Θ is
 * 1 for the variables that move with y. Returns undefined if that does not converge, which can happen from a poor
 * start.
 */
export function polish(form: StandardForm, start: Float64Array, equations: NormalEquations, tolerance: number) {
  const { matrix, rhs, cost, absolute, lower, upper } = form;
  const allowed = tolerance * (1 + largestSize(rhs));
  const y = start.slice();
  const [x, theta] = [0, 1].map(() => new Float64Array(cost.length));
  for (let steps = 0; steps <= POLISH.mostIterations; steps++) {
    timesTransposed(matrix, y, x);
    for (let j = 0; j < x.length; j++) {
      const unbounded = softThreshold(x[j] - cost[j], absolute[j]);
      x[j] = Math.max(lower[j], Math.min(upper[j], unbounded));
      theta[j] = x[j] === unbounded && (unbounded !== 0 || absolute[j] === 0) ? 1 : POLISH.heldTheta;
    }
    const residual = rhs.slice();
    addTo(residual, -1, times(matrix, x));
    const size = largestSize(residual);
    if (size <= allowed) return { x, y };
    equations.update(theta, POLISH.regularization);
    addTo(y, 1, equations.solve(residual, Math.max(allowed / 2, POLISH.solveTolerance * size)));
  }
  return undefined;
}
