// The algorithms of k-anonymity by generalization. docs/records.md defines its loss.
import { message } from '../../messages/message.ts';
import type { Algorithm, Context } from '../algorithm.ts';
import { generateColumns } from '../column-generation/generation.ts';
import { MOST_PRICED_K } from '../column-generation/tuning.ts';
import type { Groups } from '../cost.ts';
import { blocksOf } from '../search/bisection.ts';
import { improve } from '../search/improve.ts';
import { greedySearch, sortedOrder, sortedRuns } from './greedy.ts';
import type { Spread } from './spread.ts';
import {
  BLOCK,
  MOST_FOR_OPTIMAL,
  MOST_WITHOUT_BLOCKS,
  PROVING_WORK,
  RUNS_PER_SUBPROBLEM,
  SUBPROBLEM_WORK,
} from './tuning.ts';

type Generalization = Algorithm<Spread>;

/** Turns groups of places in `records` back into groups of records. */
const renumbered = (records: readonly number[], groups: Groups): Groups =>
  groups.map((members) => members.map((place) => records[place]));

function greedyInBlocks(cost: Spread, context: Context): Groups | undefined {
  const all = Array.from({ length: cost.count }, (_, record) => record);
  const size =
    cost.count <= MOST_WITHOUT_BLOCKS[context.effort] ? cost.count : Math.max(BLOCK.records, BLOCK.groups * context.k);
  const found: Groups[] = [];
  let done = 0;
  for (const block of blocksOf(cost, all, size, context.random)) {
    const groups = greedySearch(cost.restricted(block), {
      ...context,
      report: (phase, doneInBlock) => context.report(phase, done + doneInBlock, cost.count),
    });
    if (!groups) return undefined;
    found.push(renumbered(block, groups));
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
      work: PROVING_WORK[context.effort] * context.workFraction,
      proves: true,
    });
  },
};

/**
 * Liang and Samavi's Split & Carry. Each subproblem holds the next runs of the sorted start, and the groups carried
 * over from the subproblem before, which are those that hold its last k records. Subproblems are solved by set
 * partitioning, because the paper's big-M model is slow in a free solver.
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
    for (let next = 0; next < runs.length; next += RUNS_PER_SUBPROBLEM) {
      if (context.budget.stopped !== 'done') return { groups: [committed, carried, runs.slice(next)].flat() };
      context.report(message('grouping.splitting-and-carrying'), next, runs.length);
      const start = [...carried, ...runs.slice(next, next + RUNS_PER_SUBPROBLEM)];
      const records = start.flat().sort((a, b) => rankOf[a] - rankOf[b]);
      const places = start.map((members) => members.map((record) => records.indexOf(record)));
      const options = { work: SUBPROBLEM_WORK[context.effort], proves: true };
      const { groups } = generateColumns(cost.restricted(records), [places], { ...context, report() {} }, options);
      const holdsBoundaryRecord = (members: number[]) => members.some((place) => place >= records.length - context.k);
      committed.push(
        ...renumbered(
          records,
          groups.filter((members) => !holdsBoundaryRecord(members)),
        ),
      );
      carried = renumbered(records, groups.filter(holdsBoundaryRecord));
    }
    return { groups: [...committed, ...carried] };
  },
};
