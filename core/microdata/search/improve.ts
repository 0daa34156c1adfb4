// How `auto` improves a grouping, under either loss. It anneals all records, then anneals one small region after
// another, and ends with column generation.
import { message } from '../../messages/message.ts';
import type { Context, Grouping } from '../algorithm.ts';
import { generateColumns } from '../column-generation/generation.ts';
import { MOST_PRICED_K } from '../column-generation/tuning.ts';
import { cheapestOf, type GroupCost, type Groups } from '../cost.ts';
import { LocalSearch } from './local-search.ts';
import { Partition } from './partition.ts';
import { COLUMN_PHASE, EFFORTS, FIRST_PASS, REGIONS } from './tuning.ts';

/**
 * Returns a function that draws a record, with a chance in proportion to the square root of its group's cost per
 * member.
 */
function seedSampler({ partition }: LocalSearch, random: () => number): () => number {
  const { groupOf, costs, members } = partition;
  const cumulative = new Float64Array(groupOf.length);
  for (const [record, group] of groupOf.entries())
    cumulative[record] = (cumulative[record - 1] ?? 0) + Math.max(0, costs[group] / members[group].length) ** 0.5;
  return () => {
    const wanted = random() * cumulative[cumulative.length - 1];
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > wanted) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

export function improve(cost: GroupCost, starts: Groups[], context: Context): Grouping {
  const start = cheapestOf(cost, starts);
  const { k, random, budget } = context;
  const effort = EFFORTS[context.effort];
  const work = Math.min(effort.work * context.workFraction, effort.perRecord * cost.count);
  if (cost.count < 2 * k) return { groups: start, bound: cost.of(start.flat()) };
  if (work === 0 || context.budget.isSpent()) return { groups: start };
  const search = new LocalSearch(new Partition(cost, start, k), context);
  const { partition } = search;
  const columnFraction = k <= MOST_PRICED_K && cost.count < COLUMN_PHASE.tooManyRecords ? COLUMN_PHASE.workFraction : 0;
  const trials = Math.max(
    FIRST_PASS.leastTrialsPerNeighbour * search.neighbourCount,
    (FIRST_PASS.workFraction * work) / cost.count / (2 + cost.workFor(k)),
  );
  search.reoptimize(
    [...partition.groupOf.keys()],
    trials,
    Math.min(1, trials / search.neighbourCount / FIRST_PASS.trialsForFullTemperature),
  );
  const nextSeed = seedSampler(search, random);
  for (
    let loss = partition.loss;
    budget.stopped === 'done' && loss > 0 && search.work < (1 - columnFraction) * work;
  ) {
    context.report(message('grouping.reworking-regions'), search.work, work, loss);
    const size = k * REGIONS.groups * (REGIONS.sizeFactor.least + REGIONS.sizeFactor.span * random());
    const records = search.regionAround(nextSeed(), size);
    const temperatureFactor = REGIONS.leastTemperatureFactor + random();
    const groupChange = Math.floor(3 * random()) - 1;
    loss -= search.reoptimize(records, k * REGIONS.trialsPerK, temperatureFactor, groupChange) ?? 0;
  }
  if (budget.stopped !== 'done' || k > MOST_PRICED_K) return { groups: partition.groups };
  if (cost.count <= COLUMN_PHASE.mostAtOnce)
    return generateColumns(cost, [partition.groups], context, {
      work: effort.work * context.workFraction * COLUMN_PHASE.workFractionAtOnce,
    });
  generateColumnsByNeighbourhood(search, context, columnFraction * work);
  return { groups: partition.groups };
}

/**
 * A large-neighbourhood search that regroups one neighbourhood after another by column generation. It gives no lower
 * bound, because the neighbourhoods' bounds do not add up to one for the file.
 */
export function generateColumnsByNeighbourhood(search: LocalSearch, context: Context, work: number): void {
  const { partition } = search;
  const nextSeed = seedSampler(search, context.random);
  const solved = new Set<string>();
  for (
    let spent = 0, repeats = 0;
    spent < work && repeats < COLUMN_PHASE.mostRepeats && context.budget.stopped === 'done';
    repeats++
  ) {
    context.report(message('grouping.generating-columns'), spent, work);
    const records = search
      .regionAround(nextSeed(), Math.max(COLUMN_PHASE.neighbourhoodSize, 3 * context.k))
      .sort((a, b) => a - b);
    if (solved.has(records.join())) continue;
    const start = partition
      .groupsOf(records)
      .map((group) => partition.members[group].map((record) => records.indexOf(record)));
    const found = generateColumns(
      partition.cost.restricted(records),
      [start],
      { ...context, report() {} },
      { work: COLUMN_PHASE.neighbourhoodWork },
    );
    partition.keepCheaper(found.groups.map((members) => members.map((place) => records[place])));
    solved.add(records.join());
    spent += found.work;
    repeats = 0;
  }
}
