import type { MarkedTable } from '../../../rules/marked.ts';
import { evenCosts } from '../../../solve/shift/model.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import { cellsWithStatus, roomOf, Status } from '../../../table/problem.ts';

/**
 * A rule's level is cut to the room that the public bounds leave. In linked tables of counts, that
 * is more than a cell's own bound: two cells of another table that must each hold 1 keep it at 2.
 * Published values play no part here, and `stated` levels are left as they are.
 */
export function withReachableLevels(table: MarkedTable, stated: ReadonlySet<number>): MarkedTable {
  const { problem, layout, others } = table;
  if (!problem.isCounts || (!layout.tables && others.length === 0)) return table;
  const lowerLevel = problem.lowerLevel.slice();
  const cost = evenCosts(problem.cellCount);
  using search = new ShiftSearch({ matrix: problem.equations, ...roomOf(problem), cost }, {});
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    if (!stated.has(cell)) lowerLevel[cell] = search.furthest(cell, -lowerLevel[cell])?.distance ?? lowerLevel[cell];
  }
  return { ...table, problem: { ...problem, lowerLevel } };
}
