// The few of HiGHS's options that Cellward sets, under our own names.

import { NO_LIMIT } from './runtime.ts';

/** A setting holds until it is set again. */
export interface HighsSettings {
  readonly method?: 'choose' | 'simplex' | 'ipm';
  readonly simplex?: 'primal' | 'dual';
  readonly presolve?: boolean;
  readonly feasibilityTolerance?: number;
  readonly integerTolerance?: number;
  /** Branch-and-cut ends once the optimality gap is below either of these. */
  readonly absoluteGap?: number;
  readonly relativeGap?: number;
  readonly nodes?: number;
  /** Whether branch-and-cut looks for incumbents by solving smaller problems. Its bound rises sooner without. */
  readonly heuristics?: boolean;
  readonly pivots?: number;
  /** Only the quadratic solver needs these two: it cannot be interrupted, and it can cycle. */
  readonly seconds?: number;
  readonly quadraticSteps?: number;
}

const SIMPLEX_STRATEGIES = { dual: 1, primal: 4 };
const LONGEST_TIME_LIMIT = 1e9;

export function highsOptions(settings: HighsSettings): Record<string, string | number | boolean> {
  const { simplex, presolve, pivots, seconds, heuristics } = settings;
  const options = {
    solver: settings.method,
    simplex_strategy: simplex && SIMPLEX_STRATEGIES[simplex],
    presolve: presolve === undefined ? undefined : presolve ? 'choose' : 'off',
    primal_feasibility_tolerance: settings.feasibilityTolerance,
    mip_feasibility_tolerance: settings.integerTolerance,
    mip_abs_gap: settings.absoluteGap,
    mip_rel_gap: settings.relativeGap,
    mip_max_nodes: settings.nodes,
    mip_heuristic_run_rins: heuristics,
    mip_heuristic_run_rens: heuristics,
    mip_heuristic_run_root_reduced_cost: heuristics,
    mip_heuristic_run_feasibility_jump: heuristics,
    simplex_iteration_limit: pivots && Math.min(pivots, NO_LIMIT),
    time_limit: seconds && Math.min(seconds, LONGEST_TIME_LIMIT),
    qp_iteration_limit: settings.quadraticSteps,
  };
  return Object.fromEntries(
    Object.entries(options).filter((pair): pair is [string, string | number | boolean] => pair[1] !== undefined),
  );
}
