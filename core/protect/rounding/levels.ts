// The protection levels under rounding: which way each sensitive cell must be rounded, and whether its levels then hold.

import type { MarkedTable } from '../../rules/marked.ts';
import { unpublishedCells } from '../../rules/marked.ts';
import { evenCosts } from '../../solve/shift/model.ts';
import { type SearchOptions, ShiftSearch } from '../../solve/shift/search.ts';
import { Walk } from '../../solve/shift/walk.ts';
import { type SparseVector, transpose } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, roomOf, Status } from '../../table/problem.ts';
import { mostOf } from '../intervals/widths.ts';
import { WALK_WORK } from './tuning.ts';

/** For each cell that keeps its levels in only one direction: the multiple that it must be rounded to, counted in bases. */
export type Directions = ReadonlyMap<number, number>;

/**
 * A reader knows that a value lies less than a base from what is shown. So a cell keeps its levels only if it is rounded
 * to a multiple that close to both ends of its protection interval. `unprotectable` counts the cells with no such multiple.
 */
export function directionsFor(table: MarkedTable, base: number): { directions: Directions; unprotectable: number } {
  const { value, lowerLevel, upperLevel } = table.problem;
  const unpublished = unpublishedCells(table);
  const directions = new Map<number, number>();
  let unprotectable = 0;
  for (const cell of cellsWithStatus(table.problem, Status.sensitive)) {
    if (unpublished[cell]) continue;
    const multiples = new Set([Math.floor(value[cell] / base), Math.ceil(value[cell] / base)]);
    const fitting = [...multiples].filter(
      (multiple) =>
        (multiple - 1) * base + 1 <= value[cell] - lowerLevel[cell] &&
        (multiple + 1) * base - 1 >= value[cell] + upperLevel[cell],
    );
    if (fitting.length === 0) unprotectable++;
    else if (fitting.length < multiples.size) directions.set(cell, fitting[0]);
  }
  return { directions, unprotectable };
}

/**
 * Finds witnesses for the protection levels within the problem's bounds. `short` lists the cells whose levels cannot be met.
 * The search ends early, with both lists incomplete, once `areTooMany` says so of the number of those cells.
 */
export function witnessesWithin(problem: Problem, options: SearchOptions, areTooMany = (_short: number) => false) {
  const { cellCount, equations, lowerLevel, upperLevel, slidingLevel } = problem;
  const room = roomOf(problem);
  using search = new ShiftSearch({ matrix: equations, ...room, cost: evenCosts(cellCount) }, options);
  for (const cell of cellsWithStatus(problem, Status.fixed)) search.setOpen(cell, false);
  const walk = new Walk(search.model, transpose(equations));
  const witnesses: SparseVector[] = [];
  // How far the witnesses so far show that each cell could be above or below its value.
  const [above, below] = [new Float64Array(cellCount), new Float64Array(cellCount)];

  /** Looks for a witness that moves a cell by this much. Scaled either way as far as the bounds allow, it serves other cells too. */
  function move(cell: number, amount: number): void {
    const known = (amount > 0 ? above : below)[cell];
    if (known >= Math.abs(amount)) return;
    // Any witness will do, and a walk finds most of them far sooner. Only the simplex can prove that there is none.
    const walked = walk.solve(cell, amount, search.open, { work: WALK_WORK, enough: Number.MAX_VALUE });
    const shift = walked.status === 'optimal' ? walked.shift : search.furthest(cell, amount, known)?.shift;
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
  // The cells with the largest levels are the likeliest to fall short, so they come first.
  const levelOf = (cell: number) => Math.max(lowerLevel[cell], upperLevel[cell]);
  const short: number[] = [];
  for (const cell of cellsWithStatus(problem, Status.sensitive).toSorted((a, b) => levelOf(b) - levelOf(a))) {
    move(cell, upperLevel[cell]);
    move(cell, -lowerLevel[cell]);
    for (const sign of [1, -1]) if (!slides(cell)) move(cell, sign * Math.max(1, slidingLevel[cell]));
    if (meets(above[cell], upperLevel[cell]) && meets(below[cell], lowerLevel[cell]) && slides(cell)) continue;
    if (areTooMany(short.push(cell))) break;
  }
  return { witnesses, short };
}
