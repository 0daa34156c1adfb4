// Disclosure by differencing. Say that one table is by region and another by zone, and that the region North is the zone
// Upland and one more firm. A reader with a map subtracts the one from the other, and has that firm's figure.
//
// So the crossing, the table region × zone, is tabulated too. It is never published, but the rules judge its cells.
// It joins the problem as one more table, whose sensitive cells need protection and whose other cells are unlisted.

import { isDeepStrictEqual } from 'node:util';
import { DisjointSets } from '../../../data/disjoint-sets.ts';
import { InputError, inputError } from '../../../data/errors.ts';
import { ruleText } from '../../../formats/argus/rule-text.ts';
import type { Job } from '../../../job/job.ts';
import { words } from '../../../messages/message.ts';
import { markSensitive } from '../../../rules/mark.ts';
import { type Relation, Strength, unpublished } from '../../../rules/marked.ts';
import { membersOf } from '../../../table/equations.ts';
import { cellAt, frameOf, nodesAt } from '../../../table/layout.ts';
import { placedKey } from '../../../table/linked/merge.ts';
import { Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import { numberedAsInFile } from '../building/filters.ts';
import { plainTable } from '../building/plain-table.ts';
import { holdsCells, markingOf } from '../building/spec.ts';
import type { FilterClass } from './filtered-plans.ts';
import { filterClassesIn, plansTogether } from './filtered-plans.ts';
import { contributorsOf, type Member } from './joint-problem.ts';
import type { Classification, Plan } from './plan.ts';
import type { Classified } from './related-classifications.ts';
import { classifyAlike, crossingsWanted } from './related-classifications.ts';

type Planned = Member & { readonly plan: Plan };

/**
 * The crossings that these tables need and do not yet include, under the first table's guard. If the jobs disagree on
 * whether two columns are related, the statement of `now` prevails.
 */
export async function crossingsOf(
  members: readonly Member[],
  file: Dataset,
  now = members[0].job,
): Promise<{ crossings: Member[]; relations: Relation[] }> {
  const plans = await plansTogether(members, file);
  const planned = members.map((member, i): Planned => ({ ...member, plan: plans[i] }));
  const [{ dataset }] = plans;
  const filters = filterClassesIn(plans);
  const classifiedIn = (some: readonly Planned[]) =>
    some.flatMap(({ plan }) =>
      plan.plain.map(({ dimensions, filter }) => ({ dimensions, filter: filter && filters.get(filter.text) })),
    );
  const tables = planned.filter(({ isCrossing }) => !isCrossing);
  const known = classifiedIn(planned.filter(({ isCrossing }) => isCrossing)).filter(({ filter }) => !filter);
  const jobs = tables.map(({ job }) => job);
  const { crossings: wanted, relations } = crossingsWanted(classifiedIn(tables), [now, ...jobs]);

  const crossings: Member[] = [];
  for (const { dimensions, isNested } of wanted) {
    const isIn = ({ dimensions: others }: Classified) =>
      dimensions.every((dimension) => others.some((other) => classifyAlike(dimension, other)));
    if (known.some(isIn)) continue;
    const crossing = await crossingOf(dimensions, judgingAll(jobs, dataset), dataset, members[0].guard);
    const twins = twinsIn(planned, crossing, filters);
    const isNew = (status: number, cell: number) => status === Status.sensitive && !twins[cell];
    if (!isNested || crossing.table.problem.status.some(isNew)) crossings.push(deferringToTwins(crossing, twins));
  }
  return { crossings, relations };
}

/** The first job, with the rules of all jobs: a difference between two tables is a disclosure if it fails the rules of either. */
function judgingAll(jobs: readonly Job[], dataset: Dataset): Job {
  const [first] = jobs;
  const rules = [...new Map(jobs.flatMap((job) => job.rules).map((rule) => [ruleText(rule), rule])).values()];
  const specs = jobs.map(({ tables }) => tables[0]);
  const named = <Key extends 'value' | 'contributor' | 'request' | 'largest'>(key: Key) =>
    specs.find((spec) => spec[key] !== undefined)?.[key];
  const spec = {
    ...first.tables[0],
    where: dataset.selection && first.tables[0].where,
    value: named('value'),
    contributor: named('contributor'),
    request: named('request'),
    largest: named('largest'),
    // A waiver counts only if every table has it.
    waiver: specs.every(({ waiver }) => isDeepStrictEqual(waiver, specs[0].waiver)) ? specs[0].waiver : undefined,
    // The file's totals were checked with the tables themselves. The crossing needs only the inner cells.
    totals: holdsCells(dataset, first) ? ('recompute' as const) : undefined,
  };
  return { ...first, rules, tables: [spec] };
}

async function crossingOf(
  classifications: readonly Classification[],
  job: Job,
  dataset: Dataset,
  guard: Member['guard'],
): Promise<Planned> {
  const columns = [...new Set(classifications.map(({ name }) => name))];
  const dimensions = classifications.map((classification, d) => ({
    ...classification,
    d,
    nodeOf: classification.hierarchy.parent.map((_, node) => node),
  }));
  const plain = await plainTable(dataset, job, { dimensions }, { isUnpublished: true }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw inputError('linking.crossing-failed', { columns, fault: error.fault });
  });
  const table = unpublished(markSensitive(await numberedAsInFile(plain, dataset, job), markingOf(job)));
  const plan = { dataset, frame: frameOf(dimensions), plain: [{ dimensions }] };
  return { name: words('linking.crossing'), table, job, guard, isCrossing: true, plan };
}

