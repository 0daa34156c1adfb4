// Which decisions on cells hold for another edition.
//
// A cell was declared safe by its figure, so that lapses when the figure changes. What is said of a position (sensitive,
// hide, publish) holds in every edition, and so does a cost. A stated level is an amount: it stays through a correction,
// where the user is told to look at it again, and lapses in a new period.

import { isSameName } from '../../data/columns.ts';
import { fromUnits } from '../../data/decimal.ts';
import type { Files } from '../../formats/files.ts';
import type { Job } from '../../job/job.ts';
import { measureNames } from '../../job/measures.ts';
import type { Override } from '../../job/table.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { measuresIn } from '../../rules/measures.ts';
import { cellFinder, codesAt } from '../../table/layout.ts';
import { readOverrides } from '../tables/building/overrides.ts';
import type { RevisionTest } from './cell-changes.ts';

export interface DecisionChanges {
  readonly kept: number;
  /** Declarations that a cell is safe. */
  readonly safeDropped: number;
  readonly levelsDropped: number;
  /** Stated levels that stay, on cells that were revised. */
  readonly levelsToCheck: number;
}

type Stated = Pick<Override, 'status' | 'cost' | 'lowerLevel' | 'upperLevel'>;

/** The decisions of a job's a priori files, as overrides. The files name the cells of one edition, and may not fit another. */
export async function aprioriDecisions(joint: MarkedTable, job: Job, files: Files): Promise<Override[]> {
  const names = measureNames(job);
  const decisions: Override[] = [];
  for (const [i, { table }] of job.apriori ? measuresIn(joint).entries() : []) {
    const amount = (units?: number) => (units === undefined ? undefined : fromUnits(units, table.problem.decimals));
    for (const { cell, status, cost, lowerLevel, upperLevel } of (
      await readOverrides(table, { ...job, overrides: [] }, files)
    ).overrides) {
      const stated = { status, cost, lowerLevel: amount(lowerLevel), upperLevel: amount(upperLevel) };
      decisions.push({
        cell: codesAt(table.layout, table.layout.keys[cell]),
        ...(names.length > 1 && { measure: names[i] }),
        ...stated,
      });
    }
  }
  return decisions;
}

/** Whether a decision's cell was revised. One that the new edition lacks cannot be checked, and so counts as revised. */
export function revisionOfDecisions(
  after: MarkedTable,
  job: Job,
  isRevised: RevisionTest,
): (decision: Override) => boolean {
  const find = cellFinder(after.layout);
  const names = measureNames(job);
  return (decision) => {
    const cell = find(decision);
    const isAbout = (name: string) => decision.measure === undefined || isSameName(decision.measure, name);
    return cell < 0 || !names.some(isAbout) || names.some((name, i) => isAbout(name) && isRevised(cell, i));
  };
}

export function carriedDecisions<Decision extends Stated>(
  decisions: readonly Decision[],
  isNewPeriod: boolean,
  isRevised: (decision: Decision) => boolean,
): DecisionChanges & { decisions: Decision[] } {
  const changes = { safeDropped: 0, levelsDropped: 0, levelsToCheck: 0 };
  const carried = decisions.flatMap((given) => {
    const decision = { ...given };
    const hasChanged = isNewPeriod || isRevised(given);
    if (hasChanged && decision.status === 'safe') {
      decision.status = undefined;
      changes.safeDropped++;
    }
    if (hasChanged && (decision.lowerLevel ?? decision.upperLevel) !== undefined) {
      changes[isNewPeriod ? 'levelsDropped' : 'levelsToCheck']++;
      if (isNewPeriod) Object.assign(decision, { lowerLevel: undefined, upperLevel: undefined });
    }
    return (decision.status ?? decision.cost ?? decision.lowerLevel ?? decision.upperLevel) === undefined
      ? []
      : [decision];
  });
  return { ...changes, kept: carried.length, decisions: carried };
}
