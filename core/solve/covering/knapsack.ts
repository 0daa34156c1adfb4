import type { SparseVector } from '../sparse.ts';
import { KNAPSACK } from './tuning.ts';

/** A row is taken to be met by a set of variables whose weights fall short of 1 by less than this. */
const SHORTFALL = 1e-7;

/**
 * Strengthens a row Σ w·x ≥ 1 of binary variables, with weights between 0 and 1, so that it cuts off a fractional solution.
 * Undefined if no row is found whose activity at that solution is below `below`.
 *
 * Whatever the variables of a set S do, the others must cover the rest r = 1 − w(S). That gives the knapsack cover inequality
 * of Carr, Fleischer, Leung and Phillips:
 *
 *     Σ over j not in S of   min(w[j], r)·x[j]   ≥   r
 *
 * It is then divided by one of its weights, and rounded by mixed-integer rounding. For example, if no weight exceeds 0.6·r,
 * two variables are needed, though 1⅔ would meet the row.
 */
export function strengthened(
  { indices, values }: SparseVector,
  x: Float64Array,
  below: number,
): SparseVector | undefined {
  const partial: number[] = [];
  let whole = 0;
  for (let i = 0; i < indices.length && whole < below; i++) {
    if (values[i] >= 1 || x[indices[i]] < KNAPSACK.leastValue) whole += x[indices[i]];
    else partial.push(i);
  }
  if (whole >= below || partial.length === 0) return undefined;
  partial.sort((a, b) => x[indices[b]] - x[indices[a]] || values[b] - values[a]);
  const best = bestRounding(
    partial.map((i) => values[i]),
    partial.map((i) => x[indices[i]]),
    below - whole,
  );
  if (!best) return undefined;
  const given = new Set(partial.filter((_, place) => best.isGiven(place)));
  const kept = [...indices.keys()].filter((i) => !given.has(i));
  return {
    indices: Int32Array.from(kept, (i) => indices[i]),
    values: Float64Array.from(kept, (i) => roundedWeight(values[i], best.rest, best.divisor)),
  };
}

/**
 * Tries sets S and divisors. The variables come most chosen first. Those chosen entirely are always in S, and of the next
 * few every subset is tried.
 */
function bestRounding(weights: readonly number[], chosen: readonly number[], below: number) {
  const first = Math.max(0, chosen.findLastIndex((value) => value > 1 - KNAPSACK.leastValue) - 1);
  const last = Math.min(weights.length, first + KNAPSACK.enumerated);
  const restOfFirst = weights.slice(0, first).reduce((rest, weight) => rest - weight, 1);
  let best: { isGiven(place: number): boolean; rest: number; divisor: number } | undefined;
  let least = below;
  for (let subset = 0; subset < 1 << (last - first); subset++) {
    const isGiven = (place: number) => place < first || (place < last && (subset & (1 << (place - first))) !== 0);
    let rest = restOfFirst;
    for (let place = first; place < last; place++) if (isGiven(place)) rest -= weights[place];
    if (rest < SHORTFALL) continue;
    for (let by = first - 1; by < last; by++) {
      if (by >= first && (isGiven(by) || weights[by] >= rest)) continue;
      const divisor = by < first ? 0 : weights[by];
      let activity = 0;
      for (let place = first; place < weights.length && activity < least; place++)
        if (!isGiven(place)) activity += roundedWeight(weights[place], rest, divisor) * chosen[place];
      if (activity >= least) continue;
      least = activity;
      best = { isGiven, rest, divisor };
    }
  }
  return best;
}

/** A weight in the strengthened row, whose right-hand side is 1. A divisor of 0 stands for no rounding. */
function roundedWeight(weight: number, rest: number, divisor: number): number {
  if (weight >= rest - SHORTFALL / 100) return 1;
  if (divisor === 0) return weight / (rest - SHORTFALL / 100);
  // The right-hand side is lowered a little, so that rounding error cannot make it ask for one variable too many.
  const needed = (rest - SHORTFALL / 100) / divisor;
  const fraction = needed - Math.ceil(needed) + 1;
  const multiple = weight / divisor;
  return Math.min(1, (Math.floor(multiple) + Math.min(1, (multiple % 1) / fraction)) / Math.ceil(needed));
}
