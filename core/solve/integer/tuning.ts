// The tuning constants of the search for integer solutions. Each is a round figure for which no measurement is on record.

/**
 * The most terms that are followed to work out how the totals depend on the inner variables. Tables stay far below it.
 * It bounds the time and memory spent on other equations, in which the number of paths to a total can grow exponentially.
 */
export const MOST_EFFECT_TERMS = 2e8;
/** The same limit for a single inner variable. */
export const MOST_EFFECT_TERMS_A_VARIABLE = 2e6;
/** Redundant checks are removed by Gaussian elimination only if checks × inner variables is at most this. */
export const MOST_ELIMINATION_SIZE = 5e7;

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
