import { adjustmentBounds, keptCells } from '../../rules/standard.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import type { Windows } from '../../solve/integer/search.ts';
import type { ForbiddenInterval, Model } from '../../solve/model/model.ts';
import type { Tuning } from '../../solve/model/outcome.ts';
import type { SolverName } from '../../solve/model/solvers.ts';
import { selectRows, times } from '../../solve/sparse.ts';
import { cellsWithStatus, isListedEmpty, type Problem, Status } from '../../table/problem.ts';
import { solverFor } from './solver-choice.ts';

export const DISTANCES = ['l1', 'l2', 'mixed', 'linf'] as const;
export const DIRECTIONS = ['any', 'up', 'down'] as const;

export interface GoalOptions {
  readonly distance: (typeof DISTANCES)[number];
  readonly directions: (typeof DIRECTIONS)[number];
  readonly fixTotals: boolean;
  /** The share of L1 in the mixed distance. */
  readonly omega?: number | undefined;
  readonly solver?: SolverName | 'auto' | undefined;
  readonly tuning?: Tuning | undefined;
}

/** What an adjustment asks of the changes z, in whole units. A sensitive cell's side is 1 for up and 0 for down. */
export interface Goal extends GoalOptions {
  readonly problem: Problem;
  /** A change costs its cell's weight times linear·|z| + squared·z². */
  readonly linear: number;
  readonly squared: number;
  readonly solver: SolverName;
  /** The equations that link the table's blocks, if the solver can use that. */
  readonly linking: Uint8Array | undefined;
  /** The equations, with what the values lack to meet them on the right. */
  readonly lattice: Lattice;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The costs, with those of 0 raised a little, so that no cell moves for nothing. */
  readonly weight: Float64Array;
  /** One for each sensitive cell, widest first. */
  readonly gaps: readonly ForbiddenInterval[];
  /** No cell is moved further. Solvers do better with every variable in a box. */
  readonly reach: number;
}

/** Levels are raised to whole units. Unless one is negative, and so shifts the gap, a cell must move by at least one. */
function gapOf({ lowerLevel, upperLevel, slidingLevel }: Problem, variable: number): ForbiddenInterval {
  const [down, up] = [lowerLevel[variable], upperLevel[variable]];
  const least =
    down < 0 || up < 0 ? -Infinity : Math.max(1, down + up < slidingLevel[variable] ? slidingLevel[variable] / 2 : 0);
  return { variable, from: -Math.ceil(Math.max(least, down)) + 0, to: Math.ceil(Math.max(least, up)) + 0 };
}

export function goalOf(problem: Problem, options: GoalOptions): Goal {
  const { value, cost, equations } = problem;
  const gaps = cellsWithStatus(problem, Status.sensitive)
    .map((cell) => gapOf(problem, cell))
    .filter(({ from, to }) => from < to)
    .sort((a, b) => b.to - b.from - (a.to - a.from));
  const sums = times(equations, value);
  const lack = equations.rhs.map((rhs, row) => (Math.abs(rhs - sums[row]) < 1e-9 ? 0 : rhs - sums[row]));
  const moves = gaps.reduce((sum, { from, to }) => sum + Math.max(Math.abs(from), Math.abs(to)), 1);
  const reach = Math.ceil(100 * lack.reduce((sum, own) => sum + Math.abs(own), moves));
  const kept = keptCells(problem, options.fixTotals);
  const positive = cost.filter((own, cell) => own > 0 && !isListedEmpty(problem, cell)).sort();
  const least = Math.min(positive[0] ?? 1, 1e-5 * (positive[positive.length >> 1] ?? 1));
  const linear = options.distance === 'l2' ? 0 : options.distance === 'mixed' ? (options.omega ?? 0.5) : 1;
  const { solver, linking } = solverFor(problem, options, linear === 1);
  return {
    ...options,
    problem,
    solver,
    linking,
    linear,
    squared: (1 - linear) / 10 ** problem.decimals,
    lattice: new Lattice(equations, lack, linking),
    lower: adjustmentBounds(problem).lower.map((bound, cell) =>
      kept[cell] ? 0 : Math.max(-reach, Math.ceil(bound - value[cell]) + 0),
    ),
    upper: problem.upper.map((bound, cell) => (kept[cell] ? 0 : Math.min(reach, Math.floor(bound - value[cell])))),
    weight: cost.map((own) => own || least),
    gaps,
    reach,
  };
}

