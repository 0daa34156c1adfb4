// The constants of microaggregation's algorithms. A "round figure" has no recorded measurement of its own.
import { SECOND } from '../../solve/budget.ts';

/** V-MDAV's gain factor γ for scattered records and for clustered ones, as its authors advise. */
export const GAMMAS = [0.2, 1.1];
/** With more records than this, MDAV alone gives the start, and V-MDAV is not tried. A round figure. */
export const MOST_FOR_SEVERAL_STARTS = 10_000;
/** The work that each effort allows the algorithm `column-generation`. Round figures. */
export const COLUMN_WORK = { fast: 3 * SECOND, normal: 30 * SECOND, thorough: 600 * SECOND };
/**
 * Up to this many records go into one master problem. Beyond that, columns are generated on neighbourhoods, and there
 * is no lower bound. It is the largest size that Gentile, Spagnolo-Arrizabalaga and Castro tested.
 */
export const MOST_AT_ONCE = 200;
