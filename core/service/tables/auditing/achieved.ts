// How much protection earlier releases achieved. A later table cannot undo what they disclosed, so it is not asked to.

import { Attacker } from '../../../audit/attacker.ts';
import { exposuresOf } from '../../../rules/exposures.ts';
import { Strength } from '../../../rules/marked.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { cellsWithStatus, hiddenFromTheStart, resized, Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import { withReachableLevels } from '../building/reachable-levels.ts';
import { inOneProblem, type Member } from '../linking/joint-problem.ts';

/** Distances are rounded down to integers, after adding this much for a solver's error. A round figure, not measured. */
const SOLVER_NOISE = 1e-6;

/**
 * Audits the releases together, and returns copies that ask only for the protection that each sensitive cell still has.
 * Its levels are reduced to its feasibility interval, and it falls back to the guard `intervals` if an insider or a union
 * exposes it. `shortCells` counts such cells. Levels against insiders stay, since the audit excuses an unavoidable shortfall.
 */
export async function cutToAchieved(
  past: readonly Member[],
  dataset: Dataset | undefined,
): Promise<{ members: Member[]; shortCells: number }> {
  const joint = withReachableLevels(await inOneProblem(past, dataset), new Set());
  const members = past.map((member) => ({
    ...member,
    table: {
      ...member.table,
      problem: resized(member.table.problem, member.table.problem.equations),
      weakened: new Map(member.table.weakened),
    },
  }));
  const firstCells = [0, ...joint.others.map(({ firstCell }) => firstCell)];
  const short = new Set<number>();
  const placeOf = (cell: number) => {
    const place = firstCells.findLastIndex((first) => first <= cell);
    short.add(cell);
    return { table: members[place].table, cell: cell - firstCells[place] };
  };
  const weaken = (cell: number) => {
    const { table, cell: cellInTable } = placeOf(cell);
    table.weakened.set(cellInTable, Strength.intervals);
  };

  const exposures = exposuresOf(joint, past[0].guard);
  const hidden = hiddenFromTheStart(joint.problem);
  using attacker = new Attacker(joint.problem, hidden, exposures, { highs: await loadHighs() });
  for (const cell of cellsWithStatus(joint.problem, Status.sensitive)) {
    if (!attacker.isProtected(cell)) {
      const reach = attacker.reach(cell);
      const [below, above] = [reach.below, reach.above].map((distance) => Math.floor(distance + SOLVER_NOISE));
      const { table, cell: cellInTable } = placeOf(cell);
      const { status, lowerLevel, upperLevel, slidingLevel } = table.problem;
      if (below + above === 0) status[cellInTable] = Status.unlisted;
      lowerLevel[cellInTable] = Math.min(lowerLevel[cellInTable], below);
      upperLevel[cellInTable] = Math.min(upperLevel[cellInTable], above);
      slidingLevel[cellInTable] = Math.min(slidingLevel[cellInTable], below + above);
    }
    if (exposures.guarded[cell] && attacker.insiderAgainst(cell)) weaken(cell);
  }
  for (const union of exposures.unions) if (attacker.exposedIn(union)) union.sensitive.forEach(weaken);
  return { members, shortCells: short.size };
}
