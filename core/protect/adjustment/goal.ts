import { adjustmentBounds, isFrozen, keptCells } from '../../rules/standard.ts';
import type { Gap, Model } from '../../solve/model/model.ts';
import { selectRows, times } from '../../solve/sparse.ts';
import { Lattice } from '../../solve/whole/lattice.ts';
import { cellsWithStatus, type Problem, Status } from '../../table/problem.ts';

export const DISTANCES = ['l1', 'linf'] as const;
export const DIRECTIONS = ['any', 'up', 'down'] as const;

export interface GoalOptions {
  readonly distance: (typeof DISTANCES)[number];
  readonly directions: (typeof DIRECTIONS)[number];
  readonly fixTotals: boolean;
}

/** What an adjustment asks of the changes z, in whole units. A sensitive cell's side is 1 for up and 0 for down. */
export interface Goal extends GoalOptions {
  readonly problem: Problem;
  /** The equations, with what the values lack to meet them on the right. */
  readonly lattice: Lattice;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The costs, with those of 0 raised a little, so that no cell moves for nothing. */
  readonly weight: Float64Array;
  /** One for each sensitive cell, widest first. */
  readonly gaps: readonly Gap[];
  /** No cell is moved further. Solvers do better with every variable in a box. */
  readonly reach: number;
}

/** Levels are raised to whole units. Unless one is negative, and so shifts the gap, a cell must move by at least one. */
function gapOf({ lowerLevel, upperLevel, slidingLevel }: Problem, variable: number): Gap {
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
  const positive = cost.filter((own, cell) => own > 0 && !isFrozen(problem, cell)).sort();
  const least = Math.min(positive[0] ?? 1, 1e-5 * (positive[positive.length >> 1] ?? 1));
  return {
    ...options,
    problem,
    lattice: new Lattice(equations, lack),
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
export function rangeOf({ gaps, lower, upper }: Goal, gap: number, side: number): [number, number] {
  const { variable: cell, from, to } = gaps[gap];
  return side ? [Math.max(lower[cell], to), upper[cell]] : [lower[cell], Math.min(upper[cell], from)];
}

export function canGo(goal: Goal, gap: number, side: number): boolean {
  const [low, high] = rangeOf(goal, gap, side);
  return low <= high && goal.directions !== (side ? 'down' : 'up');
}

/** The smallest change on one side. */
export function leastMove(goal: Goal, gap: number, side: number): number {
  const [low, high] = rangeOf(goal, gap, side);
  return Math.max(low, Math.min(high, 0));
}

export function boundsFor(goal: Goal, sides: Uint8Array): { lower: Float64Array; upper: Float64Array } {
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  for (const [gap, { variable }] of goal.gaps.entries())
    [lower[variable], upper[variable]] = rangeOf(goal, gap, sides[gap]);
  return { lower, upper };
}

/**
 * The model without its gaps, on the equations that the others do not imply. Castro, "Minimum-distance controlled
 * perturbation methods for large-scale tabular data protection": L∞ adds the largest change of a sensitive cell to that of any other.
 */
export function modelOf(goal: Goal, weight = goal.weight): Model {
  const { lattice, lower, upper, problem } = goal;
  const rows = lattice.neededRows;
  const rhs = Float64Array.from(rows, (row) => lattice.rhs[row]);
  const cost = new Float64Array(weight.length);
  const model = { matrix: selectRows(lattice.matrix, rows), rowLower: rhs, rowUpper: rhs, lower, upper, cost };
  if (goal.distance === 'l1') return { ...model, absolute: weight };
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
    return moves.length === 0 ? 0 : goal.problem.cost[variable] * Math.min(...moves);
  });
}
