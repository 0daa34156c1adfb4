// The constants of the interior-point method and the ADMM. They act on the standard form, whose numbers are about 1.
//
// A "round figure" has no recorded measurement of its own; docs/benchmarks.md measures the solvers with all of them
// together. An "estimate" guesses a cost in units of work (see `SECOND`), and has no recorded calibration.

/** The default tolerance on the relative residuals and the relative duality gap. A round figure. */
export const TOLERANCE = 1e-9;
/** A run that stalls still counts as optimal if its error is within this many times the tolerance. A round figure. */
export const STALLED_TOLERANCE_FACTOR = 100;

/** When the interior-point method stops, apart from reaching its tolerance. */
export const STOPPING = {
  /** The limit on iterations. A round figure; the runs in docs/benchmarks.md take a few dozen at most. */
  mostIterations: 200,
  /** It gives up after this many iterations in a row without progress. A round figure. */
  mostStalled: 12,
  /** An iteration makes progress if it brings the error below this fraction of the least so far. A round figure. */
  errorProgress: 0.9,
  /** It also makes progress if it brings τ/κ below this fraction of the least so far. A round figure. */
  tauProgress: 0.5,
  /** The iterate is taken for a ray once τ/κ is below this. A round figure. */
  rayRatio: 1e-13,
  /** A run that must end anyway accepts this looser ratio. A round figure. */
  finalRayRatio: 1e-3,
  /** The duality gap is relative to the objective plus this, so that an optimum of 0 can be reached. A round figure. */
  objectiveFloor: 1e-2,
  /** `Residuals.objectiveUncertainty` may be this many times the tolerance. A round figure. */
  uncertaintyFactor: 10,
};

/** The starting point, after Mehrotra. All are round figures. */
export const START = {
  /** The regularization and the relative tolerance of its two least-squares solves. */
  regularization: 1e-8,
  tolerance: 1e-3,
  /** Slacks and multipliers are moved off 0 by this many times the root mean square of x and of the reduced costs. */
  marginFactor: 3,
  /** They are moved by at least this much. */
  leastMargin: 0.1,
  /** A bound whose slack is more than this many margins gets a multiplier that is smaller in proportion. */
  farBound: 3,
};

/** The regularizations ρ and δ of the Newton system. All are round figures. */
export const REGULARIZATION = {
  /** Both are this multiple of μ, kept between `least` and `most`. */
  perMu: 1e-4,
  least: 1e-12,
  most: 1e-8,
  /** A free variable's ρ also gets this multiple of the barrier term of a distant bound. */
  freeVariable: 0.1,
  /**
   * A direction is computed again if its solves miss by this many times their tolerance, and by more than the rows do.
   */
  retryFactor: 100,
  /** It is computed at most this many times. */
  mostTries: 4,
  /** The least regularization is multiplied by `growth` for each failed try, and divided by `decay` after each step. */
  growth: 100,
  decay: 10,
};

/** The predictor-corrector step. */
export const STEP = {
  /** The fraction of the way to the boundary that a step goes, normally and when cautious. Round figures. */
  toBoundary: { normal: 0.9995, cautious: 0.9 },
  /** Steps are cautious after this many iterations without progress, because long steps can cycle. A round figure. */
  stalledBeforeCaution: 4,
  /** The least centring parameter σ of a cautious step. A round figure. */
  cautiousCentring: 0.2,
  /** The predictor only chooses σ, so its solve may be this many times less exact. A round figure. */
  predictorToleranceFactor: 10,
  /** The second-order term is weighted by this many times the predictor's step length, up to 1. A round figure. */
  secondOrderFactor: 3,
};

/** Gondzio's multiple centrality corrections. All are round figures. */
export const CORRECTIONS = {
  /**
   * The most in one iteration with a direct factorization. Conjugate gradients get none, since their solves cost more.
   */
  most: 3,
  /** None is tried once both step lengths reach this. */
  enoughLength: 0.9,
  /** A correction aims at the step length `factor`·α + `increase`, where α is the present one. */
  trialLength: { factor: 1.5, increase: 0.1 },
  /** Complementarity products are pulled into this range of multiples of the target σ·μ. */
  productRange: { low: 0.1, high: 10 },
  /** A correction is kept if it multiplies the sum of the two step lengths by more than this. */
  leastGain: 1.01,
};

export const ADMM = {
  /** The ADMM stops here if its answer can be polished, which is far quicker than going on to the paper's 10⁻⁵. */
  toleranceBeforePolish: 1e-3,
  /** Beyond this many iterations, the interior-point method is quicker. A round figure; docs/benchmarks.md has both. */
  mostIterations: 200,
  /** The step length of the multiplier update. It is just under the golden ratio, up to which the method converges. */
  stepLength: 1.618,
  /**
   * Every `period` iterations, the penalty σ changes by `factor` if one of the primal and dual residuals is `imbalance`
   * times the other. Round figures.
   */
  balancing: { period: 5, imbalance: 5, factor: 1.5 },
  /** Added to the diagonal of A·Aᵀ, which is singular if rows are dependent. A round figure. */
  regularization: 1e-11,
};

/** The Newton steps that polish the ADMM's answer. All are round figures. */
export const POLISH = {
  mostIterations: 12,
  /** The Θ of a variable that is held at a bound or at the kink of |x|. It would be 0, but Θ must be positive. */
  heldTheta: 1e-7,
  regularization: 1e-11,
  /** Each linear solve may leave this fraction of the rows' residual. */
  solveTolerance: 1e-3,
};

export const INEXACT_CUT = {
  /**
   * Multipliers are rounded to multiples of these, coarsest first. An interior point gives every row a multiplier, and
   * a sparse cut is worth more. The first two keep integers and small fractions exact; the others are round figures.
   */
  roundingUnits: [1, 1 / 12, 2 ** -10, 2 ** -30],
  /** Smaller coefficients of the combined rows are rounding error. A round figure. */
  zero: 1e-12,
  /** An iterate that passes the amount, with a primal error below this, ends the search for a cut. A round figure. */
  feasibility: 1e-3,
};

/** The counting of work. All are estimates. */
export const WORK = {
  /** The work of one multiplication in a sparse product. */
  perMultiplication: 0.2,
  /** The multiplications of an interior-point iteration, apart from its linear solves. */
  interior: { perEntry: 6, perVariable: 100, fixed: 20_000 },
  /** The same for an iteration of the ADMM. */
  admm: { perEntry: 5, perVariable: 20 },
  /** The work of looking for an inexact cut in one iteration, for each entry of the matrix. */
  cutPerEntry: 5,
};
