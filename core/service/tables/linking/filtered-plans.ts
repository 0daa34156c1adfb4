// Tables with different filters are linked over all the records of their file. A filter is then a classification like
// any other, of which its table shows one class.

import type { CodeColumn } from '../../../data/columns.ts';
import { flatten, type Hierarchy } from '../../../data/hierarchy.ts';
import { filtersOf } from '../../../job/filter.ts';
import type { Job } from '../../../job/job.ts';
import { words } from '../../../messages/message.ts';
import type { Dataset } from '../../input/dataset.ts';
import { type Classification, type Grouping, type Plan, type PlannedTable, planOf } from './plan.ts';

interface Planning {
  readonly job: Job;
  /** The plan of a crossing, which does not follow from its job. */
  readonly plan?: Plan | undefined;
}

/** The records over which some tables are linked: those of their filter if they all have the same one, or else all. */
async function commonRecords(file: Dataset, jobs: readonly Job[]): Promise<Dataset> {
  const filters = new Map(jobs.flatMap((job) => [...filtersOf(job)]));
  return filters.size === 1 ? file.where(filters.values()) : file;
}

/** The plans of some tables, all over the same records. */
export async function plansTogether(tables: readonly Planning[], file: Dataset): Promise<Plan[]> {
  const jobs = tables.map(({ job }) => job);
  const dataset = await commonRecords(file, jobs);
  const plans: Plan[] = [];
  for (const { job, plan: given } of tables) {
    const plan = given ?? (await planOf(file, job));
    plans.push(plan.dataset === dataset ? plan : await overEntireFile(plan, job, file));
  }
  return plans;
}

async function overEntireFile({ frame, plain }: Plan, job: Job, file: Dataset): Promise<Plan> {
  const filters = filtersOf(job);
  const widened = new Map<Grouping, Grouping>();
  for (const grouping of new Set(plain.flatMap(({ dimensions }) => dimensions))) {
    const column = await file.codes(grouping.name);
    widened.set(grouping, { ...grouping, column, hierarchy: withOtherCodes(grouping.hierarchy, column) });
  }
  const tables: PlannedTable[] = [];
  for (const table of plain) {
    const [text = ''] = table.filter ? [table.filter.text] : filters.keys();
    const filter = { text, included: await file.passing(filters.get(text) ?? []) };
    tables.push({ ...table, dimensions: table.dimensions.map((old) => widened.get(old) as Grouping), filter });
  }
  return { dataset: file, frame, plain: tables };
}

/** Adds one leaf for the codes that occur only in records which the filter leaves out. */
function withOtherCodes(hierarchy: Hierarchy, column: CodeColumn): Hierarchy {
  const { codes, labels, parent, depth, leafOf, missing } = hierarchy;
  const others = column.codes.filter((code) => !leafOf.has(code));
  if (others.length === 0) return hierarchy;
  return {
    codes: [...codes, words('filter.other-codes')],
    labels: [...labels, ''],
    parent: Int32Array.from([...parent, 0]),
    depth: Uint8Array.from([...depth, 1]),
    leafOf: new Map([...leafOf, ...others.map((code) => [code, codes.length] as const)]),
    ...(missing && { missing }),
  };
}

/** A filter as one class of a classification. */
export interface FilterClass {
  readonly classification: Classification;
  readonly node: number;
}

type PlannedFilter = NonNullable<PlannedTable['filter']>;

/** Two classifications are alike only if they have the same column, so each is made just once. */
const made = new WeakMap<Dataset, Map<string, Classification>>();

/**
 * Each filter of some plans as a class, by the filter's text. Filters that have no record in common, such as the months
 * of a year, become the classes of one classification. That keeps their crossing small.
 */
export function filterClassesIn(plans: readonly Plan[]): Map<string, FilterClass> {
  const filters = new Map(
    plans.flatMap(({ plain }) => plain.flatMap(({ filter }) => (filter ? [[filter.text, filter]] : []))),
  );
  const groups: PlannedFilter[][] = [];
  for (const filter of filters.values()) {
    const isApart = ({ included }: PlannedFilter) =>
      included.every((isIn, record) => !isIn || !filter.included[record]);
    const group = groups.find((others) => others.every(isApart));
    if (group) group.push(filter);
    else groups.push([filter]);
  }
  return new Map(
    groups.flatMap((group) => {
      const classification = classificationBy(group, plans[0].dataset);
      return group.map(({ text }, place) => [text, { classification, node: 1 + place }] as const);
    }),
  );
}

function classificationBy(filters: readonly PlannedFilter[], dataset: Dataset): Classification {
  const texts = filters.map(({ text }) => text);
  const name = words('filter.classification', { filters: texts });
  const known = made.get(dataset) ?? new Map<string, Classification>();
  made.set(dataset, known);
  if (!known.has(name)) {
    const codes = [...texts, words('filter.other-records')];
    const index = new Int32Array(filters[0].included.length).fill(filters.length);
    for (const [place, { included }] of filters.entries())
      for (const [record, isIn] of included.entries()) if (isIn) index[record] = place;
    const hierarchy = flatten(
      name,
      codes.map((code) => ({ code })),
    );
    known.set(name, { name, column: { name, codes, firstLine: codes.map(() => 0), index }, hierarchy });
  }
  return known.get(name) as Classification;
}
