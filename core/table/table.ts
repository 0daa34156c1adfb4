import type { Message } from '../messages/message.ts';
import type { Noted } from '../messages/noted.ts';
import type { RecordFigures } from './contributors.ts';
import type { Layout } from './layout.ts';
import { cellsWithStatus, isListedEmpty, type Problem, Status } from './problem.ts';

/** How many numbers each cell has in each array of `Contributions`, by the depth of its top list. */
export const CONTRIBUTION_WIDTHS = {
  count: () => 1,
  weightSum: () => 1,
  total: () => 1,
  totalSize: () => 1,
  largest: (depth: number) => depth,
  weights: (depth: number) => depth,
  requested: () => 2,
  leaderValue: () => 1,
};

/** Who makes up each cell. Sizes are absolute amounts, in units. Sums are weighted. */
export interface Contributions {
  readonly count: Float64Array;
  readonly totalSize: Float64Array;
  /** Each cell's `depth` largest contributions, largest first, padded with zeros. */
  readonly largest: Float64Array;
  readonly depth: number;
  /** A number for the cell's only contributor; −1 if it has several. */
  readonly sole: Int32Array;
  /** The number of its largest contributor, and what they add to its value. A ready-made table may not say. */
  readonly leader?: Int32Array | undefined;
  readonly leaderValue?: Float64Array | undefined;
  /** With sample weights: their sum, and the weight of each of the largest. */
  readonly weightSum?: Float64Array | undefined;
  readonly weights?: Float64Array | undefined;
  /** With a shadow variable: its signed total, and the decimals of its units, in which the sizes then are. */
  readonly total?: Float64Array | undefined;
  readonly shadowDecimals?: number | undefined;
  /** For each cell and each of the two request codes, the largest contribution that has it; −1 if none. */
  readonly requested?: Float64Array | undefined;
  /** τ-Argus's convention: sizes are set against the signed total, not against their own sum. */
  readonly isSigned?: boolean | undefined;
  /** A ready-made table without counts: they are the least that its largest contributions allow. */
  readonly lacksCounts?: boolean | undefined;
  /** Present if a contributor has several records: no top list can then tell what cells hold together. */
  readonly shares?: Shares | undefined;
  /** The same with each record as a contributor, where both are wanted. */
  readonly perRecord?: Contributions | undefined;
}

/** The records of each innermost cell: entries `starts[cell]` to `starts[cell + 1] - 1`. Totals have none. */
export interface Shares {
  readonly starts: Int32Array;
  readonly records: Int32Array;
  readonly figures: RecordFigures;
}

/** The user's own decision about one cell. Levels are in units. */
export interface CellOverride {
  readonly cell: number;
  readonly status?: 'safe' | 'sensitive' | 'publish' | 'hide' | undefined;
  readonly cost?: number | undefined;
  readonly lowerLevel?: number | undefined;
  readonly upperLevel?: number | undefined;
}

/**
 * A problem, with where its cells lie and, where known, who contributes to them. The layout's cells
 * come first; any after them link it to other tables, and have no position and no contributions.
 * Its notes say what the user should know about how it was made, and never hold a cell's value.
 */
export interface Table extends Noted {
  readonly problem: Problem;
  readonly layout: Layout;
  readonly contributions?: Contributions | undefined;
  /** What is summed; absent in a table of counts and in a JJ problem. */
  readonly response?: string;
  /** The statuses and levels that a ready-made table gives its own cells. */
  readonly stated?: readonly CellOverride[] | undefined;
  /** What is wrong with a JJ problem for any method but adjustment: it does not add up, or has a negative level. */
  readonly flaw?: string | undefined;
  /** The same flaw as a message. */
  readonly flawMessage?: Message | undefined;
}

export interface CellContributions {
  readonly value: number;
  readonly count: number;
  readonly weightSum: number;
  /** What the largest contributions are set against. */
  readonly totalSize: number;
  readonly hasShadow: boolean;
  readonly largest: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly requested: Float64Array | undefined;
  readonly perRecord: CellContributions | undefined;
}

export function contributionsTo(problem: Problem, all: Contributions, cell: number): CellContributions {
  const { count, depth, total } = all;
  return {
    value: problem.value[cell],
    count: count[cell],
    weightSum: (all.weightSum ?? count)[cell],
    totalSize: (all.isSigned ? (total ?? problem.value) : all.totalSize)[cell],
    hasShadow: total !== undefined,
    largest: all.largest.subarray(cell * depth, (cell + 1) * depth),
    weights: all.weights?.subarray(cell * depth, (cell + 1) * depth),
    requested: all.requested?.subarray(2 * cell, 2 * cell + 2),
    perRecord: all.perRecord && contributionsTo(problem, all.perRecord, cell),
  };
}

/** The sensitive cells that have a position: not those of another table. */
export function ownSensitiveCells({ problem, layout }: Table): number[] {
  return cellsWithStatus(problem, Status.sensitive).filter((cell) => cell < layout.keys.length);
}

/** Only a JJ problem lists its empty cells: they are fixed at zero. */
export function isEmptyCell({ problem, contributions }: Table, cell: number): boolean {
  return !contributions && isListedEmpty(problem, cell);
}
