// What the window and the command line say of a new edition. None of it is a value of the data.

import { excerptOf } from '../../messages/excerpt.ts';
import { type Message, message } from '../../messages/message.ts';
import type { CarriedJob, EditionChanges } from './compare.ts';

const MOST_CODES_LISTED = 20;

export function summaryOfData({ records, codes }: EditionChanges, isNewPeriod: boolean): Message[] {
  const listed = (all: readonly string[]) => excerptOf(all, MOST_CODES_LISTED);
  return [
    records ? message('edition.records', { ...records, isNewPeriod }) : message('edition.records-not-compared'),
    ...codes.map(({ column, added, vanished }) =>
      message('edition.codes', { column, added: listed(added), vanished: listed(vanished) }),
    ),
    ...(records && codes.length === 0 ? [message('edition.same-codes')] : []),
  ];
}

export function summaryOfPublication(
  { cells, decisions, table }: Pick<CarriedJob, 'cells' | 'decisions' | 'table'>,
  isNewPeriod: boolean,
): Message[] {
  const { kept, safeDropped, levelsDropped, levelsToCheck } = decisions;
  return [
    cells
      ? message('edition.cells', { ...cells, isNewPeriod })
      : message('edition.cells-not-compared', { isBuilt: table !== undefined }),
    kept > 0 && message('edition.decisions-kept', { count: kept }),
    safeDropped > 0 && message('edition.safe-dropped', { count: safeDropped, isNewPeriod }),
    levelsDropped > 0 && message('edition.levels-dropped', { count: levelsDropped }),
    levelsToCheck > 0 && message('edition.levels-to-check', { count: levelsToCheck }),
  ].filter((line) => line !== false);
}
