import { membersOf } from '../../../table/equations.ts';
import { type Problem, Status } from '../../../table/problem.ts';

/**
 * A quick lower bound on the cost of the cells still to be hidden. An equation whose only hidden
 * cell is sensitive needs a second one. Each such equation in turn claims as much as its cheapest
 * candidate has left, from all its candidates; so no cell's cost is claimed more than once.
 */
export function partnerBound({ equations, status, cost }: Problem, hidden: Uint8Array): number {
  const unclaimed = cost.slice();
  let bound = 0;
  for (let row = 0; row < equations.rowCount; row++) {
    const cells = membersOf(equations, row);
    const given = cells.filter((cell) => hidden[cell]);
    if (given.length !== 1 || status[given[0]] !== Status.sensitive) continue;
    const candidates = cells.filter((cell) => status[cell] === Status.safe);
    if (candidates.length === 0) continue;
    const claim = candidates.reduce((least, cell) => Math.min(least, unclaimed[cell]), Infinity);
    for (const cell of candidates) unclaimed[cell] -= claim;
    bound += claim;
  }
  return bound;
}
