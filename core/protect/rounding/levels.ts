// Whether a rounding leaves the sensitive cells their levels, and which way they must go if it is to.
import type { MarkedTable } from '../../rules/marked.ts';
import { unpublishedCells } from '../../rules/marked.ts';
import { evenCosts } from '../../solve/shift/model.ts';
import { type SearchOptions, ShiftSearch } from '../../solve/shift/search.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, roomOf, Status } from '../../table/problem.ts';
import { mostOf } from '../intervals/widths.ts';

/** The one multiple of the base, counted in bases, that each of some cells must be rounded to. */
export type Directions = ReadonlyMap<number, number>;

/**
 * A reader knows that a value lies less than a base from what is shown. So a cell keeps its levels only if it is rounded
 * to a multiple that close to both ends of its protection interval. `hopeless` counts the cells that have none.
 */
export function directionsFor(table: MarkedTable, base: number): { directions: Directions; hopeless: number } {
  const { value, lowerLevel, upperLevel } = table.problem;
  const unpublished = unpublishedCells(table);
  const directions = new Map<number, number>();
  let hopeless = 0;
  for (const cell of cellsWithStatus(table.problem, Status.sensitive)) {
    if (unpublished[cell]) continue;
    const multiples = new Set([Math.floor(value[cell] / base), Math.ceil(value[cell] / base)]);
    const fitting = [...multiples].filter(
      (multiple) =>
        (multiple - 1) * base + 1 <= value[cell] - lowerLevel[cell] &&
        (multiple + 1) * base - 1 >= value[cell] + upperLevel[cell],
    );
    if (fitting.length === 0) hopeless++;
    else if (fitting.length < multiples.size) directions.set(cell, fitting[0]);
  }
  return { directions, hopeless };
}

/** Witnesses for the levels within the problem's bounds, and the cells for which there are none. */
export function witnessesWithin(problem: Problem, options: SearchOptions) {
  const { cellCount, equations, lowerLevel, upperLevel, slidingLevel } = problem;
  const room = roomOf(problem);
  using search = new ShiftSearch({ matrix: equations, ...room, cost: evenCosts(cellCount) }, options);
  for (const cell of cellsWithStatus(problem, Status.fixed)) search.setOpen(cell, false);
  const witnesses: SparseVector[] = [];
  const [above, below] = [new Float64Array(cellCount), new Float64Array(cellCount)];

  function move(cell: number, amount: number): void {
    const shift = search.furthest(cell, amount, (amount > 0 ? above : below)[cell])?.shift;
    if (!shift) return;
    witnesses.push(shift);
    for (const sign of [1, -1]) {
      const most = mostOf(shift, sign, room);
      for (const [i, other] of shift.indices.entries()) {
        const reached = sign * shift.values[i] > 0 ? above : below;
        reached[other] = Math.max(reached[other], most * Math.abs(shift.values[i]));
      }
    }
  }
  const meets = (distance: number, level: number) => distance >= level * (1 - 1e-10);
  const slides = (cell: number) =>
    meets(above[cell] + below[cell], slidingLevel[cell]) && meets(Math.max(above[cell], below[cell]), 1);
  const short = cellsWithStatus(problem, Status.sensitive).filter((cell) => {
    move(cell, upperLevel[cell]);
    move(cell, -lowerLevel[cell]);
    for (const sign of [1, -1]) if (!slides(cell)) move(cell, sign * Math.max(1, slidingLevel[cell]));
    return !(meets(above[cell], upperLevel[cell]) && meets(below[cell], lowerLevel[cell]) && slides(cell));
  });
  return { witnesses, short };
}
