import type { MarkedTable } from '../../../rules/marked.ts';
import { evenCosts } from '../../../solve/shift/model.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import { cellsWithStatus, roomOf, Status } from '../../../table/problem.ts';

/**
 * Reduces each lower protection level to what the a priori bounds of all cells together allow. In linked tables of counts,
 * that can be less than the cell's own bound allows: if another table splits it into two non-empty cells, it is at least 2.
 * Published values play no part here, and the levels of the `stated` cells are left as they are. `isBounded` tells the
 * cells whose bounds may be tied to others'.
 */
export function withReachableLevels(
  table: MarkedTable,
  stated: ReadonlySet<number>,
  isBounded = (_cell: number) => table.problem.isCounts,
): MarkedTable {
  const { problem, layout, others } = table;
  if (!layout.tables && others.length === 0) return table;
  const cells = cellsWithStatus(problem, Status.sensitive).filter((cell) => isBounded(cell) && !stated.has(cell));
  if (cells.length === 0) return table;
  const lowerLevel = problem.lowerLevel.slice();
  const cost = evenCosts(problem.cellCount);
  using search = new ShiftSearch({ matrix: problem.equations, ...roomOf(problem), cost }, {});
  for (const cell of cells) lowerLevel[cell] = search.furthest(cell, -lowerLevel[cell])?.distance ?? lowerLevel[cell];
  return { ...table, problem: { ...problem, lowerLevel } };
}
