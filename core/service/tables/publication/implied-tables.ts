// Equations between layers join equal positions, but the published tables of two layers need not have the same ones. So every
// shape that is published in one layer is tabulated in each related layer too. Nobody publishes those tables.
//
// Their cells are unlisted, with one exception. Where an identity ties an implied table to a published one, readers can
// subtract, so the rules judge it as they do a crossing.

import { InputError, inputError } from '../../../data/errors.ts';
import { ruleText } from '../../../formats/argus/rule-text.ts';
import type { Job } from '../../../job/job.ts';
import { words } from '../../../messages/message.ts';
import { isUnpublished, unpublished } from '../../../rules/marked.ts';
import type { Rule } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';
import { holdsCells } from '../building/spec.ts';
import { areAlike, filterTagOf, sameCodes } from '../linking/joint-problem.ts';
import type { KnownIdentity } from './identities.ts';
import { hasMeasure, summing } from './measures.ts';
import { type Edition, isInLayerOf, type Part, type Sources } from './part.ts';
import type { Period } from './periods.ts';
import { relatedMeasures } from './related.ts';
import { inEdition, shapeOf } from './shapes.ts';

export interface Knowledge {
  readonly identities: readonly KnownIdentity[];
  readonly periods: readonly Period[];
}

/** The implied tables that some parts call for, and do not yet include. */
export async function impliedTables(
  parts: readonly Part[],
  { identities, periods }: Knowledge,
  sources: Sources,
): Promise<Part[]> {
  const published = parts.filter((part) => !isUnpublished(part));
  const added: Part[] = [];
  // Counts that are being protected are bounded by the cells of the amounts' tables.
  const counts = published
    .filter(({ table, hidden }) => table.problem.isCounts && !hidden)
    .map(({ measure }) => measure);
  for (const owner of published) {
    const related = relatedMeasures([owner.measure], identities);
    const editions = new Set(published.filter(({ measure }) => related.has(measure.key)).map(({ edition }) => edition));
    for (const edition of editions) {
      for (const job of await shapesIn(edition, owner, periods)) {
        const shape = job === owner.job ? owner.shape : await shapeOf(job, edition.dataset);
        for (const measure of [...related.values(), ...counts]) {
          const slot = { edition, measure, shape };
          const isFilled = [...parts, ...added].some((part) => isInLayerOf(part, slot) && part.shape === shape);
          if (isFilled || !edition.dataset || !hasMeasure(edition.dataset, measure)) continue;
          added.push(await impliedTable(job, slot, owner, rulesFor(slot, published, identities), sources));
        }
      }
    }
  }
  for (const part of added) deferToPublished(part, published);
  return added;
}

type Slot = Pick<Part, 'edition' | 'measure' | 'shape'>;

/** The rules of the published tables that have an implied table's shape, and that identities tie to its measure. */
function rulesFor(
  { edition, measure, shape }: Slot,
  published: readonly Part[],
  identities: readonly KnownIdentity[],
): Rule[] {
  const equations = identities.filter((known) => !known.isInequality && known.edition === edition);
  const tied = relatedMeasures([measure], equations);
  const rules = published
    .filter((part) => part.edition === edition && part.shape === shape && tied.has(part.measure.key))
    .flatMap(({ job }) => job.rules);
  return [...new Map(rules.map((rule) => [ruleText(rule), rule])).values()];
}

/** The owner's tables in an edition. If the owner's edition is one period of another, they are also a filtered table. */
async function shapesIn(edition: Edition, owner: Part, periods: readonly Period[]): Promise<Job[]> {
  const filtered = periods
    .filter((period) => period.edition === owner.edition && [period.edition, period.within].includes(edition))
    .map(({ condition }) => ({
      ...owner.job,
      tables: owner.job.tables.map((table) => ({ ...table, where: [...(table.where ?? []), condition] })),
    }));
  const jobs: (Job | undefined)[] = [];
  for (const job of [owner.job, ...filtered])
    jobs.push(edition === owner.edition ? job : await inEdition(job, owner.edition, edition));
  return jobs.filter((job) => job !== undefined);
}

async function impliedTable(
  shaped: Job,
  slot: Slot,
  owner: Part,
  judging: readonly Rule[],
  sources: Sources,
): Promise<Part> {
  const { edition, measure } = slot;
  const isReadyMade = edition.dataset !== undefined && holdsCells(edition.dataset, shaped);
  // Only a frequency rule can judge a count, or a column of a ready-made table whose largest contributions are not given.
  const hasRequests = shaped.rules.some(({ rule }) => rule === 'request');
  const rules = judging.filter(
    ({ rule }) =>
      rule === 'frequency' || (measure.value !== undefined && !isReadyMade && (rule !== 'request' || hasRequests)),
  );
  const summed = summing(shaped, measure);
  const job: Job = {
    ...summed,
    tables: summed.tables.map((table) => ({
      ...table,
      cost: 'unit',
      prior: undefined,
      ...(isReadyMade && { largest: [], totals: 'recompute' as const }),
    })),
    rules,
    apriori: undefined,
    overrides: [],
  };
  const table = await sources.build(job, edition.dataset, 'implied').catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw inputError('measures.implied-table-failed', {
      measure: measure.name,
      file: edition.input.file,
      fault: error.fault,
    });
  });
  const implied = unpublished(table);
  if (rules.length === 0) implied.problem.status.fill(Status.unlisted);
  return { ...slot, name: words('measures.implied-table'), job, table: implied, guard: owner.guard, isImplied: true };
}

/**
 * A cell that a published table has too was judged there, with the user's overrides. And a position that the user declared
 * safe in each of several measures is safe in what follows from them.
 */
function deferToPublished({ table: implied, job: impliedJob, ...slot }: Part, published: readonly Part[]): void {
  const { status } = implied.problem;
  for (const { table, job } of published.filter((part) => isInLayerOf(part, slot))) {
    if (filterTagOf(job) !== filterTagOf(impliedJob)) continue;
    for (const [cell, same] of sameCodes(table, implied))
      if (areAlike(table, cell, implied, same, true)) status[same] = Status.unlisted;
  }
  const beside = published.filter(({ edition, shape }) => edition === slot.edition && shape === slot.shape);
  if (beside.length < 2 || !beside.some(({ table }) => table.declaredSafe.size > 0)) return;
  const twins = beside.map(({ table }) => new Map(sameCodes(table, implied).map(([cell, same]) => [same, cell])));
  for (const same of twins[0].keys()) {
    const cells = twins.map((twin) => twin.get(same) ?? -1);
    const isSensitive = beside.some(({ table }, i) => table.problem.status[cells[i]] === Status.sensitive);
    if (!isSensitive && beside.some(({ table }, i) => table.declaredSafe.has(cells[i]))) status[same] = Status.unlisted;
  }
}

export const isJudged = ({ table }: Part): boolean => table.problem.status.includes(Status.sensitive);
