// Why a run has no safe result. The messages name cells and hold no value, because they may end up in a log.

import { excerptOf } from '../../../messages/excerpt.ts';
import { type Message, message } from '../../../messages/message.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import type { Failure, Obstacle } from '../../../protect/method.ts';
import type { Standard } from '../../../rules/claim.ts';
import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { measureAt } from '../../../rules/measures.ts';
import type { Stopped } from '../../../solve/budget.ts';
import { isEmptyCell } from '../../../table/table.ts';
import { whyUnfinished } from '../../running.ts';

const MOST_NAMED = 5;

function namesOf(table: MarkedTable, cells: readonly number[]) {
  const { first, count } = excerptOf(cells, MOST_NAMED);
  return { first: first.map((cell) => nameOf(table, cell)), count };
}

function whyImpossible(table: MarkedTable, [first, ...others]: readonly Obstacle[]): Message {
  const { cell, threat, direction, needed, possible } = first;
  const blockers = first.blockers.filter((blocker) => !isEmptyCell(table, blocker));
  const isReleased = (blocker: number) => !measureAt(table, blocker);
  return message('run.impossible', {
    cell: nameOf(table, cell),
    threat,
    direction,
    percent: possible === 0 ? 0 : Math.max(1, Math.floor((100 * possible) / needed)),
    fixed: namesOf(
      table,
      blockers.filter((blocker) => !isReleased(blocker)),
    ),
    released: namesOf(table, blockers.filter(isReleased)),
    others: namesOf(
      table,
      others.map((other) => other.cell),
    ),
  });
}

export function whyNoResult(table: MarkedTable, failure: Failure, standard: Standard, stopped: Stopped): Message {
  if (failure.status === 'impossible') return whyImpossible(table, failure.obstacles);
  if (failure.status === 'unfinished')
    return whyUnfinished(stopped, failure.cell === undefined ? undefined : nameOf(table, failure.cell));
  const conflict = { cells: namesOf(table, failure.cells), blockers: namesOf(table, failure.blockers) };
  return methodNamed(standard.method).changedValues?.whyInConflict?.(conflict, standard) ?? whyUnfinished(stopped);
}
