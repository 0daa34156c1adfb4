// From a model to our own solvers, and back to an outcome.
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

const TOLERANCE = 1e-9;
/** An iterate that can get no nearer still counts as optimal within this many times the tolerance. */
const ROUNDING_ALLOWANCE = 100;
/** From here, polishing is far quicker than going on to the paper's 10⁻⁵. */
const ADMM_TOLERANCE = 1e-3;
/** The work of a multiplication in a sparse product, on the scale of `SECOND`. */
const PRICE = 0.2;

const LIMIT: Outcome = { status: 'limit', bound: -Infinity };

/** Undefined if no factor would fit in memory. */
export function equationsFor({ matrix, linking }: StandardForm, options: SolveOptions): NormalEquations | undefined {
  const { linearAlgebra = 'auto', seriesTerms, shouldStop = () => false } = options;
  const equations =
    linearAlgebra === 'general' || !linking
      ? new Direct(matrix, shouldStop)
      : new Blocks(matrix, linking, { seriesTerms, shouldStop, mayGiveUp: linearAlgebra === 'auto' });
  return equations.updateWork < Infinity ? equations : undefined;
}

export function workOf({ matrix }: StandardForm, equations: NormalEquations, steps: number): number {
  return PRICE * (equations.work + steps * (6 * matrix.values.length + 100 * matrix.columnCount + 20_000));
}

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

function crossedBounds({ lower, upper, rowLower, rowUpper }: Model): Outcome | undefined {
  const crossing = (low: Float64Array, high: Float64Array) =>
    [low.findIndex((own, i) => own > high[i])].filter((i) => i >= 0);
  const conflict = { rows: crossing(rowLower, rowUpper), variables: crossing(lower, upper) };
  return conflict.rows.length + conflict.variables.length > 0
    ? { status: 'infeasible', bound: Infinity, conflict }
    : undefined;
}

/** One run. `unbounded` here means only that the dual has no solution. */
function attempt(model: Model, options: SolveOptions, isHomogeneous: boolean): Outcome {
  const { tolerance = TOLERANCE } = options;
  const form = standardForm(model);
  const equations = equationsFor(form, options);
  if (!equations) return LIMIT;
  const { status, x, y, error, steps } = interiorPoint(form, equations, {
    isHomogeneous,
    tolerance,
    regularizes: options.regularize && !isHomogeneous,
    corrections: equations instanceof Direct ? 3 : 0,
    onStep: progressOf(options, tolerance),
  });
  const effort = { iterations: steps, innerSteps: equations.innerSteps, work: workOf(form, equations, steps) };
  if (options.shouldStop?.()) return { ...LIMIT, ...effort };
  if (status !== 'ray' && error <= ROUNDING_ALLOWANCE * tolerance)
    return { ...optimum(model, form, x, error), ...effort };
  const conflict = plainestConflict(model, form.multipliers(y));
  if (conflict) return { status: 'infeasible', bound: Infinity, conflict, ...effort };
  const descent = form.cost.reduce((sum, cost, j) => sum + cost * x[j], 0);
  return { ...LIMIT, ...(status === 'ray' && descent < 0 && { status: 'unbounded' }), ...effort };
}

/**
 * An LP without blocks starts in the homogeneous mode, and any other model without it, which saves a solve a step. If that finds no
 * optimum, the homogeneous mode settles whether the model is infeasible or unbounded.
 */
export function solveByInteriorPoint(model: Model, options: SolveOptions): Outcome {
  const crossed = crossedBounds(model);
  if (crossed) return crossed;
  const { quadratic, lower, upper, cost, linking } = model;
  const isLinear = !quadratic?.some(Boolean);
  const total = { iterations: 0, innerSteps: 0, work: 0 };
  const run = (own: Model, isHomogeneous: boolean) => {
    const outcome = options.shouldStop?.() ? LIMIT : attempt(own, options, isHomogeneous);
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
  // Only variables without curvature can run off.
  const held = (bounds: Float64Array) => bounds.map((bound, j) => (quadratic?.[j] ? point.x[j] : bound));
  const rest = run({ ...model, lower: held(lower), upper: held(upper) }, true);
  return rest.status === 'unbounded' ? rest : { ...LIMIT, ...total };
}

export function solveByAdmm(model: Model, options: SolveOptions): Outcome {
  if (crossedBounds(model)) return LIMIT;
  const { tolerance = TOLERANCE, shouldStop = () => false } = options;
  const form = standardForm(model);
  const canPolish = form.quadratic.every(Boolean);
  const own = canPolish ? Math.max(tolerance, ADMM_TOLERANCE) : tolerance;
  const { isDone, steps, work, ...rough } = admm(form, {
    tolerance: own,
    shouldStop,
    onStep: progressOf(options, own),
  });
  const equations = isDone && canPolish ? equationsFor(form, options) : undefined;
  const found = equations ? polish(form, rough.y, equations, tolerance) : isDone && !canPolish && rough;
  const effort = {
    iterations: steps,
    innerSteps: equations?.innerSteps ?? 0,
    work: PRICE * (work + (equations?.work ?? 0)),
  };
  return { ...(found && !shouldStop() ? optimum(model, form, found.x, tolerance) : LIMIT), ...effort };
}
