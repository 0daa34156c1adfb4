// The data of an adjustment. models.ts states the optimisation problem that they define.

import { adjustmentBounds, keptCells } from '../../rules/standard.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import type { Bounds, ForbiddenInterval } from '../../solve/model/model.ts';
import type { Tuning } from '../../solve/model/outcome.ts';
import type { SolverName } from '../../solve/model/solvers.ts';
import { times } from '../../solve/sparse.ts';
import { cellsWithStatus, isListedEmpty, type Problem, Status } from '../../table/problem.ts';
import { solverFor } from './solver-choice.ts';
import { MAX_CHANGE_FACTOR, ZERO_COST_FRACTION } from './tuning.ts';

export const DISTANCES = ['l1', 'l2', 'mixed', 'linf'] as const;
export const DIRECTIONS = ['any', 'up', 'down'] as const;

/** A sensitive cell's direction, as the value of its binary variable. The opposite of d is 1 − d. */
export const DOWN = 0;
export const UP = 1;

export interface GoalOptions {
  readonly distance: (typeof DISTANCES)[number];
  readonly directions: (typeof DIRECTIONS)[number];
  readonly fixTotals: boolean;
  /** The weight of L1 in the mixed distance, from 0 to 1. */
  readonly omega?: number | undefined;
  readonly solver?: SolverName | 'auto' | undefined;
  readonly tuning?: Tuning | undefined;
}

/** What an adjustment asks of the changes z, which are counted in units of the last decimal. */
export interface Goal extends Pick<GoalOptions, 'distance' | 'fixTotals' | 'tuning'> {
  readonly problem: Problem;
  readonly allowedDirections: GoalOptions['directions'];
  /** A change costs its cell's weight times linear·|z| + squared·z². */
  readonly linear: number;
  readonly squared: number;
  readonly solver: SolverName;
  /** The equations that link the table's blocks, if the solver can use a block-angular structure. */
  readonly linking: Uint8Array | undefined;
  /** The equations A·z = b − A·value. The right-hand side is 0 where the table adds up. */
  readonly lattice: Lattice;
  /** The bounds on z. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The costs, with those of 0 raised a little, so that no cell moves for nothing. */
  readonly weight: Float64Array;
  /**
   * The forbidden interval of each sensitive cell, widest first. Throughout this folder, `s` is a place in this list,
   * and a list of directions is in the same order.
   */
  readonly forbidden: readonly ForbiddenInterval[];
  /** An artificial bound on every change. HiGHS does better when all variables are bounded, and a big M needs it. */
  readonly maxChange: number;
}

/**
 * The changes that leave a cell too near its true value. The levels are rounded up to integers. A cell must move by at least
 * one unit, unless one of its levels is negative, which shifts the interval away from 0.
 */
function forbiddenIntervalOf({ lowerLevel, upperLevel, slidingLevel }: Problem, variable: number): ForbiddenInterval {
  const [down, up] = [lowerLevel[variable], upperLevel[variable]];
  const least =
    down < 0 || up < 0 ? -Infinity : Math.max(1, down + up < slidingLevel[variable] ? slidingLevel[variable] / 2 : 0);
  // Adding 0 turns −0 into 0.
  return { variable, from: -Math.ceil(Math.max(least, down)) + 0, to: Math.ceil(Math.max(least, up)) + 0 };
}

function weightsOf(problem: Problem): Float64Array {
  const positive = problem.cost.filter((cost, cell) => cost > 0 && !isListedEmpty(problem, cell)).sort();
  const least = Math.min(positive[0] ?? 1, ZERO_COST_FRACTION * (positive[positive.length >> 1] ?? 1));
  return problem.cost.map((cost) => cost || least);
}

