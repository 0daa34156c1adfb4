// Filters, which limit a table to some of the records.

import { z } from 'zod';
import { text } from './fields.ts';

export const filterSchema = z.array(
  z.strictObject({ column: text, codes: z.array(text).min(1).describe('A record must have one of these') }),
);

export type Filter = z.output<typeof filterSchema>;

/** The dimension that tells a job's tables apart if their filters differ. It comes after all others. */
export const FILTER_DIMENSION = 'filter';

/** As in `region=N|S & size=1`, whatever the order in which it was stated. It is empty if all records pass. */
export function filterText(filter: Filter = []): string {
  const conditions = filter.map(({ column, codes }) => `${column}=${[...new Set(codes)].sort().join('|')}`);
  return [...new Set(conditions)].sort().join(' & ');
}

type Filtered = { readonly tables: readonly { readonly where?: Filter | undefined }[] };

/** The distinct filters of a job's tables, by their texts, in the order of the tables. */
export function filtersOf({ tables }: Filtered): Map<string, Filter> {
  return new Map(tables.map(({ where = [] }) => [filterText(where), where]));
}

export const hasFilterDimension = (job: Filtered): boolean => filtersOf(job).size > 1;
