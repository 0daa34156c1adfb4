// A published amount tells a reader that its cell passed the rules, and so has at least so many contributors. That bounds
// the count behind it, where the count is hidden and the amount is not.

import { largestOf, leastOf } from '../../../data/arrays.ts';
import { isUnpublished } from '../../../rules/marked.ts';
import type { Rule } from '../../../rules/rules.ts';
import { type Problem, Status } from '../../../table/problem.ts';
import type { Placed } from '../linking/joint-problem.ts';
import type { Layer, Stack } from './layers.ts';
import type { Part } from './part.ts';

/** The fewest contributors with which a cell can pass a rule. */
function fewestToPass(rule: Rule): number {
  if (rule.rule === 'frequency') return rule.minimum;
  if (rule.rule === 'nk') return Math.ceil((100 * rule.n) / rule.k);
  return rule.rule === 'p' ? rule.n + 2 : 1;
}

/**
 * Raises the lower bounds of the counts, in place. The pattern is not known yet, so every amount that may be published
 * is taken to be. Under a shared pattern, a new count is hidden only together with its amounts, and needs no bound.
 */
export function boundCountsBehindAmounts({ problem, layers }: Stack, isShared: boolean): void {
  for (const counts of layers.filter((layer) => layer.problem.isCounts)) {
    const hasOnlyNew = counts.placed.every(({ hidden }) => !hidden);
    const cellsAt = Map.groupBy(counts.tags.keys(), (cell) => counts.tags[cell]);
    for (const amounts of layers.filter((layer) => layer.edition === counts.edition && !layer.problem.isCounts)) {
      for (const part of amounts.placed.filter((part) => !isUnpublished(part)))
        if (part.hidden || !isShared || !hasOnlyNew) bound(problem, counts, cellsAt, amounts, part, isShared);
    }
  }
}

function bound(
  problem: Problem,
  counts: Layer,
  cellsAt: ReadonlyMap<number, number[]>,
  amounts: Layer,
  { table, job, hidden, firstCell }: Placed<Part>,
  isShared: boolean,
): void {
  const { status, value, lower, lowerLevel } = problem;
  const leastWeight = leastOf(counts.placed[0].table.problem.lower.filter((least) => least > 0));
  const weightOf = (rule: Rule) =>
    rule.rule === 'frequency' && !rule.unweighted ? 10 ** counts.problem.decimals : leastWeight;
  const passing = Math.max(0, ...table.rules.map((rule) => fewestToPass(rule) * weightOf(rule)));
  const largestLevel = Math.max(1, largestOf(counts.problem.upperLevel), largestOf(counts.problem.lowerLevel));
  const wasHidden = hiddenByReleases(counts);
  for (let local = 0; local < table.layout.keys.length; local++) {
    const amount = amounts.firstCell + firstCell + local;
    if (status[amount] !== Status.safe && status[amount] !== Status.fixed) continue;
    const least = Math.max(passing, job.withHoldings ? (table.contributions?.count[local] ?? 0) * leastWeight : 0);
    const behind = cellsAt.get(amounts.tags[firstCell + local]) ?? [];
    const isReleasedAsHidden =
      !hidden &&
      behind.some((cell) => wasHidden[cell]) &&
      behind.every((cell) => counts.problem.status[cell] !== Status.fixed);
    if (!hidden && isShared && !isReleasedAsHidden) continue;
    // A released count cannot be hidden any better. If the bound would leave it too little room, the amount is hidden instead.
    if (
      isReleasedAsHidden &&
      status[amount] === Status.safe &&
      value[counts.firstCell + behind[0]] - least < largestLevel
    ) {
      status[amount] = Status.hidden;
      continue;
    }
    for (const cell of behind.map((inLayer) => counts.firstCell + inLayer)) {
      lower[cell] = Math.max(lower[cell], Math.min(value[cell], least));
      lowerLevel[cell] = Math.min(lowerLevel[cell], value[cell] - lower[cell]);
    }
  }
}

/** 1 for the cells of a layer that an earlier release lists as hidden. */
function hiddenByReleases({ problem, placed }: Layer): Uint8Array {
  const cells = new Uint8Array(problem.cellCount);
  for (const { hidden, table, firstCell } of placed.filter((part) => !isUnpublished(part)))
    if (hidden) cells.set(hidden.subarray(0, table.layout.keys.length), firstCell);
  return cells;
}
