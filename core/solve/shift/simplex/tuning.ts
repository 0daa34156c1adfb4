// The constants of the local simplex. None bears on safety, because `ShiftCertifier` checks every answer. The
// tolerances apply to a problem whose amount is scaled to 1, and whose coefficients are mostly ±1.
//
// A "round figure" has no recorded measurement of its own. An "estimate" guesses a cost in units of work (see
// `SECOND`), and has no recorded calibration.

/** The ratio test takes smaller entries of the pivot row for zeros. A round figure. */
export const SMALLEST_RATE = 1e-9;
/** Dual steps that differ by less than this fraction count as tied, and the larger pivot wins. A round figure. */
export const TIE = 1e-9;
/**
 * The least steepest-edge weight. Rounding error in the update could otherwise make a weight negative. A round figure.
 */
export const LEAST_WEIGHT = 1e-4;
/** Entries of a solved vector that are no larger than this are rounding error. A round figure. */
export const NOISE = 1e-14;

/**
 * In the LU factorization, a pivot must be at least this fraction of its column's largest entry. It is the usual
 * choice.
 */
export const PIVOT_THRESHOLD = 0.1;
/** A basis that has no pivot of at least this size counts as singular. A round figure. */
export const SMALLEST_PIVOT = 1e-9;
/** An entry that elimination brings down to this size is dropped from the factors. A round figure. */
export const DROP_TOLERANCE = 1e-13;
/** Markowitz's search for a pivot ends after this many columns, if one of them had a stable entry. A round figure. */
export const COLUMNS_SEARCHED = 4;

/**
 * A factorization is taken to cost `passes` passes over the factors' entries, with `perRow` more entries for each row
 * and `fixed` more in all. The basis is factorized again once its updates have cost that much. Estimates.
 */
export const FACTORIZATION_COST = { passes: 25, perRow: 2, fixed: 50 };

/**
 * The work counted for starting a search, for a pivot, and for each entry of the vectors that a pivot computes.
 * Estimates.
 */
export const WORK = { search: 5000, pivot: 200, pivotPerEntry: 8 };
