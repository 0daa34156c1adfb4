// What the user is shown before a new edition is accepted.

import { type Message, message } from '../../../messages/message.ts';
import { editionChanges } from '../../editions/compare.ts';
import type { NewCodes } from '../../editions/new-codes.ts';
import { summaryOfData, summaryOfPublication } from '../../editions/summary.ts';
import type { OpenProject } from '../open/open-project.ts';
import { asCorrection } from './correction.ts';
import type { NewEdition } from './new-edition.ts';
import { lastPattern, periodsOf } from './next-period.ts';

/** Several publications may lack one code. The user places it once. */
function newCodesIn({ tables }: NewEdition): NewCodes[] {
  const byColumn = Map.groupBy(
    tables.flatMap(({ newCodes }) => newCodes),
    ({ column }) => column,
  );
  const firstOfEach = <Item extends { code: string }>(items: Item[]) =>
    [...Map.groupBy(items, ({ code }) => code).values()].map(([first]) => first);
  return [...byColumn.values()].map((all) => ({
    ...all[0],
    groups: firstOfEach(all.flatMap(({ groups }) => groups)),
    placements: firstOfEach(all.flatMap(({ placements }) => placements)),
  }));
}

export async function reviewOf(open: OpenProject, next: NewEdition) {
  const { edition, transition, tables } = next;
  const { isNewPeriod } = transition;
  const changes = await editionChanges(
    tables.map(({ job }) => job),
    transition,
  );
  const publications = [];
  for (const table of tables) {
    const summary: Message[] = summaryOfPublication(table, isNewPeriod);
    if (isNewPeriod)
      summary.push(message('edition.pattern', { from: (await lastPattern(open, table))?.from ?? 'none' }));
    publications.push({
      table: table.entry.id,
      name: table.entry.name,
      cells: table.cells,
      decisions: table.decisions,
      summary,
    });
  }
  const { bindings } = await open.kinship.of(isNewPeriod ? edition : asCorrection(open, next));
  return {
    file: edition.input.file,
    ...changes,
    summary: summaryOfData(changes, isNewPeriod),
    newCodes: newCodesIn(next),
    publications,
    /** The releases that will bind the new edition, unless it is declared other data. */
    releases: [...new Set(bindings.map(({ earlier }) => earlier.name))],
    periods: isNewPeriod ? await periodsOf(open, next) : undefined,
  };
}