/** The changes that a sensitive cell may have on one side. Empty, with the first above the second, if it has none. */
export function changesOnSide({ gaps, lower, upper }: Goal, gap: number, side: number): [number, number] {
  const { variable: cell, from, to } = gaps[gap];
  return side ? [Math.max(lower[cell], to), upper[cell]] : [lower[cell], Math.min(upper[cell], from)];
}

export function canGo(goal: Goal, gap: number, side: number): boolean {
  const [low, high] = changesOnSide(goal, gap, side);
  return low <= high && goal.directions !== (side ? 'down' : 'up');
}

/** The smallest change on one side. */
export function leastMove(goal: Goal, gap: number, side: number): number {
  const [low, high] = changesOnSide(goal, gap, side);
  return Math.max(low, Math.min(high, 0));
}

export function boundsFor(goal: Goal, sides: Uint8Array): Windows {
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  for (const [gap, { variable }] of goal.gaps.entries())
    [lower[variable], upper[variable]] = changesOnSide(goal, gap, sides[gap]);
  return { lower, upper };
}

/** An interior-point method does better without the box of `reach`. */
export function unboxed({ reach }: Goal, { lower, upper }: Windows): Windows {
  const freed = (bound: number) => (Math.abs(bound) === reach ? bound * Infinity : bound);
  return { lower: lower.map(freed), upper: upper.map(freed) };
}

/** The same goal with the sum of changes as its distance, for the steps that need an LP. */
export const inL1 = (goal: Goal): Goal => ({ ...goal, distance: 'l1', linear: 1, squared: 0 });

export const priceOf = ({ linear, squared }: Goal, change: number): number =>
  (linear + squared * Math.abs(change)) * Math.abs(change);

/**
 * The model without its gaps, on the equations that the others do not imply. Castro, "Minimum-distance controlled
 * perturbation methods for large-scale tabular data protection": L∞ adds the largest change of a sensitive cell to that of any other.
 */
export function modelOf(goal: Goal, weight = goal.weight): Model {
  const { lattice, lower, upper, problem } = goal;
  const rows = lattice.neededRows;
  const rhs = Float64Array.from(rows, (row) => lattice.rhs[row]);
  const cost = new Float64Array(weight.length);
  const linking = goal.linking && Uint8Array.from(rows, (row) => goal.linking?.[row] ?? 0);
  const model = { matrix: selectRows(lattice.matrix, rows), rowLower: rhs, rowUpper: rhs, lower, upper, cost, linking };
  const weighted = (factor: number) => (factor > 0 ? weight.map((own) => factor * own) : undefined);
  if (goal.distance !== 'linf')
    return { ...model, absolute: weighted(goal.linear), quadratic: weighted(2 * goal.squared) };
  const maxima = [true, false].map((isSensitive) => {
    const indices = Int32Array.from(weight.keys()).filter(
      (cell) => (problem.status[cell] === Status.sensitive) === isSensitive && lower[cell] < upper[cell],
    );
    return { indices, values: Float64Array.from(indices, (cell) => weight[cell]) };
  });
  return { ...model, absolute: cost, maxima };
}

/** What each sensitive cell's own move costs at the least, however the rest is arranged. */
export function ownCosts(goal: Goal): number[] {
  return goal.gaps.map(({ variable }, gap) => {
    const moves = [0, 1].filter((side) => canGo(goal, gap, side)).map((side) => Math.abs(leastMove(goal, gap, side)));
    return moves.length === 0 ? 0 : goal.problem.cost[variable] * priceOf(goal, Math.min(...moves));
  });
}

/** With a gap for each cell that may go either way. */
export function wholeModel(problem: Problem, options: GoalOptions): Model {
  const goal = goalOf(problem, { ...options, solver: 'highs' });
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  const gaps = goal.gaps.filter(({ variable }, gap) => {
    const [down, up] = [0, 1].map((side) => canGo(goal, gap, side));
    if (!down || !up)
      [lower[variable], upper[variable]] = changesOnSide(goal, gap, Number(!down && options.directions !== 'down'));
    return down && up;
  });
  return { ...modelOf(goal), lower, upper, forbiddenIntervals: gaps };
}

/** The goal with its weights within a factor of that of the cell whose own move costs most. Undefined if they are already. */
export function evened(goal: Goal, spread: number): Goal | undefined {
  const costs = ownCosts(goal);
  const dearest = costs.reduce((best, cost, gap) => (cost > costs[best] ? gap : best), 0);
  const middle = goal.weight[goal.gaps[dearest]?.variable ?? 0];
  const weight = goal.weight.map((own) => Math.max(middle / spread, Math.min(middle * spread, own)));
  return weight.some((own, cell) => own !== goal.weight[cell]) ? { ...goal, weight } : undefined;
}
