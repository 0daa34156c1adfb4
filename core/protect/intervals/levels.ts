// The protection levels that intervals aim at.

import type { MarkedTable } from '../../rules/marked.ts';
import { cellsWithStatus, type Problem, Status } from '../../table/problem.ts';
import type { KnownWitnesses } from './known-witnesses.ts';

/** The ends of an interval are integers, so the levels may as well be rounded up to integers. */
export function withIntegerLevels(table: MarkedTable): MarkedTable {
  const { problem } = table;
  const [lowerLevel, upperLevel] = [problem.lowerLevel.map(Math.ceil), problem.upperLevel.map(Math.ceil)];
  return { ...table, problem: { ...problem, lowerLevel, upperLevel } };
}

/**
 * A sliding level, and the duty to move by a unit, can be met upward or downward, and a linear program cannot state such a
 * choice. So each is turned into an upper and a lower level, which the known witnesses show can be had.
 * `hasChosen` tells whether that happened to any cell, since another choice might then have been cheaper.
 */
export function withDirectedLevels(problem: Problem, known: KnownWitnesses): { problem: Problem; hasChosen: boolean } {
  const { slidingLevel } = problem;
  const [upperLevel, lowerLevel] = [problem.upperLevel.slice(), problem.lowerLevel.slice()];
  let hasChosen = false;
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    const [up, down] = [upperLevel[cell], lowerLevel[cell]];
    if (Math.max(up, down) >= 1 && up + down >= slidingLevel[cell]) continue;
    hasChosen = true;
    const chosenUp = Math.min(known.reach(cell, 1), Math.max(1, up, slidingLevel[cell] - down));
    const unitDown = chosenUp < 1 - 1e-9 ? 1 : 0;
    upperLevel[cell] = chosenUp;
    lowerLevel[cell] = Math.min(known.reach(cell, -1), Math.max(unitDown, down, slidingLevel[cell] - chosenUp));
  }
  return { problem: { ...problem, upperLevel, lowerLevel, slidingLevel: slidingLevel.map(() => 0) }, hasChosen };
}

/** A lower bound on the loss: each sensitive cell's own interval must span its levels. */
export function lossOfLevels(problem: Problem): number {
  return cellsWithStatus(problem, Status.sensitive).reduce(
    (sum, cell) => sum + problem.cost[cell] * (problem.lowerLevel[cell] + problem.upperLevel[cell]),
    0,
  );
}