export function goalOf(problem: Problem, options: GoalOptions): Goal {
  const { value, equations } = problem;
  const { distance, fixTotals, tuning } = options;
  const forbidden = cellsWithStatus(problem, Status.sensitive)
    .map((cell) => forbiddenIntervalOf(problem, cell))
    .filter(({ from, to }) => from < to)
    .sort((a, b) => b.to - b.from - (a.to - a.from));
  const sums = times(equations, value);
  const residuals = equations.rhs.map((rhs, row) => (Math.abs(rhs - sums[row]) < 1e-9 ? 0 : rhs - sums[row]));
  const levels = forbidden.reduce((sum, { from, to }) => sum + Math.max(Math.abs(from), Math.abs(to)), 1);
  const maxChange = Math.ceil(
    MAX_CHANGE_FACTOR * residuals.reduce((sum, residual) => sum + Math.abs(residual), levels),
  );
  const kept = keptCells(problem, fixTotals);
  const linear = distance === 'l2' ? 0 : distance === 'mixed' ? (options.omega ?? 0.5) : 1;
  const { solver, linking } = solverFor(problem, options, linear === 1);
  return {
    problem,
    distance,
    fixTotals,
    tuning,
    allowedDirections: options.directions,
    solver,
    linking,
    linear,
    squared: (1 - linear) / 10 ** problem.decimals,
    lattice: new Lattice(equations, residuals, linking),
    lower: adjustmentBounds(problem).lower.map((bound, cell) =>
      kept[cell] ? 0 : Math.max(-maxChange, Math.ceil(bound - value[cell]) + 0),
    ),
    upper: problem.upper.map((bound, cell) => (kept[cell] ? 0 : Math.min(maxChange, Math.floor(bound - value[cell])))),
    weight: weightsOf(problem),
    forbidden,
    maxChange,
  };
}

export const sensitiveCellsOf = ({ forbidden }: Goal): Int32Array =>
  Int32Array.from(forbidden, ({ variable }) => variable);

/** The range of changes that protect a sensitive cell in one direction. If there are none, `low` is above `high`. */
export function safeChanges(goal: Goal, s: number, direction: number): [low: number, high: number] {
  const { lower, upper } = goal;
  const { variable: cell, from, to } = goal.forbidden[s];
  return direction === UP ? [Math.max(lower[cell], to), upper[cell]] : [lower[cell], Math.min(upper[cell], from)];
}

export function canGo(goal: Goal, s: number, direction: number): boolean {
  const [low, high] = safeChanges(goal, s, direction);
  return low <= high && goal.allowedDirections !== (direction === UP ? 'down' : 'up');
}

export const possibleDirections = (goal: Goal, s: number): number[] =>
  [DOWN, UP].filter((direction) => canGo(goal, s, direction));

/** The change nearest to 0 that protects a sensitive cell in one direction. */
export function leastSafeChange(goal: Goal, s: number, direction: number): number {
  const [low, high] = safeChanges(goal, s, direction);
  return Math.max(low, Math.min(high, 0));
}

/** The bounds on all the changes, once the directions are fixed. */
export function boundsFor(goal: Goal, directions: Uint8Array): Bounds {
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  for (const [s, { variable }] of goal.forbidden.entries())
    [lower[variable], upper[variable]] = safeChanges(goal, s, directions[s]);
  return { lower, upper };
}

/** Makes the artificial bounds infinite again, which suits an interior-point method better. */
export function withoutMaxChange({ maxChange }: Goal, { lower, upper }: Bounds): Bounds {
  const freed = (bound: number) => (Math.abs(bound) === maxChange ? bound * Infinity : bound);
  return { lower: lower.map(freed), upper: upper.map(freed) };
}

/** The same goal with the sum of changes as its distance, for the steps that need an LP. */
export const inL1 = (goal: Goal): Goal => ({ ...goal, distance: 'l1', linear: 1, squared: 0 });

/** What a change costs in a cell of weight 1. */
export const costOfChange = ({ linear, squared }: Goal, change: number): number =>
  (linear + squared * Math.abs(change)) * Math.abs(change);

/** For each sensitive cell, the least that its change can cost, whatever the other cells do. */
export function unavoidableCosts(goal: Goal): number[] {
  return goal.forbidden.map(({ variable }, s) => {
    const sizes = possibleDirections(goal, s).map((direction) => Math.abs(leastSafeChange(goal, s, direction)));
    return sizes.length === 0 ? 0 : goal.problem.cost[variable] * costOfChange(goal, Math.min(...sizes));
  });
}
