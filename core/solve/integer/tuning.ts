// The tuning constants of the search for integer solutions.
// Unless its comment says otherwise, each is a round figure for which no measurement is on record.

/**
 * The most terms that are followed to work out how the totals depend on the inner variables. Tables stay far below it.
 * It bounds the time and memory spent on other equations, in which the number of paths to a total can grow exponentially.
 */
export const MOST_EFFECT_TERMS = 2e8;
/** The same limit for a single inner variable. */
export const MOST_EFFECT_TERMS_A_VARIABLE = 2e6;
/** Redundant checks are removed by Gaussian elimination only if checks × inner variables is at most this. */
export const MOST_ELIMINATION_SIZE = 5e7;
/** The most entries that the elimination of checks may touch. */
export const MOST_ELIMINATION_WORK = 1e8;

/** Of the inner variables that could bring a quantity towards its bounds, at most this many are compared. */
export const SAMPLE_SIZE = 64;
/** The tabu tenure: a variable that has moved may not move again for a random number of moves, up to this many. */
export const TABU_TENURE = 6;
/** After a move that lowers the cost, the most moves that may be spent on restoring feasibility. */
export const LONGEST_IMPROVING_CHAIN = 12;
/** The most moves that `repairInTurn` spends on one violation before it takes another. */
export const LONGEST_REPAIRING_CHAIN = 24;
/** `improve` ends after this many times as many fruitless tries in a row as there are inner variables. */
export const FRUITLESS_TRIES_A_VARIABLE = 30;

// Belief propagation. These were tried on generated tables of counts in three dimensions, with and without hierarchies.

export const BELIEFS = {
  /** The most that one row may say for or against a value. At 10⁶, the rows of a large table could not overrule its dearest cells. */
  mostOdds: 1e12,
  /** The logarithm of the most by which reinforcement multiplies a belief. It only keeps the beliefs from overflowing. */
  mostReinforcement: 40,
  /** Beyond this count, a row's messages come from a normal approximation, whose work does not grow with it. A round figure. */
  mostExactCount: 12,
  /** This is added to the variance in that approximation, which would otherwise fall to 0 as the beliefs harden. It did better than 0.1. */
  leastVariance: 0.02,
  /** The beliefs count as frozen once the violation has stayed the same for this many sweeps. A round figure. */
  frozenSweeps: 20,
  /** The work of one sweep for each matrix entry and each variable, fitted to measured times. */
  work: { entry: 6, variable: 8 },
} as const;
/** The width of the random noise on each preference. A round figure. */
export const PREFERENCE_NOISE = 0.3;
/** The mending of violated rows. These are round figures, unless a line says otherwise. */
export const NEIGHBOURHOODS = {
  /** The variables in the first neighbourhood of a violated row. */
  leastSize: 500,
  /** Each failure multiplies that size by this. */
  growth: 1.4,
  /** After n failures, the preferences are divided by 1 + n times this. With 0, twice as many rows stayed violated, or more. */
  weakening: 0.3,
  /** The sweeps over which reinforcement rises in a neighbourhood. */
  sweeps: 300,
  /** Mending ends after this many failures in a row. */
  fruitlessTries: 12,
} as const;
