// A job's joint problem: all its measures, the earlier releases that bind them, and the unpublished tables that they imply.

import { inputError } from '../../../data/errors.ts';
import type { Job } from '../../../job/job.ts';
import { jobsByMeasure, namesItsMeasures } from '../../../job/measures.ts';
import { message, words } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { usualGuard } from '../../../rules/exposures.ts';
import { isGuard, type MarkedTable, unpublished } from '../../../rules/marked.ts';
import { measuresIn } from '../../../rules/measures.ts';
import { Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import { notesOnCrossings } from '../linking/linked-tables.ts';
import { type Achieved, cutToAchieved } from './achieved.ts';
import { carriedTo } from './carried-witnesses.ts';
import { differencesIn, protectHiddenDifferences } from './differences.ts';
import { bindingAmong, changesValues, editionOf, pastOf, releasedMeasures } from './earlier-releases.ts';
import { identitiesOf } from './identities.ts';
import { isJudged, type Knowledge } from './implied-tables.ts';
import { checkMeasures, costScales, Measures } from './measures.ts';
import { modelOf, unpublishedTables } from './model.ts';
import { notesOnMeasures, notesOnReleases, notesOnSmallEditions } from './notes.ts';
import type { Edition, Part, Sources } from './part.ts';
import { periodsAmong } from './periods.ts';
import { shapeOf } from './shapes.ts';
import { tiesIn } from './ties.ts';

const NOTHING_RELEASED: Achieved = { parts: [], shortCells: 0, witnesses: [] };

/** Whether a job is one plain table of one measure, with nothing released before. Its table is then its entire problem. */
export const standsAlone = (first: MarkedTable, job: Job): boolean =>
  !first.layout.tables && !namesItsMeasures(job) && !job.earlier?.length && !job.identities?.length;

/** `first` is the marked table of the job's first measure. */
export async function publicationOf(
  first: MarkedTable,
  job: Job,
  dataset: Dataset | undefined,
  sources: Sources,
): Promise<MarkedTable> {
  checkMeasures(job, first, dataset);
  const measures = new Measures(job, dataset);
  const edition = editionOf(job.input, dataset);
  const current = await currentParts(first, job, edition, measures, sources);
  const released = await releasedMeasures(job, edition, measures, sources);
  const binding = await bindingAmong(released, current, measures);
  const changed = binding.find(changesValues);
  const past =
    binding.length === 0 || changed ? NOTHING_RELEASED : await pastOf(binding, job, edition, measures, sources);

  const published = [...current, ...(changed ? [] : binding)];
  const editions = [...new Set(published.map((part) => part.edition))];
  const knowledge = { identities: await identitiesOf(published, measures), periods: await periodsAmong(editions) };
  const { added, relations } = await unpublishedTables([...current, ...past.parts], knowledge, job, sources);
  const implied = await withinWhatIsLeft(added, current, past, knowledge);
  const { changedValues, sharesPatterns } = methodNamed(job.method.name);
  const isShared = sharesPatterns === true && job.pattern !== 'separate';
  const parts = named([...current, ...past.parts, ...implied.parts], job);
  const model = await modelOf(parts, knowledge, { isShared, hidesCells: !changedValues });

  const differences = editions.length > 1 ? await differencesIn(model.placed) : undefined;
  protectHiddenDifferences(model.problem, differences ?? [], job.tables[0].manualRange);
  const identities = knowledge.identities.filter((known) => known.edition === edition);
  const table: MarkedTable = {
    ...withLevelsInMeasures(model.table),
    relations,
    tags: model.tags,
    ties: tiesIn(model, knowledge.identities),
    // No joint problem can include such a release. The method's entry objects to it when the table is protected.
    changedRelease: changed?.release.name,
    showsHoldings: job.withHoldings,
    decisionOf: isShared && current.length > 1 ? sharedDecisions(model.table) : undefined,
    identities: identities.map(({ text, isStated }) => ({ text, isStated })),
    differences,
    ...(editions.length > 1 && { startingWitnesses: carriedTo(model, past.witnesses) }),
  };
  const shortCells = past.shortCells + implied.shortCells;
  const crossings = added.filter(({ isCrossing }) => isCrossing);
  return withNotes(
    table,
    ...current.flatMap((part) => part.table.messages),
    ...notesOnMeasures(current, implied.parts, identities, job),
    ...(dataset ? notesOnCrossings(crossings, relations, job) : []),
    ...(changed ? [] : notesOnReleases(released, binding, edition, knowledge)),
    ...notesOnSmallEditions(current, past.parts, knowledge),
    shortCells > 0 && message('linking.releases-fall-short', { cells: shortCells }),
  );
}

async function currentParts(
  first: MarkedTable,
  job: Job,
  edition: Edition,
  measures: Measures,
  sources: Sources,
): Promise<Part[]> {
  const jobs = jobsByMeasure(job);
  const tables = [first];
  for (const further of jobs.slice(1)) tables.push(await sources.build(further, edition.dataset, 'current'));
  // A ready-made table may leave a cell blank in one column and not in another.
  const other = tables.find(
    ({ layout: { keys } }) =>
      keys.length !== first.layout.keys.length || keys.some((key, cell) => key !== first.layout.keys[cell]),
  );
  if (other) throw inputError('measures.other-empty-cells', { file: job.input.file });
  const { changedValues, legend } = methodNamed(job.method.name);
  const scales = costScales(tables, changedValues !== undefined || legend.showsIntervals === true);
  // A guard that the table cannot serve is refused when it is protected, not here, so that it can still be viewed.
  const guard = isGuard(job.method.guard) ? job.method.guard : usualGuard(first);
  const shared = { name: words('linking.first-table'), guard, edition, shape: await shapeOf(jobs[0], edition.dataset) };
  const parts: Part[] = [];
  for (const [i, table] of tables.entries())
    parts.push({
      ...shared,
      job: jobs[i],
      table,
      measure: await measures.of(jobs[i].tables[0]),
      isMeasure: i > 0,
      costScale: scales[i],
    });
  return parts;
}

/**
 * Nobody publishes an implied table, so it must not block a release where the earlier ones alone leave it short. Nor must
 * a crossing block a correction, which may be the first edition in which two columns look related.
 */
async function withinWhatIsLeft(
  added: readonly Part[],
  current: readonly Part[],
  past: Achieved,
  knowledge: Knowledge,
) {
  const isCorrection = past.parts.some(({ edition }) => edition !== current[0].edition);
  const judged = added.filter((part) => (part.isImplied || isCorrection) && isJudged(part));
  if (past.parts.length === 0 || judged.length === 0) return { parts: added, shortCells: 0 };
  const withheld = current.map((part) => {
    const table = unpublished(part.table);
    table.problem.status.fill(Status.unlisted);
    return { ...part, table, isImplied: true };
  });
  const others = [...withheld, ...past.parts, ...added.filter((part) => !judged.includes(part))];
  const { parts, shortCells } = await cutToAchieved(judged, others, knowledge, past.witnesses);
  return { parts: added.map((part) => parts[judged.indexOf(part)] ?? part), shortCells };
}

/** Where there are several measures, a cell's name says which it is of. The job's own tables say so only if its files do. */
function named(parts: readonly Part[], job: Job): Part[] {
  const hasSeveral = new Set(parts.map(({ measure }) => measure.key)).size > 1;
  return parts.map((part, i) => {
    const isNamed = i === 0 || part.isMeasure ? namesItsMeasures(job) : hasSeveral;
    return isNamed ? { ...part, table: { ...part.table, measure: part.measure.name } } : part;
  });
}

/** Gives the further measures' own tables the statuses, bounds and levels that their cells have in the joint problem. */
function withLevelsInMeasures(joint: MarkedTable): MarkedTable {
  const others = joint.others.map((other) => {
    if (!other.isMeasure) return other;
    const { firstCell, table } = other;
    const own = <List extends Uint8Array | Float64Array>(list: List) =>
      list.slice(firstCell, firstCell + table.problem.cellCount) as List;
    const { status, lower, lowerLevel, upperLevel } = joint.problem;
    return {
      ...other,
      table: {
        ...table,
        problem: {
          ...table.problem,
          status: own(status),
          lower: own(lower),
          lowerLevel: own(lowerLevel),
          upperLevel: own(upperLevel),
        },
      },
    };
  });
  return { ...joint, others };
}

/** A position's cells in all the measures are one decision. */
function sharedDecisions(joint: MarkedTable): Int32Array {
  const decisionOf = new Int32Array(joint.problem.cellCount).map((_, cell) => cell);
  for (const { firstCell } of measuresIn(joint)) decisionOf.copyWithin(firstCell, 0, joint.layout.keys.length);
  return decisionOf;
}
