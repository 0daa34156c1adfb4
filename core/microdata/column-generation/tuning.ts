// The constants of column generation. Costs are in multiples of `costUnit`, the mean cost of a group at the start.
//
// A "round figure" has no recorded measurement of its own; docs/benchmarks.md measures the method with all of them
// together. An "estimate" guesses a cost in units of work (see `SECOND`), and has no recorded calibration.

/**
 * Exact pricing enumerates groups of up to 2k − 1 records, so the search and Split & Carry use it only up to this k.
 * A round figure.
 */
export const MOST_PRICED_K = 6;

/** Exact pricing adds at most this many columns in a round. A round figure. */
export const COLUMNS_PER_ROUND = 150;
/** Exact pricing runs only in rounds in which greedy pricing finds fewer new columns than this. A round figure. */
export const ENOUGH_GREEDY_COLUMNS = 3;
/** A column enters if its reduced cost is below minus this. It is twice HiGHS's default tolerance on reduced costs. */
export const REDUCED_COST_TOLERANCE = 2e-7;
/** The rounding heuristics ignore columns with no more than this in the fractional solution. A round figure. */
export const FRACTIONAL_ZERO = 1e-6;

/**
 * Reduced-cost fixing keeps columns up to this far beyond the optimality gap, against rounding error. A round figure.
 */
export const FIXING_MARGIN = 1e-6;
/** A proof of optimality is given up if it needs this many columns. A round figure. */
export const MOST_ENUMERATED = 40_000;
/** The limits on branch-and-cut nodes in the integer master problem, without and with a proof. Round figures. */
export const NODE_LIMIT = { heuristic: 200, proving: 20_000 };

/** The work counted for each operation. All are estimates. */
export const WORK = {
  /** A problem that needs no solver. It is not 0, so that a loop over many such problems ends. */
  trivialProblem: 1e5,
  /** Adding a column to the master problem. */
  column: 1500,
  /** Branch-and-cut, apart from its pivots. */
  integerSolve: 3e6,
  /** Starting a solve counts as this many pivots. */
  pivotsPerStart: 30,
  /** A pivot has a fixed part, and a part for each column. */
  pivot: 2000,
  pivotPerColumn: 5,
  /** A node of exact pricing under a pairwise cost has a fixed part, and a part for each candidate. */
  pairwiseNode: 20,
  pairwiseCandidate: 14,
  /** A candidate of exact pricing under any other cost, apart from evaluating that cost. */
  generalCandidate: 15,
};
