// The measures of a table that has several. They share one layout, and each has its own cells in the joint problem.

import type { Problem } from '../table/problem.ts';
import { resized, Status } from '../table/problem.ts';
import type { CountBound, MarkedTable } from './marked.ts';

/** The name under which the number of contributors is published beside the measures. */
export const HOLDINGS = 'holdings';

export interface MeasureOfTable {
  /** Its own values, costs, rules and contributions. Only the cells that have positions are its own. */
  readonly table: MarkedTable;
  /** The number of its first cell in the joint problem. */
  readonly firstCell: number;
}

/** The measures that are to be published, in their order. A table of one measure is its own only one. */
export function measuresIn(joint: MarkedTable): MeasureOfTable[] {
  return [{ table: joint, firstCell: 0 }, ...joint.others.filter(({ isMeasure }) => isMeasure)];
}

/** The measure whose table holds a cell of the joint problem, unless that is a cell of some other table. */
export function measureAt(joint: MarkedTable, cell: number): MeasureOfTable | undefined {
  return measuresIn(joint).find(({ firstCell }) => cell >= firstCell && cell < firstCell + joint.layout.keys.length);
}

/** The sensitive cells of all the measures, without those of earlier releases and unpublished tables. */
export function sensitiveInMeasures(joint: MarkedTable): number[] {
  return measuresIn(joint).flatMap(({ firstCell }) =>
    Array.from(joint.layout.keys, (_, cell) => firstCell + cell).filter(
      (cell) => joint.problem.status[cell] === Status.sensitive,
    ),
  );
}

/** Raises a count's lower bound, in place. Its level is reduced to the room that is left, as any level is. */
export function raiseCountBound({ value, lower, lowerLevel }: Problem, { count, least }: CountBound): void {
  lower[count] = Math.max(lower[count], Math.min(value[count], least));
  lowerLevel[count] = Math.min(lowerLevel[count], value[count] - lower[count]);
}

/** The table for a reader of this pattern. It differs only if the pattern was meant to be shared, and is not. */
export function withCountsBounded(table: MarkedTable, hidden: Uint8Array): MarkedTable {
  const bounds = table.countBounds?.filter(({ amount, count }) => !hidden[amount] && hidden[count]) ?? [];
  if (bounds.length === 0) return table;
  const problem = resized(table.problem, table.problem.equations);
  for (const bound of bounds) raiseCountBound(problem, bound);
  return { ...table, problem };
}
