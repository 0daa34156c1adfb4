// What the user should know of how a publication's problem was made.

import { sumOf } from '../../../data/arrays.ts';
import type { Job } from '../../../job/job.ts';
import { type Message, message } from '../../../messages/message.ts';
import { isUnpublished } from '../../../rules/marked.ts';
import { ownSensitiveCells } from '../../../table/table.ts';
import { filterTagOf } from '../linking/joint-problem.ts';
import type { Released } from './earlier-releases.ts';
import type { KnownIdentity } from './identities.ts';
import { isJudged, type Knowledge } from './implied-tables.ts';
import type { Edition, Part } from './part.ts';

export function notesOnMeasures(
  current: readonly Part[],
  added: readonly Part[],
  identities: readonly KnownIdentity[],
  job: Job,
): (Message | false)[] {
  const isPublished = (key: string) => current.some(({ measure }) => measure.key === key);
  const implied = added.filter((part) => part.isImplied && !isPublished(part.measure.key) && isJudged(part));
  const sensitive = sumOf(implied.map(({ table }) => ownSensitiveCells(table).length));
  const isUnjudged = ({ table }: Part) => table.rules.length === 0 && job.rules.length > 0;
  return [
    identities.length > 0 && message('measures.identities', { identities: identities.map(({ text }) => text) }),
    implied.length > 0 &&
      message('measures.implied', { measures: [...new Set(implied.map(({ measure }) => measure.name))], sensitive }),
    identities.length === 0 && Boolean(job.identities?.length) && message('measures.identities-idle'),
    current.some(isUnjudged) && message('measures.count-without-rule'),
    job.withHoldings === true && message('measures.holdings-unprotected'),
  ];
}

export function notesOnReleases(
  released: readonly Released[],
  binding: readonly Released[],
  edition: Edition,
  { periods }: Knowledge,
): (Message | false)[] {
  const namesOf = (some: readonly Released[]) =>
    [...new Set(some.map(({ release }) => release))].map(({ name }) => name);
  const unrelated = released.filter(({ release }) => !binding.some((other) => other.release === release));
  const [same, corrected] = [true, false].map((isSame) =>
    binding.filter((one) => (one.edition === edition) === isSame),
  );
  return [
    same.length > 0 && message('linking.with-releases', { releases: namesOf(same) }),
    corrected.length > 0 && message('linking.with-editions', { releases: namesOf(corrected) }),
    ...periods.map(({ edition: { input }, within, condition, hasColumn }) =>
      message('linking.period-within', {
        file: input.file,
        within: within.input.file,
        column: hasColumn ? condition.column : undefined,
        codes: condition.codes,
      }),
    ),
    unrelated.length > 0 && message('linking.releases-unrelated', { releases: namesOf(unrelated) }),
  ];
}

/** A correction seldom raises a total by more than this factor. A round figure. */
const MOST_GROWTH = 1.5;

/** Such an edition may be a period that the data do not show to be one. */
export function notesOnSmallEditions(
  current: readonly Part[],
  past: readonly Part[],
  { periods }: Knowledge,
): Message[] {
  const totalOf = ({ table: { problem } }: Part) => Math.abs(problem.value[0]) / 10 ** problem.decimals;
  const isFarBelow = (old: Part, now: Part) =>
    old.measure.key === now.measure.key &&
    filterTagOf(old.job) === filterTagOf(now.job) &&
    MOST_GROWTH * totalOf(old) < totalOf(now);
  return past
    .filter((old) => !isUnpublished(old) && old.edition.dataset && old.edition !== current[0].edition)
    .filter(
      (old) => !periods.some(({ edition }) => edition === old.edition) && current.some((now) => isFarBelow(old, now)),
    )
    .map(({ name }) => message('linking.edition-much-smaller', { release: name }));
}
