// The improvement that `auto` gives either kind of grouping.
import { message } from '../../messages/message.ts';
import { SECOND } from '../../solve/budget.ts';
import type { Context, Grouping } from '../algorithm.ts';
import { generateColumns } from '../column-generation/generation.ts';
import { cheapestOf, type GroupCost, type Groups } from '../cost.ts';
import { LocalSearch } from './local-search.ts';
import { Partition } from './partition.ts';

/** The work in all, and the most for each record. */
const EFFORTS = {
  fast: { work: 0, each: 0 },
  normal: { work: 15 * SECOND, each: 0.02 * SECOND },
  thorough: { work: 300 * SECOND, each: 0.3 * SECOND },
};
/** The shares of it for annealing the whole, and for column generation. The rest goes to annealing regions. */
const WHOLE = 0.2;
const COLUMNS = 0.2;
/** A region's groups, and the tries that each of its records gets for each of k. */
const REGION = { groups: 12, tries: 30 };
/** With larger groups, exact pricing is out of reach. */
export const MOST_PRICED_K = 6;
/** So many records are given to column generation all at once, which gives a bound. */
const MOST_AT_ONCE = 120;
const NEIGHBOURHOOD = 36;

/** Picks records, the dearer the more often. */
function seeds({ partition }: LocalSearch, random: () => number): () => number {
  const { groupOf, costs, members } = partition;
  const sums = new Float64Array(groupOf.length);
  for (const [record, group] of groupOf.entries())
    sums[record] = (sums[record - 1] ?? 0) + Math.max(0, costs[group] / members[group].length) ** 0.5;
  return () => {
    const wanted = random() * sums[sums.length - 1];
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] > wanted) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

export function improve(cost: GroupCost, starts: Groups[], context: Context): Grouping {
  const start = cheapestOf(cost, starts);
  const { k, random, budget } = context;
  const effort = EFFORTS[context.effort];
  const work = Math.min(effort.work * context.share, effort.each * cost.count);
  if (cost.count < 2 * k) return { groups: start, bound: cost.of(start.flat()) };
  if (work === 0 || context.budget.isSpent()) return { groups: start };
  const search = new LocalSearch(new Partition(cost, start, k), context);
  const { partition } = search;
  const columns = k <= MOST_PRICED_K && cost.count < 20_000 ? COLUMNS : 0;
  const tries = Math.max(3 * search.width, (WHOLE * work) / cost.count / (2 + cost.workFor(k)));
  // With few tries a record, a hot start would never settle.
  search.rework([...partition.groupOf.keys()], tries, Math.min(1, tries / search.width / 200));
  const nextSeed = seeds(search, random);
  for (let loss = partition.loss; budget.stopped === 'done' && loss > 0 && search.work < (1 - columns) * work; ) {
    context.report(message('grouping.reworking-regions'), search.work, work, loss);
    const size = k * REGION.groups * (0.4 + 1.2 * random());
    const records = search.regionAround(nextSeed(), size);
    loss -= search.rework(records, k * REGION.tries, 0.3 + random(), Math.floor(3 * random()) - 1) ?? 0;
  }
  if (budget.stopped !== 'done' || k > MOST_PRICED_K) return { groups: partition.groups };
  if (cost.count <= MOST_AT_ONCE)
    return generateColumns(cost, [partition.groups], context, { work: (effort.work * context.share) / 2 });
  byNeighbourhoods(search, context, columns * work);
  return { groups: partition.groups };
}

/** Column generation on one neighbourhood after another. Their bounds do not add up to one for the whole. */
export function byNeighbourhoods(search: LocalSearch, context: Context, work: number): void {
  const { partition } = search;
  const nextSeed = seeds(search, context.random);
  const settled = new Set<string>();
  for (let spent = 0, idle = 0; spent < work && idle < 200 && context.budget.stopped === 'done'; idle++) {
    context.report(message('grouping.generating-columns'), spent, work);
    const records = search.regionAround(nextSeed(), Math.max(NEIGHBOURHOOD, 3 * context.k)).sort((a, b) => a - b);
    if (settled.has(records.join())) continue;
    const start = partition
      .groupsOf(records)
      .map((group) => partition.members[group].map((record) => records.indexOf(record)));
    const found = generateColumns(
      partition.cost.restricted(records),
      [start],
      { ...context, report() {} },
      { work: SECOND / 4 },
    );
    partition.cross(found.groups.map((members) => members.map((place) => records[place])));
    settled.add(records.join());
    spent += found.work;
    idle = 0;
  }
}
