// Solves a model by the interior-point method or the ADMM: it makes the standard form, runs the solver, and reads the
// outcome.
import { Blocks } from '../linear/blocks.ts';
import { Direct } from '../linear/direct.ts';
import type { NormalEquations } from '../linear/normal.ts';
import { plainestConflict } from '../model/certificate.ts';
import { type Model, objectiveOf } from '../model/model.ts';
import type { Outcome, SolveOptions } from '../model/outcome.ts';
import { type StandardForm, standardForm } from '../model/standard-form.ts';
import { admm } from './admm.ts';
import { interiorPoint } from './interior-point.ts';
import { polish } from './polish.ts';
import { ADMM, CORRECTIONS, STALLED_TOLERANCE_FACTOR, TOLERANCE, WORK } from './tuning.ts';

const LIMIT: Outcome = { status: 'limit', bound: -Infinity };

/** The back end that the options ask for. Undefined if its factors would not fit in memory. */
export function equationsFor({ matrix, linking }: StandardForm, options: SolveOptions): NormalEquations | undefined {
  const { linearAlgebra = 'auto', seriesTerms, shouldStop = () => false } = options;
  const equations =
    linearAlgebra === 'general' || !linking
      ? new Direct(matrix, shouldStop)
      : new Blocks(matrix, linking, { seriesTerms, shouldStop, mayFallBack: linearAlgebra === 'auto' });
  return equations.updateWork < Infinity ? equations : undefined;
}

export function workOf({ matrix }: StandardForm, equations: NormalEquations, steps: number): number {
  const { perEntry, perVariable, fixed } = WORK.interior;
  const perStep = perEntry * matrix.values.length + perVariable * matrix.columnCount + fixed;
  return WORK.perMultiplication * (equations.work + steps * perStep);
}

/**
 * A callback for each iteration. It reports progress as the fraction of the tolerance's digits that have been reached.
 */
function progressOf({ shouldStop, onProgress }: SolveOptions, tolerance: number) {
  return (error: number) => {
    onProgress?.(Math.max(0, Math.min(1, Math.log(error) / Math.log(tolerance))));
    return !shouldStop?.();
  };
}

function optimum(model: Model, form: StandardForm, found: Float64Array, tolerance: number): Outcome {
  const x = form.point(found);
  const objective = objectiveOf(model, x);
  return {
    status: 'optimal',
    point: { x, directions: new Float64Array(), objective },
    bound: objective - tolerance * Math.abs(objective),
  };
}

/** The infeasible outcome if some lower bound exceeds its upper bound, which the standard form cannot express. */
function crossedBounds({ lower, upper, rowLower, rowUpper }: Model): Outcome | undefined {
  const firstCrossed = (low: Float64Array, high: Float64Array) =>
    [low.findIndex((bound, i) => bound > high[i])].filter((i) => i >= 0);
  const conflict = { rows: firstCrossed(rowLower, rowUpper), variables: firstCrossed(lower, upper) };
  return conflict.rows.length + conflict.variables.length > 0
    ? { status: 'infeasible', bound: Infinity, conflict }
    : undefined;
}

/**
 * One run of the interior-point method. Here `unbounded` means only that the dual is infeasible; the primal may be too.
 */
function attempt(model: Model, options: SolveOptions, isHomogeneous: boolean): Outcome {
  const { tolerance = TOLERANCE } = options;
  const form = standardForm(model);
  const equations = equationsFor(form, options);
  if (!equations) return LIMIT;
  const { status, x, y, error, steps } = interiorPoint(form, equations, {
    isHomogeneous,
    tolerance,
    regularizes: options.regularize && !isHomogeneous,
    corrections: equations instanceof Direct ? CORRECTIONS.most : 0,
    onStep: progressOf(options, tolerance),
  });
  const effort = { iterations: steps, innerSteps: equations.innerSteps, work: workOf(form, equations, steps) };
  if (options.shouldStop?.()) return { ...LIMIT, ...effort };
  if (status !== 'ray' && error <= STALLED_TOLERANCE_FACTOR * tolerance)
    return { ...optimum(model, form, x, error), ...effort };
  const conflict = plainestConflict(model, form.multipliers(y));
  if (conflict) return { status: 'infeasible', bound: Infinity, conflict, ...effort };
  const descent = form.cost.reduce((sum, cost, j) => sum + cost * x[j], 0);
  return { ...LIMIT, ...(status === 'ray' && descent < 0 && { status: 'unbounded' }), ...effort };
}

/**
 * An LP without blocks starts in the homogeneous mode. Other models start without it, which saves one linear solve in
 * each iteration. If the first run proves nothing, a homogeneous run without costs decides whether the model is
 * feasible. If it is, a last run decides whether it is unbounded.
 */
export function solveByInteriorPoint(model: Model, options: SolveOptions): Outcome {
  const crossed = crossedBounds(model);
  if (crossed) return crossed;
  const { quadratic, lower, upper, cost, linking } = model;
  const isLinear = !quadratic?.some(Boolean);
  const total = { iterations: 0, innerSteps: 0, work: 0 };
  const run = (variant: Model, isHomogeneous: boolean) => {
    const outcome = options.shouldStop?.() ? LIMIT : attempt(variant, options, isHomogeneous);
    for (const key of ['iterations', 'innerSteps', 'work'] as const) total[key] += outcome[key] ?? 0;
    return { ...outcome, ...total };
  };
  const isHomogeneous = isLinear && (!linking || Boolean(options.startsHomogeneous));
  const first = run(model, isHomogeneous);
  if (first.status === 'optimal' || first.status === 'infeasible') return first;
  const feasible = run({ ...model, cost: cost.map(() => 0), quadratic: undefined, offset: 1 }, true);
  const { point } = feasible;
  if (!point) return feasible.status === 'infeasible' ? feasible : { ...LIMIT, ...total };
  if (first.status === 'unbounded') return { ...first, ...total };
  if (isLinear) return run(model, !isHomogeneous);
  // An unbounded direction cannot move a variable that has a quadratic term, so those are fixed, which leaves an LP.
  const held = (bounds: Float64Array) => bounds.map((bound, j) => (quadratic?.[j] ? point.x[j] : bound));
  const rest = run({ ...model, lower: held(lower), upper: held(upper) }, true);
  return rest.status === 'unbounded' ? rest : { ...LIMIT, ...total };
}

/** The ADMM gives no certificates, so an infeasible or unbounded model ends with the status `limit`. */
export function solveByAdmm(model: Model, options: SolveOptions): Outcome {
  if (crossedBounds(model)) return LIMIT;
  const { tolerance = TOLERANCE, shouldStop = () => false } = options;
  const form = standardForm(model);
  const canPolish = form.quadratic.every(Boolean);
  const admmTolerance = canPolish ? Math.max(tolerance, ADMM.toleranceBeforePolish) : tolerance;
  const { hasConverged, steps, work, ...unpolished } = admm(form, {
    tolerance: admmTolerance,
    shouldStop,
    onStep: progressOf(options, admmTolerance),
  });
  const equations = hasConverged && canPolish ? equationsFor(form, options) : undefined;
  const found = equations ? polish(form, unpolished.y, equations, tolerance) : hasConverged && !canPolish && unpolished;
  const effort = {
    iterations: steps,
    innerSteps: equations?.innerSteps ?? 0,
    work: WORK.perMultiplication * (work + (equations?.work ?? 0)),
  };
  return { ...(found && !shouldStop() ? optimum(model, form, found.x, tolerance) : LIMIT), ...effort };
}
