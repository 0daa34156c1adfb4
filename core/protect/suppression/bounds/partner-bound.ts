import { membersOf } from '../../../table/equations.ts';
import { hiddenFromTheStart, Status } from '../../../table/problem.ts';
import type { Reduction } from '../problem/reduction.ts';

/**
 * A quick lower bound on the cost of the decisions still to be hidden, by dual ascent. A line whose only hidden cell is
 * sensitive needs a second one. Each such line in turn adds the least cost that any of its candidates has left, and takes
 * that from them all. So no decision's cost is counted more than once.
 */
export function partnerBound({ problem, lines, decisions }: Reduction): number {
  const { status } = problem;
  const hidden = hiddenFromTheStart(problem);
  const costLeft = decisions.cost.slice();
  let bound = 0;
  for (let line = 0; line < lines.rowCount; line++) {
    const cells = membersOf(lines, line);
    const given = cells.filter((cell) => hidden[cell]);
    if (given.length !== 1 || status[given[0]] !== Status.sensitive) continue;
    const candidates = decisions.owning(cells.filter((cell) => status[cell] === Status.safe));
    if (candidates.length === 0) continue;
    const dualValue = candidates.reduce((least, decision) => Math.min(least, costLeft[decision]), Infinity);
    for (const decision of candidates) costLeft[decision] -= dualValue;
    bound += dualValue;
  }
  return bound;
}
