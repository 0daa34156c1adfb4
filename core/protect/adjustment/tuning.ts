// The tuning constants of adjustment. They trade time against loss: safety rests on the audit, not on any of them.
// Unless its comment says otherwise, each is a round figure for which no measurement is on record.

import { SECOND } from '../../solve/budget.ts';
import { NO_LIMIT } from '../../solve/highs/runtime.ts';

export interface EffortLimits {
  /** The sweeps of simulated annealing that choose the first directions. */
  readonly sweeps: number;
  /** The most iterations, and the most work, of the longer run of splitting. */
  readonly splittingIterations: number;
  readonly splittingWork: number;
  /** The work that the local search may spend on trying other directions. */
  readonly localSearchWork: number;
  /** How many sensitive cells the local search considers, taking those whose directions matter most. */
  readonly candidates: number;
  /** The nodes of one branch-and-cut. */
  readonly nodes: number;
  /** The same for the branch-and-cut with which `auto` ends on a small table. */
  readonly closingNodes: number;
  /** The rounds of Benders decomposition, each of which adds one cut. */
  readonly bendersRounds: number;
}

export const EFFORTS = {
  fast: {
    sweeps: 50,
    splittingIterations: 0,
    splittingWork: 0,
    localSearchWork: 0,
    candidates: 600,
    nodes: 10,
    closingNodes: 200,
    bendersRounds: 30,
  },
  normal: {
    sweeps: 200,
    splittingIterations: 1000,
    splittingWork: 4 * SECOND,
    localSearchWork: 7 * SECOND,
    candidates: 600,
    nodes: 500,
    closingNodes: 200,
    bendersRounds: 500,
  },
  thorough: {
    sweeps: 1000,
    splittingIterations: 10_000,
    splittingWork: 40 * SECOND,
    localSearchWork: 120 * SECOND,
    candidates: 3000,
    nodes: NO_LIMIT,
    closingNodes: NO_LIMIT,
    bendersRounds: Infinity,
  },
} satisfies Record<string, EffortLimits>;

// The model

/** No cell changes by more than this many times the sum of all protection levels and all failures to add up. */
export const MAX_CHANGE_FACTOR = 100;
/** A cell of cost 0 gets this fraction of the median cost as its weight, or the least positive cost if that is lower. */
export const ZERO_COST_FRACTION = 1e-5;

// The choice of solver. docs/benchmarks.md compares the solvers on tables of several shapes.

/** By the number of dimensions: the matrix entries beyond which HiGHS's simplex is slower than our interior-point method on L1. */
export const MOST_ENTRIES_FOR_SIMPLEX = [Infinity, Infinity, 500_000, 60_000, 16_000];
/** The ADMM is the quicker on large tables with long lines and nearly equal costs. All three conditions must hold. */
export const FOR_ADMM = { leastCells: 100_000, leastMeanLineLength: 20, mostCostRatio: 3 };

// The model with fixed directions

/**
 * The cost of an elastic variable, as a multiple of the highest weight in its cell's equations. Moving up nearly always
 * works, so a cell that is to move up pays more for falling short, and the cells that are to move down yield first.
 */
export const ELASTIC_COSTS = { down: 10, up: 100 };
/** The work, for each matrix entry, of scaling a model and of ordering and laying out its factorization. */
export const SETUP_WORK = 150;
/** When a solver stalls, the weights are clamped to within each of these ratios of a reference weight, in turn. */
export const WEIGHT_RATIOS = [1e5, 1e3, 30, 1];

// Finding feasible directions

/** The cells of one equation, largest first, whose directions are combined into clauses. */
export const MOST_CELLS_IN_CLAUSES = 20;
/** The clauses listed for each side of one equation. */
export const MOST_CLAUSES_A_ROW = 2000;
/** The elastic solves after which the repair of directions gives up. */
export const MOST_REPAIRS = 30;
/** The nodes that branch-and-cut may spend on finding any feasible directions, whatever the effort. */
export const FIRST_SOLUTION_NODES = 50_000;

// The surrogate cost

/** Annealing ends with this many sweeps at temperature 0. */
export const GREEDY_SWEEPS = 6;
/** A compound move stops spreading to further neighbours once it has flipped this many cells. */
export const MOST_FLIPS = 30;
/** A neighbour joins a compound move only if its forbidden interval is wider than this fraction of the first cell's. */
export const LEAST_NEIGHBOUR_WIDTH = 0.05;
/** How much of an imbalance a sensitive cell absorbs, compared with another cell. It can help only by moving further. */
export const SENSITIVE_ABSORPTION = 0.1;

