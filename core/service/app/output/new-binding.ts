// What the project keeps of a released table, so that later tables can be protected against it.

import type { Release } from '../../../audit/release.ts';
import { publishedLines } from '../../../formats/published/csv.ts';
import { firstRecords, RECORDS_SAMPLED } from '../../../formats/records/file.ts';
import { isJjInput } from '../../../job/input.ts';
import { dimensionsOf, type Job } from '../../../job/job.ts';
import type { Variable } from '../../../job/variable.ts';
import { DEFAULT_METHOD } from '../../../methods/tables/index.ts';
import { isGuard } from '../../../rules/marked.ts';
import { showsCounts } from '../../../table/ready-made/rows.ts';
import { isAllOnes } from '../../../table/tabulation/counts.ts';
import type { Dataset } from '../../input/dataset.ts';
import { holdsCells, specOf } from '../../tables/building/spec.ts';
import { statusesAsOverrides } from '../../tables/building/statuses-as-overrides.ts';
import { orInputError } from '../faults.ts';
import { publishedName } from '../open/binding.ts';
import type { BuiltTable } from '../open/open-project.ts';

/** The columns whose sum is just a count: in records those that hold only ones, and in a table those that equal its counts. */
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
    const { value: response } = await orInputError(dataset.numbers(name, true));
    if (response && (counts ? showsCounts({ response, count: counts }) : isAllOnes(response))) found.push(name);
  }
  return found;
}

/** Hierarchies and a priori decisions are written out in full, because their files may be replaced or removed. */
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
  const overrides = job.apriori ? statusesAsOverrides(table, job) : job.overrides;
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
      ...(method !== DEFAULT_METHOD.name && { method }),
    },
    countColumns: isJjInput(job.input) ? [] : await countColumnsOf(await dataset(), job),
    published: [...publishedLines(release)].join(''),
  };
}
