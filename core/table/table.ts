import type { Layout } from './layout.ts';
import { cellsWithStatus, type Problem, Status } from './problem.ts';

/** Who makes up each cell. Sizes are absolute amounts, in units. */
export interface Contributions {
  readonly count: Float64Array;
  readonly totalSize: Float64Array;
  /** Each cell's `depth` largest contributions, largest first, padded with zeros. */
  readonly largest: Float64Array;
  readonly depth: number;
  /** A number for the cell's only contributor; −1 if it has several. */
  readonly sole: Int32Array;
  /** Present if a contributor has several records: no top list can then tell what cells hold together. */
  readonly shares?: Shares | undefined;
}

/** The records of each innermost cell: entries `starts[cell]` to `starts[cell + 1] - 1`. Totals have none. */
export interface Shares {
  readonly starts: Int32Array;
  readonly contributor: Int32Array;
  readonly amount: Float64Array;
}

/**
 * A problem, with where its cells lie and, where known, who contributes to them. The layout's cells
 * come first; any after them link it to other tables, and have no position and no contributions.
 */
export interface Table {
  readonly problem: Problem;
  readonly layout: Layout;
  readonly contributions?: Contributions;
  /** What is summed; absent in a table of counts and in a JJ problem. */
  readonly response?: string;
  /** What the user should know about how the table was made. Never holds a value. */
  readonly notes: readonly string[];
}

export interface CellContributions {
  readonly value: number;
  readonly count: number;
  readonly totalSize: number;
  readonly largest: Float64Array;
}

export function contributionsTo(
  problem: Problem,
  { count, totalSize, largest, depth }: Contributions,
  cell: number,
): CellContributions {
  return {
    value: problem.value[cell],
    count: count[cell],
    totalSize: totalSize[cell],
    largest: largest.subarray(cell * depth, (cell + 1) * depth),
  };
}

/** The sensitive cells that have a position: not those of an earlier release. */
export function ownSensitiveCells({ problem, layout }: Table): number[] {
  return cellsWithStatus(problem, Status.sensitive).filter((cell) => cell < layout.keys.length);
}

/** Only a JJ problem lists its empty cells: they are fixed at zero. */
export function isEmptyCell({ problem, contributions }: Table, cell: number): boolean {
  return !contributions && problem.status[cell] === Status.fixed && problem.value[cell] === 0;
}
