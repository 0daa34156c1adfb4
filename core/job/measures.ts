// A job's measures: the columns that it sums, and the count.

import { isSameName } from '../data/columns.ts';
import type { Job } from './job.ts';
import type { Override } from './table.ts';

/** The name under which the count of records is published beside other measures. */
export const COUNT = 'count';

type Measured = Pick<Job, 'tables' | 'measures' | 'withCount'>;

/** The column that each measure sums. The count has none, and comes last. */
export function summedColumns({ tables, measures = [], withCount }: Measured): (string | undefined)[] {
  const named = [tables[0].value, ...measures].filter((name) => name !== undefined);
  const columns = named.filter((name, i) => named.findIndex((other) => isSameName(other, name)) === i);
  return withCount || columns.length === 0 ? [...columns, undefined] : columns;
}

export const measureNames = (job: Measured): string[] => summedColumns(job).map((column) => column ?? COUNT);

/** Whether a job's files have a column that says which measure each figure is of. */
export const namesItsMeasures = (job: Measured & Pick<Job, 'withHoldings'>): boolean =>
  summedColumns(job).length > 1 || job.withHoldings === true;

/**
 * The job for one measure by itself: the sum of `column`, or else the count. Beside amounts, the count is judged by the
 * frequency rules alone. Costs and levels are amounts of one measure, so only the first takes those that name none.
 */
export function jobForMeasure(job: Job, column: string | undefined): Job {
  const { measures: _, withCount: __, ...single } = job;
  const columns = summedColumns(job);
  const isFirst = isSameName(columns[0], column);
  const overrides = job.overrides.flatMap((override): Override[] => {
    const { measure, cell, status } = override;
    if (measure !== undefined) return isSameName(measure, column ?? COUNT) ? [override] : [];
    return isFirst ? [override] : status ? [{ cell, status }] : [];
  });
  return {
    ...single,
    tables: job.tables.map((table) => (table.value === column ? table : { ...table, value: column })),
    rules: column === undefined && !isFirst ? job.rules.filter(({ rule }) => rule === 'frequency') : job.rules,
    overrides,
  };
}

export const jobsByMeasure = (job: Job): Job[] => summedColumns(job).map((column) => jobForMeasure(job, column));
