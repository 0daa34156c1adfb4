// The groups of cells that must be hidden or published together.

import { inputError } from '../../../data/errors.ts';
import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { isListedEmpty, type Problem, Status } from '../../../table/problem.ts';

/**
 * The sets of two or more cells that have the same number in `decisionOf`. Empty and unlisted cells are in none: a pattern
 * has nothing to decide about them, so they must not decide for others.
 */
export function groupsOf({ problem }: MarkedTable, decisionOf: Int32Array | undefined): number[][] {
  if (!decisionOf) return [];
  if (decisionOf.length !== problem.cellCount) throw new RangeError('decisionOf needs one entry for each cell.');
  const cells = decisionOf
    .keys()
    .filter((cell) => !isListedEmpty(problem, cell) && problem.status[cell] !== Status.unlisted);
  return [...Map.groupBy(cells, (cell) => decisionOf[cell]).values()].filter((group) => group.length > 1);
}

/** A group's status is `hidden` if one of its cells must be hidden, `fixed` if one must be published, and otherwise `safe`. */
export function statusOfGroup(table: MarkedTable, group: readonly number[]): Status {
  const { status } = table.problem;
  const hidden = group.find((cell) => status[cell] === Status.sensitive || status[cell] === Status.hidden);
  const published = group.find((cell) => status[cell] === Status.fixed);
  if (hidden === undefined) return published === undefined ? Status.safe : Status.fixed;
  if (published === undefined) return Status.hidden;
  throw inputError('suppression.decision-conflict', {
    hidden: nameOf(table, hidden),
    published: nameOf(table, published),
  });
}

/** Gives a group's status to its safe cells, in place. Returns the cost of those that are now hidden from the start. */
export function imposeStatus({ status, cost }: Problem, group: readonly number[], imposed: Status): number {
  if (imposed === Status.safe) return 0;
  let loss = 0;
  for (const cell of group.filter((member) => status[member] === Status.safe)) {
    if (imposed === Status.hidden) loss += cost[cell];
    status[cell] = imposed;
    cost[cell] = 0;
  }
  return loss;
}
