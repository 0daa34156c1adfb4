// The constants of the methods for covering problems. None bears on a bound's validity. They are round figures, with which the
// local search came within 0.3% of HiGHS's optimum on the master problems of small-3d, medium-2d and medium-3d.

export const PRIMAL_DUAL = {
  /** The iterations between restarts. */
  iterations: 50,
  /** A row's step length follows its multiplier, plus this share of the least cost at which the row can be met. */
  rowFloor: 0.2,
  /** A column's step length follows its value, plus this. */
  columnFloor: 0.2,
  /** A row is dropped once its multiplier has been 0 after this many solves in a row. */
  idleSolves: 5,
  /** The work of one iteration for each entry, row and column, in the units of `SECOND`. An estimate from timings. */
  work: { perEntry: 0.35, perRow: 1.5, perColumn: 0.6 },
} as const;

export const KNAPSACK = {
  /** Every subset of this many of a row's most chosen variables is tried as the part that is taken for given. */
  enumerated: 6,
  /** Smaller values of a fractional solution count as 0. */
  leastValue: 0.01,
} as const;

export const WEIGHTED_SEARCH = {
  /** A row's first weight is its multiplier in the relaxation, plus this share of the least cost at which it can be met. */
  weightFloor: 0.5,
  /** A violated row's weight is multiplied by this at each step. */
  weightGrowth: 1.3,
  /** A row that is half met counts as this much less violated than one that is not met at all. */
  partialCredit: 0.5,
  /** A walk that violates more rows than this at once seldom comes back. */
  mostViolated: 15,
  /** A repair's ceiling rises by this share of the row's weight at each step. Each further try rises four times as fast. */
  repairRise: 0.1,
  repairTries: 7,
  /** The work of reading one entry, in the units of `SECOND`. An estimate from timings. */
  workPerEntry: 1,
} as const;
