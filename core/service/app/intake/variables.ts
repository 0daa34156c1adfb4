import { isSameName } from '../../../data/columns.ts';
import { findByBaseName } from '../../../formats/files.ts';
import type { Variable } from '../../../job/variable.ts';
import type { DatasetEntry, ProjectDocument } from '../../../project/document.ts';

/** A column gets the hierarchy that its source has for it, or that another table gave it, or else the files that are named after it. */
export function variablesFor(
  { tables }: ProjectDocument,
  dataset: DatasetEntry,
  by: readonly string[],
  known: readonly Variable[],
): Variable[] {
  const elsewhere = tables.filter((table) => table.dataset === dataset.id).flatMap((table) => table.settings.variables);
  const fileFor = (name: string, ending: string) =>
    dataset.input.metadata
      ? undefined
      : findByBaseName(
          dataset.files.map((file) => file.name),
          name + ending,
        );
  const added = by.flatMap((name): Variable | Variable[] => {
    if (known.some((variable) => isSameName(variable.name, name))) return [];
    const [file, labels] = [fileFor(name, '.hrc'), fileFor(name, '.cdl')];
    return (
      dataset.source?.variables?.find((variable) => isSameName(variable.name, name)) ??
      elsewhere.findLast((variable) => variable.name === name) ??
      (file || labels ? [{ name, hierarchy: file ? { file } : undefined, labels }] : [])
    );
  });
  return [...known, ...added];
}
