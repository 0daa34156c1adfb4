// Up to format 2, a table was bound only by releases of its own column in its own file, and a run's fingerprint hashed them.

import { isSameName } from '../../../data/columns.ts';
import type { Job } from '../../../job/job.ts';
import { runFingerprint } from '../../../project/editions.ts';
import type { Binding } from '../../../project/releases.ts';
import { fingerprintOf } from './fingerprint.ts';

/** For each fingerprint that a run of these settings may have had, the one that it would have now. */
export function renewedFingerprints(
  ofSettings: string,
  { tables: [{ value, weight }] }: Job,
  ofSameFile: readonly Binding[],
): Map<string, string> {
  const runs = ofSameFile
    .filter(({ earlier: { tables } }) => isSameName(tables[0].value, value) && isSameName(tables[0].weight, weight))
    .map(({ run }) => run);
  const prefixes = runs.map((_, last) => runs.slice(0, last + 1));
  return new Map(prefixes.map((first) => [fingerprintOf(ofSettings, first), runFingerprint(ofSettings, first)]));
}
