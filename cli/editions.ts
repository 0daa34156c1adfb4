// The flags that run a job on another edition of its data: the next period, or a correction.

import { asEarlier, inputError, type Job } from '../core/service/index.ts';
import type { Flags } from './flags.ts';
import { defined } from './job-parts.ts';

function checkNamed(flags: Flags, key: 'previous' | 'data' | 'corrects'): void {
  if (flags[key] === '') throw inputError('flag.empty-name', { flag: `--${key}` });
}

/** The job's `previous`, before it is validated. */
export function previousFrom(flags: Flags, stated: Job['previous']) {
  const { previous, previousWithin: given } = flags;
  checkNamed(flags, 'previous');
  if (previous === undefined && given === undefined) return stated;
  if (previous === undefined && !stated) throw inputError('flag.within-without-previous');
  if (given === undefined) return { ...stated, published: previous };
  const within = Number(given.replace(/%$/, ''));
  if (!(within > 0 && Number.isFinite(within)))
    throw inputError('flag.needs-percentage', { flag: '--previous-within', given });
  return { ...stated, ...defined({ published: previous }), within };
}

export function inOtherEdition(job: Job, flags: Flags): Job {
  const { data, corrects } = flags;
  checkNamed(flags, 'data');
  checkNamed(flags, 'corrects');
  if (corrects !== undefined && data === undefined) throw inputError('flag.corrects-without-data');
  if (data === undefined) return job;
  // The job's earlier releases were made from its own data, unless they name others.
  const earlier = [
    ...(job.earlier ?? []).map((release) => ({ ...release, input: release.input ?? job.input })),
    ...(corrects === undefined ? [] : [asEarlier(job, corrects)]),
  ];
  return { ...job, input: { ...job.input, file: data }, ...(earlier.length > 0 && { earlier }) };
}
