// Makes a dataset for the next period, with copies of all the last one's publications.

import { stemOf } from '../../../formats/files.ts';
import { publishedLines } from '../../../formats/published/csv.ts';
import { filesOf } from '../../../job/named-files.ts';
import { message } from '../../../messages/message.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { jobOf, type Settings } from '../../../project/document.ts';
import { freeName, subjectsIn } from '../../../project/names.ts';
import { periodAfter, periodIn, precedes } from '../../editions/period.ts';
import { LEAST_SHARED } from '../../editions/resemblance.ts';
import { Dataset } from '../../input/dataset.ts';
import { withPrevious } from '../../tables/period/previous.ts';
import { orInputError } from '../faults.ts';
import type { StoredFile } from '../intake/files.ts';
import { choicesIn, withChoices } from '../intake/source.ts';
import { nameBeside } from '../open/binding.ts';
import { identityOfRelease } from '../open/kinship.ts';
import type { OpenProject } from '../open/open-project.ts';
import type { CarriedTable, NewEdition } from './new-edition.ts';

export interface LastPattern {
  readonly from: 'release' | 'result';
  readonly csv: string;
}

async function lastPublished(open: OpenProject, tableId: number): Promise<LastPattern | undefined> {
  const { releases } = open.project;
  const runs = new Set(open.runs(tableId).map(({ id }) => id));
  const released = releases.bindings().findLast(({ run }) => runs.has(run));
  if (released) return { from: 'release', csv: releases.published(released.run) ?? '' };
  const { value: built } = runs.size > 0 ? await orInputError(open.table(tableId)) : {};
  const result = built && open.result(tableId, built);
  return result && { from: 'result', csv: [...publishedLines(result.release)].join('') };
}

/** A table's last release, or else its present result, if that has a pattern that fits the new period's table. */
export async function lastPattern(
  open: OpenProject,
  { entry, job, table }: CarriedTable,
): Promise<LastPattern | undefined> {
  const last = table && !methodNamed(job.method.name).changedValues && (await lastPublished(open, entry.id));
  if (!table || !last) return undefined;
  const files = {
    async *read() {
      yield Buffer.from(last.csv);
    },
    locate: async () => undefined,
  };
  const asked = { ...job, presentation: undefined, earlier: undefined, previous: { published: 'last.csv' } };
  return (await orInputError(withPrevious(table, asked, files))).error ? undefined : last;
}

/** How the two periods are called, and whether their files are so alike that the old releases would bind the new one. */
export async function periodsOf(
  open: OpenProject,
  { old, edition, transition: { before, after }, tables }: NewEdition,
) {
  const [inOld, inNew] = await Promise.all(
    [before, after].map(async ({ dataset }) => dataset && (await orInputError(periodIn(dataset))).value),
  );
  const last = tables.map(({ job }) => job.presentation?.period).find(Boolean) ?? inOld;
  const { resembled } = await open.kinship.of(edition);
  return {
    last,
    suggested: (inNew !== inOld && inNew) || (last && periodAfter(last)) || '',
    resembles: resembled.length > 0 || (await open.kinship.share([old, edition])) >= LEAST_SHARED,
    /** The files themselves say that one follows the other. Other names are not enough: 2023 includes 2023-Q4. */
    isEvidentlyOther: inOld !== undefined && inNew !== undefined && periodAfter(inOld) === inNew,
  };
}

/** The files of the new dataset, without those that only last period's jobs needed. */
function filesCarried({ old, edition, tables }: NewEdition): StoredFile[] {
  const needed = new Set(tables.flatMap(({ job }) => filesOf({ ...job, earlier: undefined, previous: undefined })));
  const named = new Set(tables.flatMap(({ entry }) => filesOf(jobOf(old, entry.settings))));
  return edition.files.filter(({ name }) => needed.has(name) || !named.has(name));
}

/** A text that named last period names the new one. */
const renewed = (text: string, last: string | undefined, period: string) =>
  last && period ? text.replaceAll(last, () => period) : text;

function settingsFor(
  { job }: CarriedTable,
  last: string | undefined,
  period: string,
  published: string | undefined,
): Settings {
  const { version: _, input: _input, earlier: _earlier, previous, presentation, ...settings } = job;
  const title = presentation?.title && renewed(presentation.title, last, period);
  return {
    ...settings,
    // The project keeps its figures exact and in the plain dialect, however they were presented.
    ...(published && { previous: { published, within: previous?.within, presentation: {} } }),
    ...((presentation || period) && { presentation: { ...presentation, title, period: period || undefined } }),
  };
}

/**
 * The identities of last period's data, and of the released data that resemble the new file and name an earlier period.
 * A release of the new period itself, from a file that was imported by itself, goes on binding.
 */
async function otherPeriods(open: OpenProject, { old, edition, transition }: NewEdition): Promise<Set<string>> {
  const others = new Set([open.kinship.identity(old)]);
  const { value: own } = await orInputError(periodIn(transition.after.dataset));
  for (const binding of own === undefined ? [] : (await open.kinship.of(edition)).resembled) {
    const released = binding.edition && Dataset.open(open.files(binding.edition), binding.edition.input);
    const period = released && (await orInputError(released.then(periodIn))).value;
    if (period !== undefined && own !== undefined && precedes(period, own)) others.add(identityOfRelease(binding));
  }
  return others;
}

export async function addNextPeriod(
  open: OpenProject,
  next: NewEdition,
  chosen: { period?: string | undefined; isOtherData?: boolean | undefined },
): Promise<{ dataset: number; table: number | undefined }> {
  const { old, edition, tables } = next;
  const { files: store, history } = open.project;
  const { last, suggested, resembles, isEvidentlyOther } = await periodsOf(open, next);
  const { period = suggested, isOtherData = isEvidentlyOther } = chosen;
  const others = resembles && isOtherData ? await otherPeriods(open, next) : [];
  const files = filesCarried(next);
  const settings: Settings[] = [];
  for (const table of tables) {
    const pattern = await lastPattern(open, table);
    const file = pattern && { name: nameBeside(files, `last period ${settings.length + 1}.csv`), id: store.create() };
    if (file) store.append(file.id, Buffer.from(pattern.csv));
    if (file) files.push(file);
    settings.push(settingsFor(table, last, period, file?.name));
  }
  const dataset = history.freshId;
  open.edit(message('undo.next-period'), (document) => {
    const source = tables.reduce((all, { job, entry }) => withChoices(all, choicesIn(job, entry.settings)), old.source);
    const name = freeName(document.datasets, stemOf(edition.input.file));
    document.datasets.push({ id: dataset, name, input: edition.input, files, roles: old.roles, source });
    let id = dataset;
    const copyOf = (original: string) => {
      const wanted = last && original.includes(last) ? renewed(original, last, period) : `${original} ${period}`.trim();
      return { id: id++, name: freeName(subjectsIn(document), wanted), dataset };
    };
    for (const [i, { entry, waiting }] of tables.entries())
      document.tables.push({ ...copyOf(entry.name), settings: settings[i], waiting });
    for (const entry of document.recordFiles.filter((file) => file.dataset === old.id))
      document.recordFiles.push({ ...entry, ...copyOf(entry.name) });
    for (const other of others)
      document.otherData = [...(document.otherData ?? []), [open.kinship.identity(edition), other]];
  });
  return { dataset, table: tables.length > 0 ? dataset : undefined };
}
