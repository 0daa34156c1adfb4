// Which of a project's releases bind a table, and what is kept of a release so that it can.

import type { Release } from '../../audit/release.ts';
import { isSameName } from '../../data/columns.ts';
import { publishedLines } from '../../formats/published/csv.ts';
import { firstRecords, RECORDS_SAMPLED } from '../../formats/records/file.ts';
import { isJjInput } from '../../job/input.ts';
import { dimensionsOf, type Job } from '../../job/job.ts';
import type { Variable } from '../../job/variable.ts';
import type { DatasetEntry } from '../../project/document.ts';
import type { Project } from '../../project/project.ts';
import type { Binding } from '../../project/releases.ts';
import { isGuard } from '../../rules/marked.ts';
import { isAllOnes } from '../../table/counts.ts';
import { showsCounts } from '../../table/ready-made-rows.ts';
import type { Dataset } from '../input/dataset.ts';
import { decisionsIn } from '../tables/building/decisions.ts';
import { holdsCells, specOf } from '../tables/building/spec.ts';
import type { BuiltTable } from './open-project.ts';
import { orFault } from './operations/operation.ts';

export const publishedName = (run: number): string => `release of run ${run}.csv`;

export function dataOf(project: Project, { files, input }: DatasetEntry): string {
  return project.files.digest(files.find(({ name }) => name === input.file)?.id ?? -1);
}

/** Whether a release shows the same sums as these tables would of the same data, under whatever names. */
function showsTheSame({ earlier, countColumns }: Binding, tables: Job['tables']): boolean {
  const factorsOf = ([{ value, weight }]: Job['tables']) =>
    [value, weight]
      .flatMap((name) =>
        name === undefined || countColumns.some((own) => isSameName(own, name)) ? [] : name.toLowerCase(),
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
 * another file, which may be a correction, and those of another column of the same file, which may be a part or a whole.
 */
export function unboundRelatives(project: Project, dataset: DatasetEntry, job: Job) {
  const sharing = project.releases
    .bindings()
    .filter(({ earlier }) =>
      dimensionsOf(earlier).some((name) => dimensionsOf(job).some((own) => isSameName(own, name))),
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

/** The columns of ones in records, and in a ready-made table those that equal its counts. */
async function countColumnsOf(dataset: Dataset, job: Job): Promise<string[]> {
  const { count } = specOf(dataset, job);
  if (holdsCells(dataset, job) && count === undefined) return [];
  const counts = count === undefined ? undefined : await dataset.numbers(count, true);
  const sample = await firstRecords(dataset.file, RECORDS_SAMPLED);
  const found: string[] = [];
  for (const [place, { name, decimals }] of dataset.file.columns.entries()) {
    const mayBeCount = (fields: string[], record: number) =>
      (Number.parseFloat(fields[place]) || 0) === (counts ? counts.values[record] || 0 : 1);
    if (decimals || !sample.every(mayBeCount)) continue;
    const { value: response } = await orFault(dataset.numbers(name, true));
    if (response && (counts ? showsCounts({ response, count: counts }) : isAllOnes(response))) found.push(name);
  }
  return found;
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
  const { tables, rules, related, unrelated } = job;
  const { method, guard } = release;
  const proved = isGuard(guard) ? { guard, audited: true } : {};
  const overrides = job.apriori ? decisionsIn(table, job) : job.overrides;
  return {
    earlier: {
      name,
      published: publishedName(run),
      variables,
      tables,
      rules,
      overrides,
      related,
      unrelated,
      ...proved,
      ...(method !== 'suppress' && { method }),
    },
    countColumns: isJjInput(job.input) ? [] : await countColumnsOf(await dataset(), job),
    published: [...publishedLines(release)].join(''),
  };
}
