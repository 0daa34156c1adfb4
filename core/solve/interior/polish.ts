import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, largestSize, times, timesTransposed } from '../sparse.ts';
import { shrunk } from './admm.ts';

const MOST_STEPS = 12;
/** The Θ of a variable that is held, at a bound or at a kink. */
const HELD = 1e-7;

/**
 * Newton's method on the dual of a model in which every variable has curvature. The x that any y asks for keeps its bounds
 * exactly, and is optimal once the rows hold. Undefined if they do not come to, as from a poor start.
 */
export function polish(form: StandardForm, start: Float64Array, equations: NormalEquations, tolerance: number) {
  const { matrix, rhs, cost, absolute, lower, upper } = form;
  const allowed = tolerance * (1 + largestSize(rhs));
  const y = start.slice();
  const [x, theta] = [0, 1].map(() => new Float64Array(cost.length));
  for (let steps = 0; steps <= MOST_STEPS; steps++) {
    timesTransposed(matrix, y, x);
    for (let j = 0; j < x.length; j++) {
      const wanted = shrunk(x[j] - cost[j], absolute[j]);
      x[j] = Math.max(lower[j], Math.min(upper[j], wanted));
      theta[j] = x[j] === wanted && (wanted !== 0 || absolute[j] === 0) ? 1 : HELD;
    }
    const lack = rhs.slice();
    addTo(lack, -1, times(matrix, x));
    const size = largestSize(lack);
    if (size <= allowed) return { x, y };
    equations.update(theta, 1e-11);
    addTo(y, 1, equations.solve(lack, Math.max(allowed / 2, 1e-3 * size)));
  }
  return undefined;
}
