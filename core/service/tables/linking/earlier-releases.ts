// Earlier releases of the same data, which bind a table.

import { createHash } from 'node:crypto';
import { InputError, inputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import { readPattern } from '../../../formats/published/read.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Earlier, Job } from '../../../job/job.ts';
import { message, words } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { guardFor } from '../../../methods/options.ts';
import { usualGuard } from '../../../rules/exposures.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { isGuard, Strength } from '../../../rules/marked.ts';
import { changesValues } from '../../../rules/standard.ts';
import type { Dataset } from '../../input/dataset.ts';
import { cutToAchieved } from '../auditing/achieved.ts';
import { crossingsOf } from './crossings.ts';
import type { Member } from './joint-problem.ts';
import { showTheSame, withCrossings } from './linked-tables.ts';
import { notesOnRelations } from './related-classifications.ts';

interface Sources {
  readonly files: Files;
  dataset(): Promise<Dataset>;
  /** The marked table of a job that has no earlier releases. */
  build(job: Job): Promise<MarkedTable>;
}

type Past = Awaited<ReturnType<typeof cutToAchieved>>;

/** The window builds a table again after every edit, and the past is the same each time. */
const lastPast = new WeakMap<Dataset, { key: string; past: Past }>();

/** What the earlier releases published is fixed, and their sensitive cells keep their levels. Their other hidden cells may now be given away. */
export async function withEarlier(table: MarkedTable, job: Job, sources: Sources): Promise<MarkedTable> {
  const { earlier = [] } = job;
  const changed = earlier.find(({ method = '' }) => changesValues(method));
  if (changed) return { ...table, changedRelease: changed.name };
  if (earlier.length === 0 && !table.layout.tables) return withNotes(table, ...notesOnRelations([], job));

  const dataset = isJjInput(job.input) ? undefined : await sources.dataset();
  // A guard that the table cannot serve is refused when it is protected, so that the table can still be looked at.
  const guard = isGuard(job.method.guard) ? job.method.guard : usualGuard(table);
  const own = { name: words('linking.first-table'), table, job, guard };
  if (earlier.length === 0) return withCrossings([own], dataset);

  const released: Member[] = [];
  for (const release of earlier) {
    released.push(
      await recall(release, own, sources, dataset).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw inputError('linking.release-unusable', { release: release.name, fault: error.fault });
      }),
    );
  }
  const { members, shortCells } = await pastOf(released, job, dataset);
  const joint = await withCrossings([own, ...members], dataset);
  return withNotes(
    joint,
    message('linking.with-releases', { releases: released.map(({ name }) => name) }),
    shortCells > 0 && message('linking.releases-fall-short', { cells: shortCells }),
  );
}

/** The releases and their own crossings, each owing what it achieved. */
async function pastOf(released: readonly Member[], job: Job, dataset: Dataset | undefined): Promise<Past> {
  const hash = createHash('sha256').update(JSON.stringify([job.earlier, job.related, job.unrelated]));
  for (const { hidden, ranges, table } of released) {
    for (const figures of [hidden, ranges?.lower, ranges?.upper, table.problem.lowerLevel, table.problem.upperLevel])
      hash.update(figures ?? '');
  }
  const key = hash.digest('hex');
  const last = dataset && lastPast.get(dataset);
  if (last?.key === key) return last.past;

  const weakest = released.reduce((one, other) => (Strength[other.guard] < Strength[one.guard] ? other : one));
  const { crossings = [] } = dataset ? await crossingsOf(released, dataset, job) : {};
  const members = [
    ...released,
    ...crossings.map((crossing) => ({
      ...crossing,
      guard: weakest.guard,
      hidden: new Uint8Array(crossing.table.problem.cellCount).fill(1),
    })),
  ];
  const isKnownSafe = crossings.length === 0 && job.earlier?.every(({ audited }) => audited);
  const past = isKnownSafe ? { members, shortCells: 0 } : await cutToAchieved(members, dataset);
  if (dataset) lastPast.set(dataset, { key, past });
  return past;
}

async function recall(
  { name, published, guard, method: _, audited: __, ...settings }: Earlier,
  now: Member,
  sources: Sources,
  dataset: Dataset | undefined,
): Promise<Member> {
  const job = { version: now.job.version, input: now.job.input, method: now.job.method, ...settings };
  const table = await sources.build(job);
  const member = { name, job, table, guard: guardFor(table, { guard }) };
  if (dataset && !(await showTheSame(member, now, dataset))) throw inputError('linking.release-of-other-column');
  const { hidden, ranges } = await readPattern(sources.files, published, table);
  return { ...member, hidden, ranges };
}