/** A table's cell that holds the same records as a cell of the crossing. */
type Twin = { readonly member: Member; readonly cell: number };

/** For each cell of a crossing, the cells of the tables that hold the very same records, if there are any. */
function twinsIn(
  members: readonly Planned[],
  { table: { problem, layout }, plan }: Planned,
  filters: ReadonlyMap<string, FilterClass>,
): (Twin[] | undefined)[] {
  const placeOf = (one: Classification) => plan.plain[0].dimensions.findIndex((other) => classifyAlike(one, other));
  const alike = new DisjointSets(problem.cellCount);
  for (let row = 0; row < problem.equations.rowCount; row++) {
    const [total, ...parts] = membersOf(problem.equations, row);
    if (parts.length === 1) alike.join(total, parts[0]);
  }
  const twins = new Map<number, Twin[]>();
  for (const member of members) {
    for (const part of member.plan.plain) {
      const places = part.dimensions.map(placeOf);
      const filter = part.filter && filters.get(part.filter.text);
      const filterPlace = filter && placeOf(filter.classification);
      if (filterPlace === -1) continue;
      for (const [crossingCell, key] of layout.keys.entries()) {
        const nodes = nodesAt(layout, key);
        if (nodes.some((node, d) => (d === filterPlace ? node !== filter?.node : node > 0 && !places.includes(d))))
          continue;
        const inPart = places.map((d) => nodes[d] ?? 0);
        const cell = cellAt(member.table.layout, placedKey(member.plan.frame, part, inPart));
        if (cell >= 0)
          twins.set(alike.find(crossingCell), [...(twins.get(alike.find(crossingCell)) ?? []), { member, cell }]);
      }
    }
  }
  return Array.from(layout.keys, (_, crossingCell) => twins.get(alike.find(crossingCell)));
}

/**
 * A cell of the crossing that has a twin was already judged in the twin's table, with the user's overrides, and has its
 * levels there. In the crossing its levels are 0. It stays sensitive only so that its unions with its neighbours are judged.
 */
function deferringToTwins(crossing: Member, twins: readonly (Twin[] | undefined)[]): Member {
  const { problem, contributions } = crossing.table;
  const weakened = new Map<number, number>();
  const numbersAlike = ({ member }: Twin) => contributorsOf(member) === contributorsOf(crossing);
  const isOwed = ({ member: { table, hidden }, cell }: Twin) =>
    table.problem.status[cell] === Status.sensitive && hidden?.[cell] !== 0;
  const strengthOf = ({ member: { table, guard }, cell }: Twin) => table.weakened?.get(cell) ?? Strength[guard];
  for (const [crossingCell, same] of twins.entries()) {
    if (!same) continue;
    problem.status[crossingCell] = same.every(isOwed) && same.every(numbersAlike) ? Status.sensitive : Status.unlisted;
    problem.lowerLevel[crossingCell] = 0;
    problem.upperLevel[crossingCell] = 0;
    weakened.set(crossingCell, Math.min(...same.map(strengthOf)));
    if (contributions && !same.every(numbersAlike)) contributions.sole[crossingCell] = -1;
  }
  return { ...crossing, table: { ...crossing.table, weakened } };
}
