// The tuning constants of the shift search. None bears on safety, because every answer is checked. Unless its line says
// otherwise, a change to one changes which shifts are found, and so the results. No measurement is on record for any.

export const SEARCH = {
  /**
   * A search counts as stalled after `base + perRow × rows` pivots, and goes to HiGHS. These are round figures, well above
   * the number of rows, which a search rarely needs.
   */
  stallPivots: { base: 2000, perRow: 3 },
  /** The highest price that HiGHS is given. A round figure: HiGHS takes 10²⁰ for infinity, and loses its duals well before. */
  largestPrice: 1e13,
  /** Smaller values in a solution of HiGHS's are first tried as zeros. A round figure, ten times its feasibility tolerance. */
  roundingNoise: 1e-9,
  /** The most pivots among circuits. Their product form is never refactorized, so later ones grow slow. A round figure. */
  circuitPivots: 1000,
  /**
   * Where the circuits show that there is no shift, the local simplex gets this many pivots to find a certificate of its own,
   * which is about half as long as theirs. Without this attempt, medium-3d lost 2% more.
   */
  certificatePivots: 100,
  /** It is not asked if theirs has no more terms than this. A round figure. */
  shortCertificate: 12,
} as const;

export const WALK = {
  /** The most branchings in one walk. A hypercube takes one for each dimension, so this is an estimate of the most needed. */
  mostBranchings: 8,
  /** The most variables in a shift that a walk finds. A round figure: the corners of a hypercube in six dimensions. */
  mostVariables: 64,
  /** Each round of iterative deepening allows this many times the least cost that the last one pruned. A round figure. */
  costGrowth: 4,
  /** The work of looking at one entry, in the units of `ShiftSolver.work`. An estimate. */
  workPerEntry: 2,
} as const;

export const SUBPROBLEMS = {
  /** The pivots that the simplex gets before a subproblem counts as hard. A round figure. */
  pivots: 300,
  /** The duality gaps at which an interior-point subproblem may stop, loosest first. Round figures. */
  dualityGaps: [1e-1, 1e-3, 1e-6],
} as const;

export const THREADS = {
  /** Searches are shared out only after this much work, about half a second. An estimate of when starting threads pays. */
  afterWork: 80e6,
  /** They must also average this much work, about a third of a millisecond. An estimate of when sending a query pays. */
  meanWork: 50e3,
  /**
   * A `Scheduler` keeps `least` tasks under way, one more for every `variablesPerTask`, and at most `most`. Tasks under way
   * together cannot use each other's results, which matters less in a larger model. Round figures.
   */
  tasks: { least: 4, variablesPerTask: 4000, most: 24 },
  /** The queries that a `Lookahead` keeps under way for each thread. A round figure, which changes only the time taken. */
  queriesAhead: 3,
  /** How often a thread that waits for an answer checks whether to stop. A round figure, which changes no result. */
  pollMilliseconds: 20,
  /** How long it waits before it answers a worker's query itself. A round figure, which changes no result. */
  takeOverMilliseconds: 5000,
} as const;
