// Which of a project's releases bind a table, and what is kept of a release so that it can.

import type { Release } from '../../audit/release.ts';
import { publishedLines } from '../../formats/published/csv.ts';
import { isJjInput } from '../../job/input.ts';
import { dimensionsOf, type Job } from '../../job/job.ts';
import type { Variable } from '../../job/variable.ts';
import type { DatasetEntry } from '../../project/document.ts';
import type { Project } from '../../project/project.ts';
import type { Binding } from '../../project/releases.ts';
import { isGuard } from '../../rules/marked.ts';
import type { Dataset } from '../input/dataset.ts';
import { decisionsIn } from '../tables/decisions.ts';
import { holdsCells } from '../tables/spec.ts';
import type { BuiltTable } from './open-project.ts';

export const publishedName = (run: number): string => `release of run ${run}.csv`;

export function dataOf(project: Project, { files, input }: DatasetEntry): string {
  return project.files.digest(files.find(({ name }) => name === input.file)?.id ?? -1);
}

/** The releases in force that show the same column of the same data, wherever in the project that was imported. */
export function bindingsFor(project: Project, dataset: DatasetEntry, { tables }: Job): Binding[] {
  const response = ([{ value, weight }]: Job['tables']) => `${value}\n${weight}`.toLowerCase();
  return project.releases
    .bindings()
    .filter(({ data, earlier }) => response(earlier.tables) === response(tables) && data === dataOf(project, dataset));
}

/** Hierarchies and a priori decisions are written out, for their files may be replaced or removed. */
export async function bindingOf(
  name: string,
  run: number,
  { job, table }: BuiltTable,
  release: Release,
  dataset: () => Promise<Dataset>,
) {
  const variables: Variable[] = [];
  for (const column of isJjInput(job.input) ? [] : dimensionsOf(job)) {
    const [{ tree, total, missing }, ...further] = await (await dataset()).groupings(
      column,
      job.variables,
      holdsCells(await dataset(), job),
    );
    variables.push({
      name: column,
      total,
      missing: [...missing],
      hierarchy: { tree },
      groupings: further.map((other) => ({ tree: other.tree })),
    });
  }
  const { tables, rules } = job;
  const { method, guard } = release;
  const proved = isGuard(guard) ? { guard } : {};
  const overrides = job.apriori ? decisionsIn(table, job) : job.overrides;
  return {
    earlier: {
      name,
      published: publishedName(run),
      variables,
      tables,
      rules,
      overrides,
      ...proved,
      ...(method !== 'suppress' && { method }),
    },
    published: [...publishedLines(release)].join(''),
  };
}
