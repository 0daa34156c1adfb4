// Which of a project's releases bind a table, so that the table must be protected against them.

import { isSameName } from '../../../data/columns.ts';
import { dimensionsOf, type Job } from '../../../job/job.ts';
import type { DatasetEntry } from '../../../project/document.ts';
import type { Project } from '../../../project/project.ts';
import type { Binding } from '../../../project/releases.ts';

export const publishedName = (run: number): string => `release of run ${run}.csv`;

/** The checksum of a dataset's data file, by which two imports of one file are recognised. */
export function dataOf(project: Project, { files, input }: DatasetEntry): string {
  return project.files.digest(files.find(({ name }) => name === input.file)?.id ?? -1);
}

/** Whether a release shows the same sums as these tables would of the same data, under whatever names. */
function showsTheSame({ earlier, countColumns }: Binding, tables: Job['tables']): boolean {
  const factorsOf = ([{ value, weight }]: Job['tables']) =>
    [value, weight]
      .flatMap((name) =>
        name === undefined || countColumns.some((column) => isSameName(column, name)) ? [] : name.toLowerCase(),
      )
      .sort()
      .join('\n');
  return factorsOf(earlier.tables) === factorsOf(tables);
}

/** The releases in force that show the same column of the same data, wherever in the project that was imported. */
export function bindingsFor(project: Project, dataset: DatasetEntry, { tables }: Job): Binding[] {
  return project.releases
    .bindings()
    .filter((binding) => showsTheSame(binding, tables) && binding.data === dataOf(project, dataset));
}

/**
 * The releases that share a dimension with a table and yet do not bind it, by name: those of the same column from
 * another file, which may be a correction, and those of another column of the same file, of which one may be part of the other.
 */
export function unboundRelatives(project: Project, dataset: DatasetEntry, job: Job) {
  const sharing = project.releases
    .bindings()
    .filter(({ earlier }) =>
      dimensionsOf(earlier).some((name) => dimensionsOf(job).some((other) => isSameName(other, name))),
    );
  const named = (isOfSameFile: boolean) => [
    ...new Set(
      sharing
        .filter((binding) => (binding.data === dataOf(project, dataset)) === isOfSameFile)
        .filter((binding) => showsTheSame(binding, job.tables) !== isOfSameFile)
        .map(({ earlier }) => earlier.name),
    ),
  ];
  return { fromOtherFiles: named(false), ofOtherColumns: named(true) };
}
