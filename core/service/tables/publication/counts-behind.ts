// A published amount tells a reader that its cell passed the rules, and so has at least so many contributors. That bounds
// the count behind it, where the count is hidden and the amount is not.

import { largestOf, leastOf } from '../../../data/arrays.ts';
import { type CountBound, isUnpublished } from '../../../rules/marked.ts';
import { raiseCountBound } from '../../../rules/measures.ts';
import type { Rule } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';
import type { Layer, Stack } from './layers.ts';
import type { Part } from './part.ts';

/** The fewest contributors with which a cell can pass a rule. */
function fewestToPass(rule: Rule): number {
  if (rule.rule === 'frequency') return rule.minimum;
  if (rule.rule === 'nk') return Math.ceil((100 * rule.n) / rule.k);
  return rule.rule === 'p' ? rule.n + 2 : 1;
}

/**
 * Raises the lower bounds of the counts, in place. The pattern is not known yet, so every amount that may be published is
 * taken to be. Under a shared pattern, a new count is hidden only together with its amounts and needs no bound. Those
 * bounds are returned instead, for the audit to apply if it is given another kind of pattern.
 */
export function boundCountsBehindAmounts({ problem, layers }: Stack, isShared: boolean): CountBound[] {
  const { status, value } = problem;
  const deferred: CountBound[] = [];
  for (const counts of layers.filter((layer) => layer.problem.isCounts)) {
    const largestLevel = Math.max(1, largestOf(counts.problem.upperLevel), largestOf(counts.problem.lowerLevel));
    const wasHidden = hiddenByReleases(counts);
    for (const { amount, behind, least, isOut } of amountsAbove(counts, layers)) {
      if (status[amount] !== Status.safe && status[amount] !== Status.fixed) continue;
      const bounds = behind.map((count) => ({ amount, count, least }));
      const isReleasedAsHidden =
        !isOut && behind.some((cell) => wasHidden.has(cell)) && behind.every((cell) => status[cell] !== Status.fixed);
      // A released count cannot be hidden any better. If the bound would leave it too little room, the amount is hidden instead.
      if (isReleasedAsHidden && status[amount] === Status.safe && value[behind[0]] - least < largestLevel)
        status[amount] = Status.hidden;
      else if (isShared && !isOut && !isReleasedAsHidden) deferred.push(...bounds);
      else for (const bound of bounds) raiseCountBound(problem, bound);
    }
  }
  return deferred;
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
