// The tuning constants of the layer between models and solvers. Each is a round figure for which no measurement is on record.

/** The passes of geometric-mean scaling over a model's rows and columns. */
export const SCALING_PASSES = 6;

/** A table has one family of rows for each dimension. Each is tried as the linking rows, so their number is limited. */
export const MOST_FAMILIES = 6;
/** The steps of conjugate gradients that are assumed for each factorization, when choices of linking rows are compared. */
export const ASSUMED_GRADIENT_STEPS = 30;

/** Costs are scaled so that none is larger than this, beyond which HiGHS's duals lose their accuracy. */
export const LARGEST_SCALED_COST = 1e8;

/** HiGHS's quadratic solver can cycle, so its iterations are limited by the number of variables. */
export const mostQuadraticSteps = (variables: number): number => 10_000 + 50 * variables;
