// The releases that might give a table away, although no proof covers them.

import { isSameName } from '../../../data/columns.ts';
import { isJjInput } from '../../../job/input.ts';
import { dimensionsOf, type Job } from '../../../job/job.ts';
import { measureNames } from '../../../job/measures.ts';
import type { StoredEdition } from '../../../project/document.ts';
import { digestOf } from '../../../project/editions.ts';
import type { Project } from '../../../project/project.ts';

const overlap = (some: readonly string[], others: readonly string[]) =>
  some.some((name) => others.some((other) => isSameName(other, name)));

/**
 * By name, the releases that share a dimension and a measure with a table, but whose data the project no longer has, so
 * that nothing can tell whether the table's data correct them. Every release of another column of the same data binds,
 * so `ofOtherColumns` is always empty.
 */
export function unboundRelatives(project: Project, dataset: StoredEdition, job: Job) {
  const lost = project.releases
    .bindings()
    .filter(({ edition, data }) => !edition && !isJjInput(dataset.input) && data !== digestOf(project.files, dataset))
    .map(({ earlier }) => earlier)
    .filter((earlier) => overlap(dimensionsOf(earlier), dimensionsOf(job)))
    .filter((earlier) => overlap(measureNames(earlier), measureNames(job)));
  return { fromOtherFiles: [...new Set(lost.map(({ name }) => name))], ofOtherColumns: [] as string[] };
}
