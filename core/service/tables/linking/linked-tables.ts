// Linked tables from separate jobs, which are protected and released together.

import { inputError } from '../../../data/errors.ts';
import { message, words } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { guardFor } from '../../../methods/options.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { formACycle } from '../../../table/linked/links.ts';
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import { withReachableLevels } from '../building/reachable-levels.ts';
import { crossingsOf } from './crossings.ts';
import type { Member } from './joint-problem.ts';
import { inOneProblem } from './joint-problem.ts';
import { amountsIn } from './plan.ts';
import { notesOnRelations } from './related-classifications.ts';

/** The members in one problem, with the crossings that they call for. Without records, there are none to be found. */
export async function withCrossings(members: readonly Member[], dataset: Dataset | undefined): Promise<MarkedTable> {
  if (!dataset) return inOneProblem(members, dataset);
  const [first] = members;
  const { crossings, relations } = await crossingsOf(members, dataset);
  const all = [...members, ...crossings];
  const joint = all.length > 1 ? await inOneProblem(all, dataset) : first.table;
  // The sensitive cells that lie in no table. Those with a twin in some table are in `weakened`.
  const differences = crossings.flatMap(({ table }) =>
    cellsWithStatus(table.problem, Status.sensitive).filter((cell) => !table.weakened?.has(cell)),
  );
  return withNotes(
    { ...joint, relations },
    ...notesOnRelations(relations, first.job),
    differences.length > 0 && message('linking.sensitive-differences', { count: differences.length }),
  );
}

/** Whether each record adds the same amount to both tables, whatever the columns are called: a count may be a sum of ones. */
export async function showTheSame(one: Member, other: Member, dataset: Dataset): Promise<boolean> {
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
