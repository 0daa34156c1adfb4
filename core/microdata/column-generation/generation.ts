import { message } from '../../messages/message.ts';
import { meetsBound } from '../../solve/bound.ts';
import type { Context, Grouping } from '../algorithm.ts';
import { cheapestOf, costOfAll, type GroupCost, type Groups, splitOversized } from '../cost.ts';
import { Pricing } from './pricing.ts';
import { roundByTrees, roundSimply } from './rounding.ts';
import { type Relaxation, SetPartitioning } from './set-partitioning.ts';
import {
  COLUMNS_PER_ROUND,
  ENOUGH_GREEDY_COLUMNS,
  FIXING_MARGIN,
  FRACTIONAL_ZERO,
  MOST_ENUMERATED,
  NODE_LIMIT,
  REDUCED_COST_TOLERANCE,
  WORK,
} from './tuning.ts';

export interface GenerationOptions {
  readonly work: number;
  /**
   * Whether to enumerate every group that could be in a better partition at the end, so that the result is proved
   * optimal.
   */
  readonly proves?: boolean;
  /**
   * Whether the master allows at most ⌊n/k⌋ groups, which tightens its bound. The paper has no such row. It is on by
   * default.
   */
  readonly limitsCount?: boolean;
}

/**
 * Gentile, Spagnolo-Arrizabalaga and Castro, "An algorithm for the microaggregation problem using column generation",
 * for any cost. `SetPartitioning` states the master problem, and `Pricing` the pricing problem.
 *
 * It departs from the paper in two ways. Exact pricing is a depth-first search and never a MIP. And at the end,
 * branch-and-cut chooses the best partition among the columns that were generated.
 */
export function generateColumns(
  cost: GroupCost,
  starts: readonly Groups[],
  context: Context,
  options: GenerationOptions,
): Grouping & { work: number } {
  const { k, budget, highs } = context;
  let incumbent = cheapestOf(cost, starts).flatMap((members) => splitOversized(cost, members, k));
  const loss = () => costOfAll(cost, incumbent);
  if (loss() === 0 || cost.count === k) return { groups: incumbent, bound: loss(), work: WORK.trivialProblem };
  const costUnit = loss() / incumbent.length;
  const mostGroups = options.limitsCount === false ? cost.count / k : Math.floor(cost.count / k);
  using master = new SetPartitioning(highs, cost.count, mostGroups, costUnit, budget.isSpent);
  const pricing = new Pricing(cost, k, budget.isSpent);
  const add = (members: readonly number[]) => master.add(members, cost.of(members));
  const workLeft = () => options.work - master.work - pricing.work;
  for (const members of [incumbent, ...starts].flat()) add(members);

  let bound: number | undefined;
  let last: Relaxation | undefined;
  let isSolved = false;
  while (workLeft() > 0 && !isSolved) {
    context.report(message('grouping.generating-columns'), options.work - workLeft(), options.work, loss());
    const relaxation = master.solveRelaxation();
    if (!relaxation) break;
    const query = {
      ...relaxation,
      below: -REDUCED_COST_TOLERANCE * costUnit,
      most: COLUMNS_PER_ROUND,
      skipsDominated: true,
    };
    const known = master.sets.length;
    const fractional = master.sets
      .map((members, column) => ({ members, value: relaxation.fractional[column] }))
      .filter(({ value }) => value > FRACTIONAL_ZERO);
    const rounded = cheapestOf(cost, [
      incumbent,
      roundSimply(cost, fractional, k),
      ...roundByTrees(cost.count, fractional, k),
    ]);
    for (const { members } of pricing.greedy(query)) add(members);
    const exact = master.sets.length - known < ENOUGH_GREEDY_COLUMNS ? pricing.exact(query, workLeft()) : undefined;
    if (!budget.takeStep()) return { groups: incumbent, bound, work: options.work };
    [incumbent, last] = [rounded, relaxation];
    for (const { members } of exact?.found ?? []) add(members);
    if (!exact?.isComplete) continue;
    // The restricted master's objective is not yet a lower bound. The Lagrangian bound is: it adds the least reduced
    // cost once for every group that a partition can have.
    bound = Math.max(bound ?? 0, relaxation.objective + mostGroups * (exact.found[0]?.reducedCost ?? 0));
    isSolved = master.sets.length === known || meetsBound(loss(), bound);
  }

  if (last && !meetsBound(loss(), bound ?? 0)) {
    const { duals, countDual, objective } = last;
    // Reduced-cost fixing: a column whose reduced cost exceeds the optimality gap cannot be in a better partition.
    const optimalityGap = loss() - objective + FIXING_MARGIN * costUnit;
    const enumerated =
      options.proves && isSolved
        ? pricing.exact(
            { ...last, below: optimalityGap, most: MOST_ENUMERATED, skipsDominated: false },
            Math.max(0, workLeft()),
          )
        : undefined;
    for (const { members } of enumerated?.found ?? []) add(members);
    const reducedCost = (column: number) =>
      master.sets[column].reduce((rest, record) => rest - duals[record], cost.of(master.sets[column]) - countDual);
    const integer = master.solveInteger(
      incumbent.map(add),
      (column) => reducedCost(column) < optimalityGap,
      options.proves ? NODE_LIMIT.proving : NODE_LIMIT.heuristic,
    );
    if (budget.takeStep() && integer) {
      incumbent = cheapestOf(cost, [incumbent, integer.sets]);
      if (integer.isOptimal && enumerated?.isComplete && enumerated.found.length < MOST_ENUMERATED) bound = loss();
    }
  }
  return { groups: incumbent, bound: bound && Math.min(bound, loss()), work: options.work - workLeft() };
}
