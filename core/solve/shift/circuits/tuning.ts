// The constants of the search among circuits. None bears on safety, because `ShiftCertifier` checks every answer.

/** Smaller entries are rounding error. The true ones are fractions with small denominators, so there is a wide margin. */
export const NOISE = 1e-11;
/** A column whose remaining entries are all smaller depends on the columns before it. A round figure. */
export const SMALLEST_PIVOT = 1e-8;
/** A pivot must be at least this share of its column's largest remaining entry. A round figure. */
export const PIVOT_THRESHOLD = 0.3;

/**
 * Elimination gives up once its factors and circuits have this many entries, which take about 400 MB. A business survey of
 * 100,000 cells needs about 7 million for all its cells, and 1 million for its hidden ones.
 */
export const MOST_ENTRIES = 20e6;
/** It also gives up after this much work, which is about five times what such a survey needs. */
export const MOST_WORK = { fixed: 300e6, perVariable: 5000 };

/** A variable that a search had better avoid pays this many times its cost, which is about what a few circuits pay. */
export const AVOIDED_COST = 30;

/** The work counted for starting a search, for a pivot, and for each kind of entry, in the units of `SECOND`. Estimates from timings. */
export const WORK = {
  search: 2000,
  pivot: 100,
  perEntry: 0.5,
  perRowEntry: 4,
  perMovedEntry: 1.5,
  perMoved: 30,
  perEliminated: 3,
  perCircuitEntry: 12,
  perMultiplier: 30,
};
