// The groups of cells that must be hidden or published together.

import { DisjointSets } from '../../../data/disjoint-sets.ts';
import { inputError } from '../../../data/errors.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { isListedEmpty, type Problem, Status } from '../../../table/problem.ts';
import { findTwins } from '../../../table/twins.ts';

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

/**
 * Says which twins may be merged. A group may be hidden for the sake of another of its cells, and a twin of one cell then
 * need not be. So two groups are merged only if they are twins cell by cell, as a total and its only part are in every
 * measure. Cells with the same number may be merged, and a cell numbered −1 costs nothing and may be merged with any.
 */
export function kindsOfTwins(
  problem: Problem,
  insider: Int32Array,
  groups: readonly number[][],
): Int32Array | undefined {
  if (groups.length === 0) return undefined;
  const { twins } = findTwins(problem, insider);
  const UNGROUPED = 0;
  const kinds = Int32Array.from(problem.status, (status) =>
    status === Status.unlisted || status === Status.sensitive ? -1 : UNGROUPED,
  );
  const numbers = new Map<string, number>();
  for (const [place, group] of groups.entries()) {
    const roots = group
      .map((cell) => twins.find(cell))
      .sort((a, b) => a - b)
      .join();
    if (!numbers.has(roots)) numbers.set(roots, 1 + place);
    for (const cell of group) kinds[cell] = numbers.get(roots) as number;
  }
  return kinds;
}

/** The groups in the numbering of the merged cells. Those that now share a cell are one. */
export function mergedGroups(groups: readonly number[][], cellOf: Int32Array, cellCount: number): number[][] {
  const sets = new DisjointSets(cellCount);
  for (const [first, ...others] of groups) for (const cell of others) sets.join(cellOf[first], cellOf[cell]);
  const cells = new Set(groups.flat().map((cell) => cellOf[cell]));
  return [...Map.groupBy(cells, (cell) => sets.find(cell)).values()].filter((group) => group.length > 1);
}

/** A group's status is `hidden` if one of its cells must be hidden, `fixed` if one must be published, and otherwise `safe`. */
export function statusOfGroup({ status }: Problem, group: readonly number[], nameOf: (cell: number) => string): Status {
  const hidden = group.find((cell) => status[cell] === Status.sensitive || status[cell] === Status.hidden);
  const published = group.find((cell) => status[cell] === Status.fixed);
  if (hidden === undefined) return published === undefined ? Status.safe : Status.fixed;
  if (published === undefined) return Status.hidden;
  throw inputError('suppression.decision-conflict', {
    hidden: nameOf(hidden),
    published: nameOf(published),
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
