// A published amount tells a reader that its cell passed the rules, and so has at least so many contributors. That bounds
// the count behind it, where the count is hidden and the amount is not.

import { leastOf } from '../../../data/arrays.ts';
import { type CountBound, isUnpublished } from '../../../rules/marked.ts';
import type { Rule } from '../../../rules/rules.ts';
import { evenCosts } from '../../../solve/shift/model.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import type { Problem } from '../../../table/problem.ts';
import { cellsWithStatus, holdsCount, roomOf, Status } from '../../../table/problem.ts';
import type { Layer, Stack } from './layers.ts';
import type { Part } from './part.ts';

/** The fewest contributors with which a cell can pass a rule. */
function fewestToPass(rule: Rule): number {
  if (rule.rule === 'frequency') return rule.minimum;
  if (rule.rule === 'nk') return Math.ceil((100 * rule.n) / rule.k);
  return rule.rule === 'p' ? rule.n + 2 : 1;
}

const countsIn = (layers: readonly Layer[]) => layers.filter(({ problem }) => problem.isCounts);

/** Raises the bounds of the counts behind amounts that are out, in place. A level is reduced to the room that is left. */
export function boundCountsByReleases({ problem, layers }: Stack): void {
  const { status, value, lower, lowerLevel } = problem;
  for (const counts of countsIn(layers)) {
    for (const { amount, behind, least, isOut } of amountsAbove(counts, layers)) {
      for (const count of isOut && status[amount] === Status.fixed ? behind : []) {
        lower[count] = Math.max(lower[count], Math.min(value[count], least));
        lowerLevel[count] = Math.min(lowerLevel[count], value[count] - lower[count]);
      }
    }
  }
}

/**
 * Returns the bounds that the new amounts will give if they are published, for the audit to apply. The methods do not know
 * their pattern yet, so the problem is changed in place: every amount that may be published is taken to be, except that
 * an amount must be hidden if its bound would keep a sensitive count from its levels. Under a shared pattern a new count
 * is hidden only together with its amounts, and needs neither.
 */
export function boundCountsByNewAmounts(problem: Problem, layers: readonly Layer[], isShared: boolean): CountBound[] {
  const { status, value, lower } = problem;
  const [all, assumed]: CountBound[][] = [[], []];
  for (const counts of countsIn(layers)) {
    const wasHidden = hiddenByReleases(counts);
    const isNew = counts.placed.some((part) => !part.hidden && !isUnpublished(part));
    for (const { amount, behind, least, isOut } of amountsAbove(counts, layers)) {
      if (isOut || status[amount] === Status.sensitive) continue;
      const bounds = behind.map((count) => ({
        amount,
        count,
        least: Math.min(value[count], least),
        otherwise: lower[count],
      }));
      all.push(...bounds);
      const movesTogether = isShared && isNew && !behind.some((cell) => wasHidden.has(cell));
      if (status[amount] !== Status.hidden && !movesTogether) assumed.push(...bounds);
    }
  }
  hideAmountsThatBlock(problem, assumed);
  for (const { amount, count, least } of assumed)
    if (status[amount] !== Status.hidden) lower[count] = Math.max(lower[count], least);
  return all;
}

/** Where a sensitive count reaches further without the bounds, hides the amounts whose bounds its witness oversteps. */
function hideAmountsThatBlock(problem: Problem, bounds: readonly CountBound[]): void {
  if (bounds.length === 0) return;
  const { status, value, upperLevel, lowerLevel } = problem;
  const boundsOn = Map.groupBy(bounds, ({ count }) => count);
  const room = roomOf(problem);
  const roomWith = (count: number) =>
    (boundsOn.get(count) ?? []).reduce(
      (most, { amount, least }) => (status[amount] === Status.hidden ? most : Math.min(most, value[count] - least)),
      room.below[count],
    );
  const model = { matrix: problem.equations, ...room, cost: evenCosts(problem.cellCount) };
  const below = room.below.map((_, cell) => roomWith(cell));
  using free = new ShiftSearch(model, {});
  using bounded = new ShiftSearch({ ...model, below }, {});
  for (const cell of cellsWithStatus(problem, Status.fixed))
    for (const search of [free, bounded]) search.setOpen(cell, false);
  for (const cell of cellsWithStatus(problem, Status.sensitive).filter((other) => holdsCount(problem, other))) {
    for (const level of [upperLevel[cell], -lowerLevel[cell]]) {
      const reached = bounded.furthest(cell, level)?.distance ?? 0;
      const { indices = [], values = [] } = free.furthest(cell, level, reached)?.shift ?? {};
      for (const [i, count] of indices.entries()) {
        for (const { amount, least } of boundsOn.get(count) ?? [])
          if (value[count] + values[i] < least && status[amount] === Status.safe) status[amount] = Status.hidden;
        below[count] = roomWith(count);
      }
    }
  }
}

/** Each cell of a published table of amounts, with the cells of the counts at its position and the least that they hold. */
function* amountsAbove(counts: Layer, layers: readonly Layer[]) {
  const cellsAt = Map.groupBy(
    counts.tags.keys().map((cell) => counts.firstCell + cell),
    (cell) => counts.tags[cell - counts.firstCell],
  );
  const leastWeight = leastOf(counts.placed[0].table.problem.lower.filter((least) => least > 0));
  const weightUnder = (rule: Rule) =>
    rule.rule === 'frequency' && !rule.unweighted ? 10 ** counts.problem.decimals : leastWeight;
  const leastIn = ({ table: { rules, contributions }, job }: Part, cell: number) =>
    Math.max(
      job.withHoldings ? (contributions?.count[cell] ?? 0) * leastWeight : 0,
      ...rules.map((rule) => fewestToPass(rule) * weightUnder(rule)),
    );
  for (const { placed, tags, firstCell } of layers.filter(
    ({ edition, problem }) => edition === counts.edition && !problem.isCounts,
  )) {
    for (const part of placed.filter((other) => !isUnpublished(other))) {
      for (let cell = 0; cell < part.table.layout.keys.length; cell++) {
        const behind = cellsAt.get(tags[part.firstCell + cell]);
        if (behind)
          yield {
            amount: firstCell + part.firstCell + cell,
            behind,
            least: leastIn(part, cell),
            isOut: part.hidden !== undefined,
          };
      }
    }
  }
}

/** The cells of a layer that an earlier release lists as hidden. */
function hiddenByReleases(layer: Layer): Set<number> {
  return new Set(
    layer.placed.flatMap((part) =>
      Array.from(part.table.layout.keys.keys())
        .filter((cell) => !isUnpublished(part) && part.hidden?.[cell])
        .map((cell) => layer.firstCell + part.firstCell + cell),
    ),
  );
}
