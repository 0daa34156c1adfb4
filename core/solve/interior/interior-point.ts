// Anjos, Lodi and Tanneau, "Design and implementation of a modular interior-point solver for linear optimization", with a
// diagonal quadratic term as in Castro, "An interior-point approach for primal block-angular problems".

import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { largestSize } from '../sparse.ts';
import { blankIterate, type Iterate, Residuals, sidesOf, startFor } from './iterate.ts';
import { Newton } from './newton.ts';
import { Stepper } from './stepper.ts';

export interface InteriorOptions {
  /** For an LP: embeds it so that it always has a solution, which may be a proof that it has none. */
  readonly isHomogeneous?: boolean | undefined;
  /** On the residuals and the gap, all relative. */
  readonly tolerance: number;
  /** Further centrality corrections, which pay where a solve is cheap beside a factorization. */
  readonly corrections: number;
  /** Castro and Cuesta, "Improving an interior-point algorithm for multicommodity flows by quadratic regularizations". */
  readonly regularizes?: boolean | undefined;
  /** Told of each iterate, whose error falls to the tolerance. Returns false to end there. */
  onStep(error: number, point: Iterate, residuals: Residuals): boolean;
}

/** The best iterate; or, after `ray`, the last, whose y may prove the model infeasible or whose x is a way down without end. */
export interface InteriorResult {
  readonly status: 'optimal' | 'ray' | 'limit';
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly error: number;
  readonly steps: number;
}

const MOST_STEPS = 200;
/** So many steps without a gain end it. */
const PATIENCE = 12;
/** After so many, steps are shorter and better centred: bold ones can go round in a circle. */
const WARINESS = 4;
/** ρ falls with μ, down to this. If rounding spoils a step, that is tried again with more. */
const LEAST_DAMPING = 1e-12;
const MOST_TRIES = 4;

export function interiorPoint(
  form: StandardForm,
  equations: NormalEquations,
  options: InteriorOptions,
): InteriorResult {
  const sides = sidesOf(form);
  const point = startFor(form, sides, equations);
  const residuals = new Residuals(form, sides);
  const newton = new Newton(form, sides, equations, point, residuals);
  const stepper = new Stepper(form, point, newton, [blankIterate(form, sides), blankIterate(form, sides)], options);
  residuals.measure(point);
  if (options.isHomogeneous) point.kappa = residuals.mu || 1;
  const firstMu = residuals.mu || 1;
  const fading = new Float64Array(options.regularizes ? point.x.length : 0);
  for (let k = point.s.length - 1; k >= 0 && options.regularizes; k--)
    fading[sides.variable[k]] = point.s[k] / point.z[k] / firstMu;
  const damping = new Float64Array(point.x.length);
  const isFree = form.lower.map((low, j) =>
    Number(low === -Infinity && form.upper[j] === Infinity && !form.quadratic[j]),
  );
  let leastDamping = LEAST_DAMPING;
  const best = { x: point.x.slice(), y: point.y.slice(), error: Infinity };

  for (let steps = 0, idle = 0, leastTau = Infinity; ; steps++, idle++) {
    residuals.measure(point);
    const { x, y, tau, kappa } = point;
    const { mu, primal, dual, primalError, dualError } = residuals;
    const size = Math.abs(primal / tau + form.offset) + Math.min(1, 1 / form.unit) * 1e-2;
    const error = Math.max(primalError, dualError, Math.abs(primal - dual) / tau / size, residuals.doubt / size / 10);
    if (error < 0.9 * best.error || tau / kappa < 0.5 * leastTau) idle = 0;
    leastTau = Math.min(leastTau, tau / kappa);
    if (error < best.error) {
      best.error = error;
      for (let j = 0; j < x.length; j++) best.x[j] = x[j] / tau;
      best.y = y.map((own) => own / tau);
    }
    if (error <= options.tolerance) return { status: 'optimal', ...best, steps };
    const goesOn = options.onStep(error, point, residuals) && idle < PATIENCE && steps < MOST_STEPS && error < Infinity;
    if (tau < (goesOn ? 1e-13 : 1e-3) * kappa) return { status: 'ray', x, y, error, steps };
    if (!goesOn) return { status: 'limit', ...best, steps };

    // The rows need be no more exact than the step will leave the rest.
    const scale = tau * (1 + largestSize(form.rhs));
    const tolerance =
      scale * Math.max(0.1 * options.tolerance, 0.01 * Math.min(0.1, Math.max(primalError, 0.01 * error)));
    for (let j = 0; j < fading.length; j++) residuals.columns[j] += mu * (steps + 1) * fading[j] * x[j];
    for (let tries = 0; tries < MOST_TRIES; tries++, leastDamping *= 100) {
      const shift = Math.max(leastDamping, Math.min(1e-8, 1e-4 * mu));
      // A free variable is damped as if it had a bound well away from it.
      for (let j = 0; j < x.length; j++)
        damping[j] = shift + (isFree[j] ? (0.1 * mu) / (tau + kappa + Math.abs(x[j])) ** 2 : 0);
      for (let j = 0; j < fading.length; j++) damping[j] += mu * (steps + 1) * fading[j];
      newton.update(damping, shift, tolerance);
      stepper.aim(mu, tolerance, idle >= WARINESS);
      if (newton.missed <= Math.max(100 * tolerance, largestSize(residuals.rows))) break;
    }
    stepper.step();
    leastDamping = Math.max(LEAST_DAMPING, leastDamping / 10);
  }
}
