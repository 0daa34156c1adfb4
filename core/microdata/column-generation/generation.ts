import { message } from '../../messages/message.ts';
import { meetsBound } from '../../solve/bound.ts';
import type { Context, Grouping } from '../algorithm.ts';
import { cheapestOf, costOfAll, divided, type GroupCost, type Groups } from '../cost.ts';
import { Pricing } from './pricing.ts';
import { roundByTrees, roundSimply } from './rounding.ts';
import { type Relaxed, SetPartitioning } from './set-partitioning.ts';

export interface GenerationOptions {
  readonly work: number;
  /** Goes on to list every group that could be in a better grouping, and so to prove the best. */
  readonly proves?: boolean;
  /** Ours, and on by default: there are at most ⌊n/k⌋ groups. */
  readonly limitsCount?: boolean;
}

const COLUMNS_A_ROUND = 150;
const MOST_LISTED = 40_000;
const NODES = 200;

/**
 * Gentile, Spagnolo-Arrizabalaga and Castro, "An algorithm for the microaggregation problem using column generation", for
 * any cost. Exact pricing is a depth-first search, and the columns end in a choice by branch-and-cut.
 */
export function generateColumns(
  cost: GroupCost,
  starts: readonly Groups[],
  context: Context,
  options: GenerationOptions,
): Grouping & { work: number } {
  const { k, budget, highs } = context;
  let best = cheapestOf(cost, starts).flatMap((members) => divided(cost, members, k));
  const loss = () => costOfAll(cost, best);
  if (loss() === 0 || cost.count === k) return { groups: best, bound: loss(), work: 1e5 };
  const unit = loss() / best.length;
  const mostGroups = options.limitsCount === false ? cost.count / k : Math.floor(cost.count / k);
  using master = new SetPartitioning(highs, cost.count, mostGroups, unit, budget.isSpent);
  const pricing = new Pricing(cost, k, budget.isSpent);
  const add = (members: readonly number[]) => master.add(members, cost.of(members));
  const left = () => options.work - master.work - pricing.work;
  for (const members of [best, ...starts].flat()) add(members);

  let bound: number | undefined;
  let last: Relaxed | undefined;
  let isSolved = false;
  while (left() > 0 && !isSolved) {
    context.report(message('grouping.generating-columns'), options.work - left(), options.work, loss());
    const relaxed = master.relax();
    if (!relaxed) break;
    const query = { ...relaxed, below: -2e-7 * unit, most: COLUMNS_A_ROUND, mayDominate: true };
    const known = master.sets.length;
    const shares = master.sets
      .map((members, column) => ({ members, share: relaxed.shares[column] }))
      .filter(({ share }) => share > 1e-6);
    const rounded = cheapestOf(cost, [best, roundSimply(cost, shares, k), ...roundByTrees(cost.count, shares, k)]);
    for (const { members } of pricing.greedy(query)) add(members);
    const exact = master.sets.length - known < 3 ? pricing.exact(query, left()) : undefined;
    if (!budget.takeStep()) return { groups: best, bound, work: options.work };
    [best, last] = [rounded, relaxed];
    for (const { members } of exact?.found ?? []) add(members);
    if (!exact?.isWhole) continue;
    // An unfinished master is no bound, but it is one with the best reduced cost taken for every group.
    bound = Math.max(bound ?? 0, relaxed.objective + mostGroups * (exact.found[0]?.reduced ?? 0));
    isSolved = master.sets.length === known || meetsBound(loss(), bound);
  }

  if (last && !meetsBound(loss(), bound ?? 0)) {
    const { duals, countDual, objective } = last;
    const gap = loss() - objective + 1e-6 * unit;
    const listing =
      options.proves && isSolved
        ? pricing.exact({ ...last, below: gap, most: MOST_LISTED, mayDominate: false }, Math.max(0, left()))
        : undefined;
    for (const { members } of listing?.found ?? []) add(members);
    const reduced = (column: number) =>
      master.sets[column].reduce((rest, record) => rest - duals[record], cost.of(master.sets[column]) - countDual);
    const choice = master.choose(
      best.map(add),
      (column) => reduced(column) < gap,
      options.proves ? 100 * NODES : NODES,
    );
    if (budget.takeStep() && choice) {
      best = cheapestOf(cost, [best, choice.sets]);
      if (choice.isBest && listing?.isWhole && listing.found.length < MOST_LISTED) bound = loss();
    }
  }
  return { groups: best, bound: bound && Math.min(bound, loss()), work: options.work - left() };
}
