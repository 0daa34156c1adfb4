// The thresholds of the search for totals that nobody declared.
//
// A sum is reported if the odds against its being chance reach a threshold. A lower threshold misses fewer totals, and
// stops more innocent tables. All are round figures, not fitted to data. test/core/table/undeclared.test.js holds them
// to finding its examples, and to seldom stopping random tables and records.

/** The odds that a code needs to be taken for a sum of other codes, by how its parts were found. */
export const ODDS_FOR_CODES = {
  /** All the other codes, where there are at least three. Only one set is tried, so low odds will do. */
  allOthers: 12,
  /** The only two other codes. */
  twoOthers: 30,
  /** The codes that begin as it does. This is multiplied by the number of codes, since each is tried. */
  sameStem: 20,
  /** Neighbouring codes, or any set. This is multiplied by the number of codes, and for any set by the number of sets. */
  any: 1000,
};
/** Records have no reason to hold totals, so a code among them needs at least these odds, however its parts were found. */
export const LEAST_ODDS_IN_RECORDS = 1000;

/** The odds that rows of subtotals need. A lone total in the last row is one guess among all rows, and needs less. */
export const ODDS_FOR_ROWS = { subtotals: 1000, lastRow: 200 };
/** How much more likely a row is to be a subtotal if its codes are unlike those of the other rows. */
export const ODDS_OF_UNUSUAL_CODES = 10;
/** How many subtotals of one row each may follow each other. Any two equal amounts look like such a subtotal. */
export const MOST_SINGLES_IN_A_ROW = 5;

/** A count n has a standard deviation of about √n, so it is taken to range over this many times √n values. */
export const COUNT_SPREAD = 4;
/** A sum that holds only to within rounding has its odds divided by this, and by the square of the number of its figures. */
export const INEXACT_SUM_PENALTY = 10;

/** A grand total may stand over this many levels of subtotals that were not recognised. */
export const MOST_LEVELS = 4;
/** The most neighbouring codes that are tried as the parts of one sum. */
export const LONGEST_RUN = 200;
/** The search through arbitrary sets of codes takes exponential time, so it is limited to these many codes, lines and steps. */
export const SUBSET_SEARCH = { codes: 60, lines: 8, steps: 20_000 };
/** A file with more records than this is no summary, so it is searched only for rows of subtotals, and not for codes. */
export const MOST_SUMMARY_RECORDS = 200_000;
