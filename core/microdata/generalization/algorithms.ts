import { message } from '../../messages/message.ts';
import { SECOND } from '../../solve/budget.ts';
import type { Algorithm, Context } from '../algorithm.ts';
import { generateColumns } from '../column-generation/generation.ts';
import type { Groups } from '../cost.ts';
import { blocksOf } from '../search/halves.ts';
import { improve, MOST_PRICED_K } from '../search/improve.ts';
import { greedySearch, sortedOrder, sortedRuns } from './greedy.ts';
import type { Spread } from './spread.ts';

type Generalization = Algorithm<Spread>;

/** Greedy Search is quadratic, so `auto` gives it larger files in compact blocks. */
const BLOCK = { fast: 4000, normal: 50_000, thorough: 200_000 };
const MOST_FOR_OPTIMAL = 200;
const PROVING_WORK = { fast: 5 * SECOND, normal: 60 * SECOND, thorough: 3600 * SECOND };
/** The paper's S, and the work for one of its subproblems. */
const RUNS_A_SUBPROBLEM = 3;
const SUBPROBLEM_WORK = { fast: SECOND / 50, normal: SECOND / 4, thorough: 10 * SECOND };

const inFile = (records: readonly number[], groups: Groups): Groups =>
  groups.map((members) => members.map((place) => records[place]));

function greedyInBlocks(cost: Spread, context: Context): Groups | undefined {
  const all = Array.from({ length: cost.count }, (_, record) => record);
  const size = cost.count <= BLOCK[context.effort] ? cost.count : Math.max(BLOCK.fast, 20 * context.k);
  const found: Groups[] = [];
  let done = 0;
  for (const block of blocksOf(cost, all, size, context.random)) {
    const groups = greedySearch(cost.restricted(block), {
      ...context,
      report: (phase, own) => context.report(phase, done + own, cost.count),
    });
    if (!groups) return undefined;
    found.push(inFile(block, groups));
    done += block.length;
  }
  return found.flat();
}

export const sorted: Generalization = { starts: (cost, { k }) => [sortedRuns(cost, k)] };

export const greedy: Generalization = { starts: (cost, context) => [greedySearch(cost, context)] };

export const auto: Generalization = {
  starts: (cost, context) => [sortedRuns(cost, context.k), greedyInBlocks(cost, context)],
  improve,
};

export const optimal: Generalization = {
  objection: ({ count }) =>
    count > MOST_FOR_OPTIMAL ? message('grouping.too-many-for-optimum', { count, most: MOST_FOR_OPTIMAL }) : undefined,
  starts: auto.starts,
  improve(cost, starts, context) {
    const { groups } = improve(cost, starts, context);
    return generateColumns(cost, [groups], context, {
      work: PROVING_WORK[context.effort] * context.share,
      proves: true,
    });
  },
};

/**
 * Liang and Samavi's Split & Carry: the next runs of the sorted start are solved exactly, together with the groups that held the
 * last k records before. Unlike there, exactly means by set partitioning, for their big-M model is slow in a free solver.
 */
export const splitAndCarry: Generalization = {
  objection: (_, k) =>
    k > MOST_PRICED_K ? message('grouping.k-too-large-for-split-carry', { most: MOST_PRICED_K }) : undefined,
  starts: sorted.starts,
  improve(cost, [runs], context) {
    const rankOf = new Int32Array(cost.count);
    for (const [rank, record] of sortedOrder(cost).entries()) rankOf[record] = rank;
    const committed: Groups = [];
    let carried: Groups = [];
    for (let next = 0; next < runs.length; next += RUNS_A_SUBPROBLEM) {
      if (context.budget.stopped !== 'done') return { groups: [committed, carried, runs.slice(next)].flat() };
      context.report(message('grouping.splitting-and-carrying'), next, runs.length);
      const start = [...carried, ...runs.slice(next, next + RUNS_A_SUBPROBLEM)];
      const records = start.flat().sort((a, b) => rankOf[a] - rankOf[b]);
      const places = start.map((members) => members.map((record) => records.indexOf(record)));
      const options = { work: SUBPROBLEM_WORK[context.effort], proves: true };
      const { groups } = generateColumns(cost.restricted(records), [places], { ...context, report() {} }, options);
      const isLast = (members: number[]) => members.some((place) => place >= records.length - context.k);
      committed.push(
        ...inFile(
          records,
          groups.filter((members) => !isLast(members)),
        ),
      );
      carried = inFile(records, groups.filter(isLast));
    }
    return { groups: [...committed, ...carried] };
  },
};
