// Chooses the base and the directions of a rounding so that the protection levels hold.
import type { MarkedTable } from '../../rules/marked.ts';
import { roundingRanges, stepsOf } from '../../rules/standard.ts';
import type { Effort } from '../../solve/budget.ts';
import { narrowed } from '../../table/problem.ts';
import type { MethodContext, MethodResult } from '../method.ts';
import { directionsFor, witnessesWithin } from './levels.ts';
import { type RoundingOptions, roundTable } from './rounding.ts';
import { MOST_BASES } from './tuning.ts';

type Found = Extract<MethodResult, { status: 'protected' }>;

/** A run's result, with the number of cells that it leaves short of their levels, and the most steps that any cell takes. */
interface Attempt {
  readonly result: MethodResult;
  readonly short: number;
  readonly steps: number;
}

/** The next of 3, 5, 10, 20, 50, 100 … that is at least `least`. */
export function roundBase(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return least <= 3 ? 3 : ([1, 2, 5, 10].find((first) => first * power >= least) as number) * power;
}

/** Gives a rounding its witnesses. If `areTooMany` ends that search, the attempt serves only to be turned down. */
function withWitnesses(
  table: MarkedTable,
  result: MethodResult,
  { highs }: MethodContext,
  areTooMany?: (short: number) => boolean,
): Attempt {
  if (result.status !== 'protected' || result.kind !== 'rounding') return { result, short: Infinity, steps: Infinity };
  const { base } = result;
  const published = result.published as Float64Array;
  const known = narrowed(table.problem, roundingRanges(table, published, base));
  const { witnesses, short } = witnessesWithin(known, { highs }, areTooMany);
  const steps = table.layout.keys.reduce(
    (most, _, cell) => Math.max(most, stepsOf(table.problem.value[cell], published[cell], base)),
    0,
  );
  return { result: { ...result, witnesses }, short: short.length, steps };
}

const attempt = (table: MarkedTable, options: RoundingOptions, context: MethodContext): Attempt =>
  withWitnesses(table, roundTable(table, options, context).result, context);

/** Rounds to a stated base. Sensitive cells take the directions that they need, unless other cells must then take more steps. */
export function roundToBase(table: MarkedTable, options: RoundingOptions, context: MethodContext): MethodResult {
  const { directions } = directionsFor(table, options.base);
  if (directions.size === 0) return attempt(table, options, context).result;
  // A quick rounding without directions comes first, so that there is a result even where the directions allow none.
  const quick = attempt(table, { ...options, effort: 'fast' }, context);
  const directed = attempt(
    table,
    { ...options, directions, maxSteps: Math.min(options.maxSteps, quick.steps) },
    context,
  );
  // Its lower bound is on the roundings that take those directions. Every rounding that keeps all the levels does.
  if (directed.short === 0) return directed.result;
  if (directed.short < quick.short)
    return { ...(directed.result as Found), lowerBound: (quick.result as Partial<Found>).lowerBound };
  const free = options.effort === 'fast' ? quick : attempt(table, options, context);
  return (free.short <= quick.short || free.steps < quick.steps ? free : quick).result;
}

/** Rounds to the first base of `roundBase`'s series, from `options.base` up, at which a quick rounding keeps the levels. */
export function roundSafely(table: MarkedTable, options: RoundingOptions, context: MethodContext): MethodResult {
  // Some cells fall short even when a reader knows only the a priori bounds. No base can help those, so they are not counted.
  let unavoidable: number | undefined;
  const areTooMany = (short: number) => {
    if (short === 0 || short === Infinity) return short > 0;
    unavoidable ??= witnessesWithin(table.problem, { highs: context.highs }).short.length;
    return short > unavoidable;
  };
  const ifSafe = (rounding: MethodResult) => {
    const { result, short } = withWitnesses(table, rounding, context, areTooMany);
    return areTooMany(short) ? undefined : result;
  };

  const unsafe: MethodResult[] = [];
  for (
    let i = 0, base = options.base;
    i < MOST_BASES && context.budget.stopped === 'done';
    i++, base = roundBase(base + 1)
  ) {
    const { directions, unprotectable } = directionsFor(table, base);
    if (unprotectable > 0) continue;
    const at = (effort: Effort) => roundTable(table, { ...options, base, effort, directions }, context);
    const quick = at('fast');
    const safe = ifSafe(quick.result);
    if (safe) return options.effort === 'fast' || quick.isOptimal ? safe : (ifSafe(at(options.effort).result) ?? safe);
    unsafe.push(quick.result);
  }
  const best = leastShort(table, unsafe, context);
  return best ? { ...(best as Found), lowerBound: undefined } : roundToBase(table, options, context);
}

/**
 * The first of the roundings that leave the fewest cells short. The last has the largest base and is likely to leave few, so
 * it is counted first, and the counts of the others can end early.
 */
function leastShort(table: MarkedTable, roundings: MethodResult[], context: MethodContext): MethodResult | undefined {
  let best: MethodResult | undefined;
  let fewest = Number.MAX_VALUE;
  for (const rounding of roundings.toReversed()) {
    const { result, short } = withWitnesses(table, rounding, context, (count) => count > fewest);
    if (short <= fewest) [best, fewest] = [result, short];
  }
  return best;
}
