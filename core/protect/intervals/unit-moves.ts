// The guards also ask that cells and unions can move by one unit. Suppression finds those witnesses, and the intervals
// then make room for them.

import { type SparseVector, scaled } from '../../solve/sparse.ts';
import { type Problem, type Room, Status } from '../../table/problem.ts';
import { mostOf, type Widths } from './widths.ts';

/** The problem for suppression: it has no protection levels, and the cells that have an interval are hidden already. */
export function unitProblem(problem: Problem, { above, below }: Widths): Problem {
  const none = new Float64Array(problem.cellCount);
  const status = problem.status.map((before, cell) =>
    before === Status.safe && above[cell] + below[cell] > 0 ? Status.hidden : before,
  );
  return { ...problem, status, lowerLevel: none, upperLevel: none, slidingLevel: none };
}

/**
 * Scales a witness so that each of its cells moves by a unit, in the direction that costs less. If the widths do not hold
 * that yet, it is scaled further, up to the least protection level among the sensitive cells that it moves.
 */
export function scaledForWidths(witness: SparseVector, widths: Widths, problem: Problem, room: Room): SparseVector {
  const { indices, values } = witness;
  const [upward, downward] = [1, -1].map((sign) => mostOf(witness, sign, room));
  const enough = Math.min(
    Math.max(upward, downward),
    values.reduce((most, entry) => Math.max(most, 1 / Math.abs(entry)), 0),
  );
  const signs = [1, -1].filter((sign) => (sign > 0 ? upward : downward) >= enough);
  const [sign] = signs.sort((a, b) => widths.costOf(witness, a * enough) - widths.costOf(witness, b * enough));
  const wanted = indices.reduce((least, cell, i) => {
    const level = Math.max(problem.lowerLevel[cell], problem.upperLevel[cell]);
    return problem.status[cell] === Status.sensitive ? Math.min(least, level / Math.abs(values[i])) : least;
  }, Infinity);
  const fits = widths.costOf(witness, sign * enough) === 0 || wanted === Infinity;
  return scaled(witness, sign * (fits ? enough : Math.max(enough, Math.min(wanted, sign > 0 ? upward : downward))));
}
