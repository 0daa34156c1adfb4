// The solvers, each with the features that it accepts. A model with any other feature is bridged.

import type { Highs } from '../highs/runtime.ts';
import { solveByAdmm, solveByInteriorPoint } from '../interior/solve.ts';
import { type Bridged, bridged, recovered } from './bridges.ts';
import type { Conflict } from './certificate.ts';
import { type Feature, featuresOf, type Model, objectiveOf } from './model.ts';
import type { Outcome, SolveOptions } from './outcome.ts';
import { Session } from './session.ts';

export interface Solver {
  readonly accepts: readonly Feature[];
  solve(model: Model, options: SolveOptions & { highs: Highs }): Outcome;
}

export const SOLVERS = {
  highs: {
    accepts: ['quadratic', 'integer'],
    solve(model, { highs, shouldStop, seconds }) {
      using session = new Session(highs, model, shouldStop);
      return { ...session.solve({ seconds }), iterations: session.iterations, work: session.work };
    },
  },
  ipm: { accepts: ['quadratic'], solve: solveByInteriorPoint },
  admm: { accepts: ['quadratic', 'absolute'], solve: solveByAdmm },
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof SOLVERS;
export const SOLVER_CHOICES = ['auto', 'highs', 'ipm', 'admm'] as const satisfies ('auto' | SolverName)[];

/** The class of the model, if it is one that this solver cannot handle even with bridges. */
export function unsupported(model: Model, name: SolverName): 'integer' | 'integer-quadratic' | undefined {
  const features = featuresOf(model);
  if (!features.includes('integer') && !features.includes('forbiddenIntervals')) return undefined;
  if (!(SOLVERS[name] as Solver).accepts.includes('integer')) return 'integer';
  return features.includes('quadratic') ? 'integer-quadratic' : undefined;
}

/** The solver must support the model. If the ADMM is slow, the interior-point method takes over. */
export function solveModel(model: Model, name: SolverName, options: SolveOptions & { highs: Highs }): Outcome {
  const { accepts, solve }: Solver = SOLVERS[name];
  const bridge = featuresOf(model).every((feature) => accepts.includes(feature)) ? undefined : bridged(model);
  const outcome = solve(bridge?.model ?? model, options);
  if (name === 'admm' && outcome.status === 'limit' && !options.shouldStop?.()) {
    const next = solveModel(model, 'ipm', options);
    const both = (key: 'iterations' | 'work') => (outcome[key] ?? 0) + (next[key] ?? 0);
    return { ...next, iterations: both('iterations'), work: both('work') };
  }
  if (!bridge) return outcome;
  const point = outcome.point && recovered(bridge, outcome.point.x);
  return {
    ...outcome,
    point: point && { ...point, objective: objectiveOf(model, point.x) },
    conflict: outcome.conflict && conflictIn(model, bridge, outcome.conflict),
  };
}

/** A bridged model's conflict, in the original's rows and variables. */
function conflictIn(original: Model, { originals, negativeOf }: Bridged, { rows, variables }: Conflict): Conflict {
  const originalOf = new Map(negativeOf.entries().map(([j, negative]) => [negative, j]));
  return {
    rows: rows.filter((row) => row < original.matrix.rowCount),
    variables: [...new Set(variables.map((j) => originalOf.get(j) ?? j))].filter((j) => originals.placeOf(j) >= 0),
  };
}
