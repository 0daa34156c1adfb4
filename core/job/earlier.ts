import { isGuard } from '../rules/marked.ts';
import type { Earlier, Job } from './job.ts';

/** A job whose result was published in a CSV file, as an entry for the `earlier` of a later job. */
export function asEarlier(job: Job, published: string, name = published): Earlier {
  const { version: _, method, pattern: _pattern, earlier: _earlier, secret: _secret, ...settings } = job;
  return {
    name,
    published,
    ...settings,
    method: method.name as Earlier['method'],
    ...(isGuard(method.guard) && { guard: method.guard }),
  };
}
