// The constants of generalization's algorithms. A "round figure" has no recorded measurement of its own.
import { SECOND } from '../../solve/budget.ts';

/** Greedy Search takes quadratic time, so `auto` cuts a file with more records than this into blocks. Round figures. */
export const MOST_WITHOUT_BLOCKS = { fast: 4000, normal: 50_000, thorough: 200_000 };
/** Such a block holds at most this many records, or enough for this many groups if that is more. Round figures. */
export const BLOCK = { records: 4000, groups: 20 };
/** The algorithm `optimal` refuses a stratum with more records than this. A round figure. */
export const MOST_FOR_OPTIMAL = 200;
/** The work that each effort allows `optimal` for its proof. Round figures. */
export const PROVING_WORK = { fast: 5 * SECOND, normal: 60 * SECOND, thorough: 3600 * SECOND };
/**
 * The runs of k records in a subproblem of Split & Carry. This is Liang and Samavi's S, at the least value that they
 * compare.
 */
export const RUNS_PER_SUBPROBLEM = 3;
/** The work that each effort allows one such subproblem. Round figures. */
export const SUBPROBLEM_WORK = { fast: SECOND / 50, normal: SECOND / 4, thorough: 10 * SECOND };
