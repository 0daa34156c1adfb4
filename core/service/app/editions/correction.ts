// Puts a corrected file in the place of a dataset's data.

import type { Earlier } from '../../../job/job.ts';
import { message } from '../../../messages/message.ts';
import { type DatasetEntry, entryIn, type StoredEdition } from '../../../project/document.ts';
import { keptEdition, storedId } from '../../../project/editions.ts';
import { editionName, nameBeside } from '../open/binding.ts';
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
