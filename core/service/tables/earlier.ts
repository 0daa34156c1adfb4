// Earlier releases of the same data, which bind a table.

import { InputError } from '../../data/errors.ts';
import { quoted } from '../../data/words.ts';
import type { Files } from '../../formats/files.ts';
import { readPattern } from '../../formats/published/read.ts';
import { isJjInput } from '../../job/input.ts';
import type { Earlier, Job } from '../../job/job.ts';
import { guardFor } from '../../job/methods/entry.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { changesValues } from '../../rules/standard.ts';
import type { Dataset } from '../input/dataset.ts';
import { inOneProblem, type Member, showTheSame } from './joint.ts';

interface Sources {
  readonly files: Files;
  dataset(): Promise<Dataset>;
  /** The marked table of a job that has no earlier releases. */
  build(job: Job): Promise<MarkedTable>;
}

/** What the earlier releases published is fixed, and their sensitive cells keep their levels. Their other hidden cells may now be given away. */
export async function withEarlier(table: MarkedTable, job: Job, sources: Sources): Promise<MarkedTable> {
  if (!job.earlier?.length) return table;
  const changed = job.earlier.find(({ method = '' }) => changesValues(method));
  if (changed) return { ...table, changedRelease: changed.name };
  const past: Member[] = [];
  for (const earlier of job.earlier) {
    past.push(
      await recall(earlier, table, job, sources).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(
          `The earlier release ${quoted(earlier.name)} cannot be taken into account. ${error.message}`,
        );
      }),
    );
  }
  const joint = await inOneProblem(table, job, past, isJjInput(job.input) ? undefined : await sources.dataset());
  const names = past.map(({ name }) => quoted(name)).join(', ');
  return {
    ...joint,
    notes: [...table.notes, `Protected together with what was released before from these data: ${names}.`],
  };
}

async function recall(
  { name, published, guard, method: _, ...settings }: Earlier,
  table: MarkedTable,
  now: Job,
  sources: Sources,
): Promise<Member> {
  const job = { version: now.version, input: now.input, method: now.method, ...settings };
  const old = await sources.build(job);
  if (!showTheSame(job, old, now, table))
    throw new InputError('It shows another column than this table does, so their cells are not linked. Leave it out.');
  const { hidden, ranges } = await readPattern(sources.files, published, old);
  return { name, job, table: old, hidden, ranges, guard: guardFor(old, { guard }) };
}
