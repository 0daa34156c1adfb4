// The shape of a job's tables: their dimensions, hierarchies and filters, apart from what they sum.

import { createHash } from 'node:crypto';
import { filtersOf } from '../../../job/filter.ts';
import { dimensionsOf, type Job } from '../../../job/job.ts';
import type { Variable } from '../../../job/variable.ts';
import type { Dataset } from '../../input/dataset.ts';
import { recordsOf } from '../building/filters.ts';
import { holdsCells } from '../building/spec.ts';
import { type Grouping, planOf } from '../linking/plan.ts';
import type { Edition } from './part.ts';

/** A job's variables with their hierarchies written out, so that they need no file and no other column. */
export async function spelledOutVariables(file: Dataset, job: Job): Promise<Variable[]> {
  const dataset = await recordsOf(file, job);
  const variables: Variable[] = [];
  for (const name of dimensionsOf(job)) {
    const [{ tree, total, missing }, ...further] = await dataset.groupings(
      name,
      job.variables,
      holdsCells(dataset, job),
    );
    const groupings = further.map((other) => ({ tree: other.tree }));
    variables.push({ name, total, missing: [...missing], hierarchy: { tree }, groupings });
  }
  return variables;
}

/** A text that is equal for two jobs if their tables have the same positions, with the same records in each. */
export async function shapeOf(job: Job, file: Dataset | undefined): Promise<string> {
  if (!file) return '';
  const { plain } = await planOf(file, job);
  const hashes = new Map<Grouping, string>();
  const hashOf = (grouping: Grouping) =>
    hashes.get(grouping) ?? hashes.set(grouping, classesHash(grouping)).get(grouping);
  const tables = plain.map(({ dimensions, filter }) => `${dimensions.map(hashOf).sort()} ${filter?.text}`);
  return JSON.stringify([[...new Set(tables)].sort(), [...filtersOf(job).keys()].sort()]);
}

/** Of each code in the data, with the codes of the nodes that it is counted in. The order of the nodes does not matter. */
function classesHash({ name, column, hierarchy: { codes, parent, leafOf } }: Grouping): string {
  const hash = createHash('sha256').update(name.toLowerCase());
  for (const code of column.codes) {
    const path = [code];
    for (let node = leafOf.get(code) ?? 0; node > 0; node = parent[node]) path.push(codes[node]);
    hash.update(JSON.stringify(path));
  }
  return hash.digest('hex');
}

/**
 * A job's tables for another edition, as far as that has their columns and any of their records. A code that their
 * hierarchies lack goes directly under the total. Undefined if nothing is left.
 */
export async function inEdition(job: Job, from: Edition, to: Edition): Promise<Job | undefined> {
  const { dataset } = to;
  if (!from.dataset || !dataset) return undefined;
  const ifThere = (name: string | undefined) => (name !== undefined && dataset.has(name) ? name : undefined);
  const tables: Job['tables'] = [];
  for (const table of job.tables) {
    const { by, where = [], contributor, shadow, waiver, request } = table;
    if (!by.some(ifThere) || !where.every(({ column }) => ifThere(column))) continue;
    if (where.length > 0 && !(await dataset.passing(where)).includes(1)) continue;
    tables.push({
      ...table,
      by: by.filter(ifThere),
      contributor: ifThere(contributor),
      shadow: ifThere(shadow),
      waiver: ifThere(waiver?.column) === undefined ? undefined : waiver,
      request: ifThere(request?.column) === undefined ? undefined : request,
    });
  }
  if (tables.length === 0) return undefined;
  const variables = (await spelledOutVariables(from.dataset, job)).filter(({ name }) => dataset.has(name));
  const moved = { ...job, input: to.input, tables, variables };
  const records = await recordsOf(dataset, moved);
  for (const [i, variable] of variables.entries()) {
    const [{ tree, column, strays }] = await records.groupings(variable.name, variables, holdsCells(records, moved));
    variables[i] = {
      ...variable,
      hierarchy: { tree: [...tree, ...strays.map((stray) => ({ code: column.codes[stray] }))] },
    };
  }
  return moved;
}
