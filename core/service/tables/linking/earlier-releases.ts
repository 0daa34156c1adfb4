// A new table is protected in one problem with the earlier releases of the same data.
//
// Each release is tabulated again from its settings, and its published file says which cells it hid. In the joint problem
// its published cells are fixed, and its sensitive cells keep their protection levels and their guard. Its secondary
// cells become unlisted: the new table may give them away, as long as every sensitive cell stays protected.
// Where the releases by themselves already leave a cell short, only the protection that remains is asked.

import { createHash } from 'node:crypto';
import { InputError, inputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import { readPattern } from '../../../formats/published/read.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Earlier, Job } from '../../../job/job.ts';
import { message, words } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { guardFor } from '../../../methods/options.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { usualGuard } from '../../../rules/exposures.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { isGuard, Strength } from '../../../rules/marked.ts';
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

/** The earlier releases as members of the joint problem, and the number of their cells that fall short. */
type Past = Awaited<ReturnType<typeof cutToAchieved>>;

/** A cache: the window builds a table again after every edit, and the earlier releases are the same each time. */
const lastPast = new WeakMap<Dataset, { key: string; past: Past }>();

/** The table in one problem with its job's earlier releases, and with the crossings that any of its tables call for. */
export async function withEarlierReleases(table: MarkedTable, job: Job, sources: Sources): Promise<MarkedTable> {
  const { earlier = [] } = job;
  const changed = earlier.find(({ method }) => !methodNamed(method).earlierReleases.joinsLaterProofs);
  // No joint problem can include such a release. The method's entry objects to it when the table is protected.
  if (changed) return { ...table, changedRelease: changed.name };
  if (earlier.length === 0 && !table.layout.tables) return withNotes(table, ...notesOnRelations([], job));

  const dataset = isJjInput(job.input) ? undefined : await sources.dataset();
  // A guard that the table cannot serve is refused when it is protected, not here, so that it can still be viewed.
  const guard = isGuard(job.method.guard) ? job.method.guard : usualGuard(table);
  const current = { name: words('linking.first-table'), table, job, guard };
  if (earlier.length === 0) return withCrossings([current], dataset);

  const released: Member[] = [];
  for (const release of earlier) {
    released.push(
      await rebuildRelease(release, current, sources, dataset).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw inputError('linking.release-unusable', { release: release.name, fault: error.fault });
      }),
    );
  }
  const { members, shortCells } = await pastOf(released, job, dataset);
  const joint = await withCrossings([current, ...members], dataset);
  return withNotes(
    joint,
    message('linking.with-releases', { releases: released.map(({ name }) => name) }),
    shortCells > 0 && message('linking.releases-fall-short', { cells: shortCells }),
  );
}

/** The releases and the crossings among them, with their levels and guards reduced to what they achieved. */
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

/** Tabulates a release again, and reads from its published file which cells it hid. */
async function rebuildRelease(
  { name, published, guard, method: _, audited: __, ...settings }: Earlier,
  now: Member,
  sources: Sources,
  dataset: Dataset | undefined,
): Promise<Member> {
  const job = { version: now.job.version, input: now.job.input, method: now.job.method, ...settings };
  const table = await sources.build(job);
  const member = { name, job, table, guard: guardFor(table, { guard }) };
  if (dataset && !(await showTheSame(member, now, dataset))) throw inputError('linking.release-of-other-column');
  const { hidden, ranges } = await readPattern(sources.files, published, table, job.presentation);
  return { ...member, hidden, ranges };
}
