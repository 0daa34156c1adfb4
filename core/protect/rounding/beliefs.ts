import { sumOf } from '../../data/arrays.ts';
import { type Candidate, hasUnitCoefficients, TwoValuedSearch } from '../../solve/integer/two-valued.ts';
import type { Random } from '../../solve/random.ts';
import type { SparseMatrix } from '../../solve/sparse.ts';
import type { Grid } from './grid.ts';
import {
  type EffortLimits,
  FRACTIONAL_PREFERENCE,
  LINEAR_PREFERENCE,
  MENDING_WORK_FACTOR,
  SWEEPS,
  TEMPERATURES,
} from './tuning.ts';

interface Terms extends Pick<EffortLimits, 'tries' | 'leastTries' | 'triesWork'> {
  readonly maxSteps: number;
  /** The solution of the LP relaxation. Each cell then also prefers the multiple that is nearer to its value there. */
  readonly fractional?: Float64Array | undefined;
}

/**
 * Tries for a zero-restricted rounding by belief propagation, at one temperature after another. The colder a try is, the more
 * each cell prefers its nearer multiple, and the harder it is to make the table add up. Where a try falls short of that,
 * single cells take a further step. A candidate is a rounding only if its violation is 0.
 */
export function* roundByBeliefs(
  equations: SparseMatrix,
  grid: Grid,
  { tries, leastTries, triesWork, maxSteps, fractional }: Terms,
  random: Random,
  shouldStop: () => boolean,
): Generator<Candidate> {
  if (!hasUnitCoefficients(equations, grid.rhs)) return;
  const allowed = grid.boundsWithin(Math.min(1, maxSteps));
  if (allowed.lower.some((bound, cell) => bound > allowed.upper[cell])) return;
  const within = (multiple: number, cell: number) =>
    Math.max(allowed.lower[cell], Math.min(allowed.upper[cell], multiple));
  const [lower, upper] = [Math.floor, Math.ceil].map((round) => grid.ideal.map(round).map(within));
  const slopes = lower.map((bound, cell) => (bound < upper[cell] ? grid.slopeOf(cell) : 0));
  const sizes = slopes.filter(Boolean).map(Math.abs);
  const meanSize = sizes.length > 0 ? sumOf(sizes) / sizes.length : 1;
  const leaning = (cell: number) =>
    fractional ? FRACTIONAL_PREFERENCE * (2 * (fractional[cell] - lower[cell]) - 1) : 0;

  const search = new TwoValuedSearch(equations, grid.rhs, { lower, upper }, random, shouldStop);
  let isFound = false;
  for (let i = 0; i < tries && (search.work < triesWork || (!isFound && i < leastTries)); i++) {
    // The grand total can cost thousands of times the mean. The logarithm leaves the equations able to overrule it.
    const unit = LINEAR_PREFERENCE * TEMPERATURES[i % TEMPERATURES.length] * meanSize;
    const preference = slopes.map(
      (slope, cell) => leaning(cell) - Math.sign(slope) * LINEAR_PREFERENCE * Math.log(1 + Math.abs(slope) / unit),
    );
    const workBefore = search.work;
    const first = search.solve(preference, SWEEPS);
    const mendingWork = MENDING_WORK_FACTOR * (search.work - workBefore);
    const mended = search.mend(first, preference, mendingWork);
    isFound ||= mended.violation === 0;
    let candidate = search.stepBeyond(mended, allowed);
    // The steps that were taken can open a way to mend the rest.
    for (let last = mended; candidate.violation > 0 && candidate.violation < last.violation; ) {
      last = candidate;
      candidate = search.stepBeyond(search.mend(last, preference, mendingWork), allowed);
    }
    yield candidate;
  }
}
