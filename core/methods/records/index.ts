// The list of methods for records, and the ways to reach an entry.

import type { MethodForRecords, RecordAlgorithm } from './entry.ts';
import type { GroupingParts } from './grouping.ts';
import { MEANS } from './means.ts';
import { RANGES } from './ranges.ts';

/** The first is the default. */
export const METHODS_FOR_RECORDS: readonly MethodForRecords[] = [RANGES, MEANS];

/** The name must be one that a job's schema has passed. */
export function recordMethodNamed(name: string): MethodForRecords {
  const method = METHODS_FOR_RECORDS.find((candidate) => candidate.name === name);
  if (!method) throw new TypeError(`There is no method "${name}".`);
  return method;
}

export type RecordMethod = RecordAlgorithm & Pick<MethodForRecords, 'name' | 'options'> & Partial<GroupingParts>;

/** Every algorithm in one flat list, which is how jobs, flags and the library choose among them. */
export const RECORD_METHODS: readonly RecordMethod[] = METHODS_FOR_RECORDS.flatMap(({ name, options, algorithms }) =>
  algorithms.map((algorithm) => ({ ...algorithm, name, options })),
);