// Operator splitting. These were chosen on the CSPLIB tables ninenew, hier13 and hier16, and checked on nine12 and hier133a.

export const SPLITTING = {
  /** It is used on tables with this many matrix entries. Smaller ones solve quickly, and larger ones are slow even to order. */
  entries: { least: 5000, most: 200_000 },
  /** It is not used if the factorization is more work than this. */
  mostFactorWork: 2 * SECOND,
  /**
   * Nor is it used if the widest forbidden interval is more than this many times the mean. On generated surveys, which are
   * far beyond this, annealing alone chose better directions.
   */
  mostWidthRatio: 8,
  /** The work of an iteration, for each unit of its solve's work and for each matrix entry, fitted to measured times. */
  work: { perSolve: 0.33, perEntry: 4 },
  /** The iterations of the short run, which gives the first table. */
  firstIterations: 60,
  /** A run that is not feasible this many iterations after its last has failed. Most need fewer than 80. */
  spareIterations: 200,
  /** The step, as a fraction of the mean width of the forbidden intervals. From 0.02 to 0.1 did equally well. */
  step: 0.05,
  /** The over-relaxation, at the usual value. */
  relaxation: 1.6,
  /** The iterations from one round of reversals to the next. 8 did better than 4. */
  period: 8,
  /** The first cost of falling short of a level, as a multiple of the mean weight, and its factors in a round. */
  penalty: { first: 5, rise: 1.25, fall: 0.95 },
  /** The share of sensitive cells that may fall short when a run begins. 0.2 did better than 0.4. */
  firstShare: 0.25,
  /** A cell falls short if it misses its level by this fraction of its forbidden interval. */
  shortfall: 0.02,
  /** The chance that such a cell is reversed in a round. 0.3 did better than 0.1. */
  reversalChance: 0.3,
  /** The units by which a cell aims beyond its level. Making the changes integers moves nine cells in ten by less. */
  margin: 2,
  /** A run may end once no bound is broken by more than this many units. */
  tolerance: 0.5,
  /** Added to the diagonal of the normal equations, which kept cells can make singular. */
  regularization: 1e-10,
} as const;

// The local search of `auto`

/** The best-ranked candidates that are tried before all are ranked again. */
export const TRIES_A_RANKING = 20;
/** Each try of a candidate divides its priority by this, so that the others get their turn. */
export const PRIORITY_DIVISOR = 31;
/** The search ends after this many times as many fruitless tries in a row as there are candidates. */
export const FRUITLESS_TRIES_A_CANDIDATE = 2;
/** Without a warm start, the search begins only if its work allows about this many solves. */
export const FEWEST_TRIES = 5;
/** Branch-and-cut usually settles a table within both of these limits. On larger ones the local search does better. */
export const SMALL_TABLE = { sensitiveCells: 40, entries: 3000 };

// The heuristics that use branch-and-cut

/** Fix-and-relax: the number of clusters, and the optimality gap to which each subproblem is solved. */
export const FIX_AND_RELAX = { clusters: 3, optimalityGap: 0.05 };
/** Block coordinate descent: the number of blocks, and the optimality gap to which each subproblem is solved. */
export const BLOCK_DESCENT = { blocks: 5, optimalityGap: 0.01 };

// Making the changes integers

/** The moves without progress after which a local search for integer changes gives up. */
export const INTEGER_PATIENCE = 30_000;
/** The same for the first table of a run of splitting. */
export const QUICK_INTEGER_PATIENCE = 3000;
/** How many times that search is started, each time from the fractional solution nearest to its last failure. */
export const INTEGER_STARTS = 4;
/** The work spent on lowering the loss of the integer changes. */
export const INTEGER_IMPROVING_WORK = 0.2 * SECOND;
/** If the search fails, branch-and-cut looks within each of these distances of the fractional solution, in turn. */
export const INTEGER_RADII = [1, 8];
/** The limits of that branch-and-cut. */
export const INTEGER_BRANCHING = { nodes: 2000, optimalityGap: 0.01 };

// Giving way

/**
 * The cost of a unit by which each constraint is violated. The figures set the order in which things give way: a kept
 * value, a protection level downward (which reverses the cell), an upper bound, a lower bound, and a level upward.
 */
export const VIOLATION_COSTS = { kept: 1, levelDown: 30, upperBound: 300, lowerBound: 3000, levelUp: 1e5 };
