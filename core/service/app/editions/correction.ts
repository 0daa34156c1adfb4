// Puts a corrected file in the place of a dataset's data.

import { inputError } from '../../../data/errors.ts';
import type { Earlier } from '../../../job/job.ts';
import { message } from '../../../messages/message.ts';
import type { Settings } from '../../../project/document.ts';
import { type DatasetEntry, entryIn, jobOf, type StoredEdition } from '../../../project/document.ts';
import { keptEdition, partsOfFingerprint, storedId } from '../../../project/editions.ts';
import { editionName, nameBeside } from '../open/binding.ts';
import { fingerprintOf } from '../open/fingerprint.ts';
import type { OpenProject } from '../open/open-project.ts';
import type { NewEdition } from './new-edition.ts';

/** The new edition, as the latest of its family. */
export function asCorrection(open: OpenProject, { old, edition }: NewEdition): StoredEdition {
  return { ...edition, corrects: [...new Set([...(old.corrects ?? []), open.kinship.identity(old)])] };
}

/** The old data under names of their own, for the releases that an imported job listed. Those were made from the old data. */
function oldDataBeside(old: DatasetEntry, { files }: StoredEdition): StoredEdition {
  const renamed = (name: string) => nameBeside(files, editionName({ name, id: storedId(old, name) }));
  const { file, metadata } = old.input;
  return {
    input: { ...old.input, file: renamed(file), ...(metadata && { metadata: renamed(metadata) }) },
    files: keptEdition(old).files.map(({ name, id }) => ({ name: renamed(name), id })),
  };
}

/**
 * Refuses to go back to a run on data that have been replaced since, if it declared cells safe by their old figures, or
 * listed releases that would now pass for releases of the new data.
 */
export function checkRestorable(open: OpenProject, tableId: number, run: number, settings: Settings): void {
  const { dataset } = open.entries(tableId);
  const { apriori, overrides, earlier = [] } = settings;
  const isAboutFigures =
    apriori !== undefined || overrides.some(({ status }) => status === 'safe') || earlier.some(({ input }) => !input);
  const { fingerprint = '' } = open.runs(tableId).find(({ id }) => id === run) ?? {};
  const isOfTheseData =
    partsOfFingerprint(fingerprint).ofSettings === fingerprintOf(jobOf(dataset, settings), dataset.files);
  if (dataset.corrects && isAboutFigures && !isOfTheseData) throw inputError('edition.run-of-old-data');
}

/** `absorbed` is the dataset as which the correction was imported, if it was. */
export function replaceData(open: OpenProject, next: NewEdition, absorbed: number | undefined): void {
  const { old, tables } = next;
  const edition = asCorrection(open, next);
  const kept = oldDataBeside(old, edition);
  const isOfOldData = ({ input }: Earlier) => !input || input.file === old.input.file;
  const needsOldData = tables.some(({ job }) => job.earlier?.some(isOfOldData));
  open.project.keepReleasedData();
  open.edit(message('undo.replace-data'), (document) => {
    Object.assign(
      entryIn(document.datasets, old.id),
      edition,
      needsOldData && { files: [...edition.files, ...kept.files] },
    );
    document.datasets = document.datasets.filter(({ id }) => id !== absorbed);
    for (const { entry, job, waiting } of tables) {
      const { version: _, input: __, ...settings } = job;
      const earlier = job.earlier?.map((release) =>
        isOfOldData(release) ? { ...release, input: kept.input } : release,
      );
      Object.assign(entryIn(document.tables, entry.id), { settings: { ...settings, earlier }, waiting });
    }
  });
}
