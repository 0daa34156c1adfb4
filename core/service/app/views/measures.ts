// The measure that the window has chosen among a publication's.

import { z } from 'zod';
import { isSameName } from '../../../data/columns.ts';
import { inputError } from '../../../data/errors.ts';
import { measureNames } from '../../../job/measures.ts';
import type { Override } from '../../../job/table.ts';
import { type MeasureOfTable, measuresIn } from '../../../rules/measures.ts';
import type { BuiltTable } from '../open/open-project.ts';

/** The input by which an operation is told a measure. By default it is the first. */
export const measureField = z.string().optional();

export type NamedMeasure = MeasureOfTable & { readonly name: string };

export type Measured = Pick<BuiltTable, 'table' | 'job'>;

/** Under the names that the job gives them. */
export function namedMeasures({ table, job }: Measured): NamedMeasure[] {
  const names = measureNames(job);
  return measuresIn(table).map((measure, place) => ({ ...measure, name: names[place] }));
}

export function measureIn(built: Measured, name: string | undefined): NamedMeasure {
  const measures = namedMeasures(built);
  const measure = name === undefined ? measures[0] : measures.find((other) => isSameName(other.name, name));
  if (measure) return measure;
  throw inputError('request.no-such-measure', { name: name ?? '', measures: measures.map((other) => other.name) });
}

/** The overrides that bear on a measure, with their reasons, in the order in which they apply. */
export function overridesOf({ job }: Measured, { name, firstCell }: NamedMeasure): Override[] {
  return job.overrides.flatMap((override) => {
    const { cell, measure, status, reason, author } = override;
    if (measure !== undefined) return isSameName(measure, name) ? [override] : [];
    return firstCell === 0 ? [override] : status ? [{ cell, status, reason, author }] : [];
  });
}
