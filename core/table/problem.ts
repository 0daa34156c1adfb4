import type { Equations } from './equations.ts';

export const Status = {
  /** May be published, or hidden to protect others. */
  safe: 0,
  /** Must be protected. The literature also calls it primary. */
  sensitive: 1,
  /** Hidden whatever the method decides. */
  hidden: 2,
  /** Must be published as it is. */
  fixed: 3,
  /** In no table that is being published, so hidden at no cost. It is there only because equations need it. */
  unlisted: 4,
} as const;
export type Status = (typeof Status)[keyof typeof Status];

/**
 * Any table, as cells and linear equations: the true values x satisfy A·x = b and lower ≤ x ≤ upper.
 * Values, bounds and levels are in units of the last decimal, so the values are integers. Every array has one entry a cell.
 */
export interface Problem {
  readonly cellCount: number;
  readonly decimals: number;
  /** Whether readers know that the values are counts, weighted or not. */
  readonly isCounts: boolean;
  /** In a problem of several measures, those two are the first one's. These give them for each cell. */
  readonly byCell?: { readonly decimals: Uint8Array; readonly isCount: Uint8Array } | undefined;
  readonly value: Float64Array;
  /** The information loss from hiding the cell, in the measure that the user chose. */
  readonly cost: Float64Array;
  readonly status: Uint8Array;
  /** The a priori bounds, which every reader knows. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Protection levels: how far a sensitive cell's feasibility interval must reach below and above it, and its least width. */
  readonly lowerLevel: Float64Array;
  readonly upperLevel: Float64Array;
  readonly slidingLevel: Float64Array;
  readonly equations: Equations;
}

export const holdsCount = ({ isCounts, byCell }: Problem, cell: number): boolean =>
  byCell ? byCell.isCount[cell] === 1 : isCounts;

export const decimalsAt = ({ decimals, byCell }: Problem, cell: number): number => byCell?.decimals[cell] ?? decimals;

/** How far each cell can move within its a priori bounds. */
export interface Room {
  readonly above: Float64Array;
  readonly below: Float64Array;
}

export function roomOf({ value, lower, upper }: Problem): Room {
  return {
    above: upper.map((bound, cell) => bound - value[cell]),
    below: lower.map((bound, cell) => value[cell] - bound),
  };
}

/** What is published of each hidden cell under interval protection, in units. Infinite where nothing is. */
export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The problem of a reader who also knows these ranges. */
export function narrowed(problem: Problem, ranges: Ranges | undefined): Problem {
  if (!ranges) return problem;
  return {
    ...problem,
    lower: problem.lower.map((bound, cell) => Math.max(bound, ranges.lower[cell])),
    upper: problem.upper.map((bound, cell) => Math.min(bound, ranges.upper[cell])),
  };
}

export function cellsWithStatus(problem: Problem, status: Status): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < problem.cellCount; cell++) if (problem.status[cell] === status) cells.push(cell);
  return cells;
}

/** The cells hidden before any method runs: 1 where hidden. */
export function hiddenFromTheStart(problem: Problem): Uint8Array {
  return problem.status.map((status) => Number(status !== Status.safe && status !== Status.fixed));
}

/** The number and cost of a pattern's secondary cells. */
export function secondaryLoss(problem: Problem, hidden: Uint8Array): { secondary: number; loss: number } {
  let secondary = 0;
  let loss = 0;
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const status = problem.status[cell];
    if (!hidden[cell] || status === Status.sensitive || status === Status.unlisted) continue;
    secondary++;
    loss += problem.cost[cell];
  }
  return { secondary, loss: Number(loss.toPrecision(14)) };
}

/** The arrays that hold one number for each cell. */
export const CELL_FIGURES = ['value', 'cost', 'lower', 'upper', 'lowerLevel', 'upperLevel', 'slidingLevel'] as const;

/** A copy with other equations, and as many cells as those have columns. The figures of any new cells are 0. */
export function resized(problem: Problem, equations: Equations): Problem {
  const cellCount = equations.columnCount;
  const copy = { ...problem, cellCount, equations, status: new Uint8Array(cellCount) };
  for (const figure of CELL_FIGURES) copy[figure] = new Float64Array(cellCount);
  for (const array of [...CELL_FIGURES, 'status'] as const) copy[array].set(problem[array].subarray(0, cellCount));
  return copy;
}

/** Whether a cell is listed only to say that it is empty, as in a JJ problem. It stays 0 even in a relaxed adjustment. */
export const isListedEmpty = ({ status, value }: Problem, cell: number): boolean =>
  status[cell] === Status.fixed && value[cell] === 0;
