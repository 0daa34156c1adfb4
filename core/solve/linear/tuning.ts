// The constants of the sparse linear algebra.
//
// A "round figure" has no recorded measurement of its own; docs/benchmarks.md measures the solvers with all of them
// together. An "estimate" guesses a cost, and has no recorded calibration.

/** The most entries in a factor. At eight bytes each, they take 2 GB. */
export const MOST_FACTOR_ENTRIES = 2.5e8;
/** A direct solve is refined by at most this many steps of conjugate gradients. A round figure. */
export const MOST_REFINEMENTS = 8;
/** A column is dense if it has more than `least` entries, and more than `perRoot` times √rows. Round figures. */
export const DENSE_COLUMN = { least: 200, perRoot: 3 };
/** The same for a row that minimum degree sets aside. 10·√rows is the usual threshold of AMD; 50 is a round figure. */
export const DENSE_ROW = { least: 50, perRoot: 10 };
/** The cost of a multiplication in a large factorization, as a fraction of one in a sparse product. An estimate. */
export const FACTOR_MULTIPLICATION_COST = 0.25;

/**
 * A pivot that has fallen to this fraction of its diagonal entry is rounding error, and its row counts as dependent. It
 * is a few times the precision of a double.
 */
export const DEPENDENT_PIVOT = 1e-15;
/**
 * The most columns in a supernode's panel, since wider panels spend more time outside the dense kernel. It must be even
 * and a multiple of the kernel's tile; otherwise it is a round figure.
 */
export const WIDEST_PANEL = 48;
/** A column may join a panel as long as no more than this fraction of the panel is explicit zeros. A round figure. */
export const MOST_PADDING = 0.12;
/**
 * Updates from a narrower panel, or with fewer multiplications, are not worth copying to the dense kernel. Round
 * figures.
 */
export const LEAST_FOR_KERNEL = { width: 3, multiplications: 600 };
/** The dense kernel takes this many rows at a time, so that they stay in the cache. A round multiple of its tile. */
export const ROWS_AT_ONCE = 96;

/** The limit on steps of conjugate gradients in one solve with the Schur complement. A round figure. */
export const MOST_SCHUR_STEPS = 2000;
/**
 * After this many such steps for one Θ, the entire matrix is ordered to learn what its factor would cost. A round
 * figure.
 */
export const STEPS_BEFORE_FALLBACK = 150;
/** That cost includes this many solves with the factor. An estimate of an interior-point iteration's needs. */
export const SOLVES_PER_FACTOR = 4;

/**
 * In Gaussian elimination on a table's equations, a smaller coefficient is rounding error, since the true ones are near
 * small integers. A round figure.
 */
export const ELIMINATION_ZERO = 1e-9;
/** A dependent equation contradicts the others if its right-hand side is off by more than this. A round figure. */
export const CONTRADICTION = 1e-6;
