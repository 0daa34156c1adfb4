import { Status } from '../table/problem.ts';
import type { MarkedTable } from './marked.ts';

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
  const cells: number[] = [];
  for (const { firstCell } of measuresIn(joint))
    for (let cell = firstCell; cell < firstCell + joint.layout.keys.length; cell++)
      if (joint.problem.status[cell] === Status.sensitive) cells.push(cell);
  return cells;
}

/** The table for a reader of this pattern, who has a bound on each count that lies behind a published amount. */
export function withCountsBounded(table: MarkedTable, hidden: Uint8Array): MarkedTable {
  const { countBounds, problem } = table;
  if (!countBounds) return table;
  const lower = problem.lower.slice();
  for (const { count, otherwise } of countBounds) lower[count] = otherwise;
  for (const { amount, count, least } of countBounds) if (!hidden[amount]) lower[count] = Math.max(lower[count], least);
  return { ...table, problem: { ...problem, lower } };
}
