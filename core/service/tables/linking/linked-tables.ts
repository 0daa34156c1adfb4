// Linked tables from separate jobs, which are protected and released together.

import { inputError } from '../../../data/errors.ts';
import type { Job } from '../../../job/job.ts';
import { message, words } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import type { Message } from '../../../messages/wording.ts';
import { guardFor } from '../../../methods/options.ts';
import type { MarkedTable, Relation } from '../../../rules/marked.ts';
import { formACycle } from '../../../table/linked/links.ts';
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import { withReachableLevels } from '../building/reachable-levels.ts';
import { crossingsOf } from './crossings.ts';
import type { Member } from './joint-problem.ts';
import { asOneTable, joined } from './joint-problem.ts';
import { amountsIn } from './plan.ts';
import { notesOnRelations } from './related-classifications.ts';

/** What there is to say of the crossings that a job's tables called for. */
export function notesOnCrossings(crossings: readonly Member[], relations: readonly Relation[], job: Job): Message[] {
  // The sensitive cells that lie in no table. Those with a twin in some table are in `weakened`.
  const differences = crossings.flatMap(({ table }) =>
    cellsWithStatus(table.problem, Status.sensitive).filter((cell) => !table.weakened?.has(cell)),
  );
  const notes = notesOnRelations(relations, job);
  return differences.length === 0
    ? notes
    : [...notes, message('linking.sensitive-differences', { count: differences.length })];
}

/** The members in one problem, with the crossings that they call for. Without records, there are none to be found. */
async function withCrossings(members: readonly Member[], dataset: Dataset | undefined): Promise<MarkedTable> {
  if (!dataset) return asOneTable(await joined(members, dataset));
  const { crossings, relations } = await crossingsOf(members, dataset);
  const joint = asOneTable(await joined([...members, ...crossings], dataset));
  return withNotes({ ...joint, relations }, ...notesOnCrossings(crossings, relations, members[0].job));
}

/** Whether each record adds the same amount to both tables, whatever the columns are called: a count may be a sum of ones. */
async function showTheSame(one: Member, other: Member, dataset: Dataset): Promise<boolean> {
  if (one.table.problem.decimals !== other.table.problem.decimals) return false;
  const [amounts, otherAmounts] = [await amountsIn(dataset, one.job), await amountsIn(dataset, other.job)];
  return amounts.every((amount, record) => amount === otherAmounts[record]);
}

/**
 * Tables to be protected as one. With a `dataset`, they all come from its records. Without, they are
 * ready-made tables from several files, and share the cells that have the same variables and codes.
 */
export async function linkedTogether(
  tables: readonly Omit<Member, 'guard'>[],
  dataset: Dataset | undefined,
): Promise<MarkedTable> {
  const members = tables.map((member) => ({ ...member, guard: guardFor(member.table, member.job.method) }));
  const [first] = members;
  for (const member of members.slice(1)) {
    const isAlike = dataset
      ? await showTheSame(member, first, dataset)
      : member.table.problem.decimals === first.table.problem.decimals;
    if (isAlike) continue;
    const code = dataset ? 'linking.different-response' : 'linking.different-decimals';
    throw inputError(code, { table: member.name, other: first.name });
  }
  const variables = members.map(({ table }) => table.layout.dimensions.map(({ name }) => name.toLowerCase()));
  if (!dataset && formACycle(variables)) throw inputError('linking.cycle');
  return withReachableLevels(
    await withCrossings(members.with(0, { ...first, name: words('linking.first-table') }), dataset),
    first.table.statedLevels ?? new Set(),
  );
}
