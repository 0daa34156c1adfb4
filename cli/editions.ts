// The flags that run a job on another edition of its data: the next period, or a correction.

import { asEarlier, inputError, type Job } from '../core/service/index.ts';
import type { Flags } from './flags.ts';
import { defined } from './job-parts.ts';

/** The job's `previous`, before it is validated. */
export function previousFrom({ previous, previousWithin }: Flags, stated: Job['previous']) {
  if (previous === undefined && previousWithin === undefined) return stated;
  if (previous === undefined && !stated) throw inputError('flag.within-without-previous');
  const within = previousWithin === undefined ? undefined : Number(previousWithin);
  return { ...stated, ...defined({ published: previous, within }) };
}

export function inOtherEdition(job: Job, { data, corrects }: Flags): Job {
  if (corrects !== undefined && data === undefined) throw inputError('flag.corrects-without-data');
  if (data === undefined) return job;
  // The job's earlier releases were made from its own data, unless they name others.
  const earlier = [
    ...(job.earlier ?? []).map((release) => ({ ...release, input: release.input ?? job.input })),
    ...(corrects === undefined ? [] : [asEarlier(job, corrects || '.')]),
  ];
  return { ...job, input: { ...job.input, file: data || '.' }, ...(earlier.length > 0 && { earlier }) };
}
