// The tuning constants of rounding. They trade time against loss: safety rests on the audit, not on any of them.
// Unless its comment says otherwise, each is a round figure for which no measurement is on record.

import { SECOND } from '../../solve/budget.ts';

export interface EffortLimits {
  /** The most tries of belief propagation, before the LP relaxation is solved and again after it. */
  readonly tries: number;
  /** The tries that are made whatever their work, unless one of them is zero-restricted. */
  readonly leastTries: number;
  /** The work after which no further try begins. */
  readonly triesWork: number;
  /** The moves without progress after which the local search gives up on finding a rounding. */
  readonly patience: number;
  /** The work that the local search spends on lowering the loss of a rounding. */
  readonly improvingWork: number;
  /** The most matrix entries for which the LP relaxation is solved, to give a lower bound and a second start. */
  readonly entriesForLp: number;
  /** The most matrix entries for which branch-and-cut tries to better a rounding. Without one, it runs at any size. */
  readonly entriesForBranching: number;
  /** The nodes of one branch-and-cut. */
  readonly nodes: number;
}

export const EFFORTS = {
  fast: {
    tries: 2,
    leastTries: 1,
    triesWork: 0.2 * SECOND,
    patience: 30_000,
    improvingWork: 0.2 * SECOND,
    entriesForLp: 0,
    entriesForBranching: 300,
    nodes: 100,
  },
  normal: {
    tries: 20,
    leastTries: 3,
    triesWork: 2 * SECOND,
    patience: 400_000,
    improvingWork: 2 * SECOND,
    entriesForLp: 60_000,
    entriesForBranching: 1500,
    nodes: 500,
  },
  thorough: {
    tries: 400,
    leastTries: 10,
    triesWork: 40 * SECOND,
    patience: 10_000_000,
    improvingWork: 30 * SECOND,
    entriesForLp: 600_000,
    entriesForBranching: 60_000,
    nodes: 100_000,
  },
} satisfies Record<string, EffortLimits>;

// Belief propagation. These were tried on generated tables of counts in three dimensions, with and without hierarchies.

/**
 * The temperatures of the tries, in turn, as multiples of the mean cost of rounding a cell the dearer way. Tables with
 * hierarchies did best from 1 to 4, and those without them below 1.
 */
export const TEMPERATURES = [1, 2, 0.5, 4, 0.25];
/** A preference grows in proportion to the cost up to about this size, and then by its logarithm. From 2.5 to 6 did equally well. */
export const LINEAR_PREFERENCE = 4;
/** The preference that a cell gains for a multiple at which the LP relaxation puts it. It did better than 2 and 5. */
export const FRACTIONAL_PREFERENCE = 0.7;
/** The sweeps over which reinforcement rises. */
export const SWEEPS = 500;
/** Mending the rows that a try leaves violated may take this many times the try's work. */
export const MENDING_WORK_FACTOR = 3;

// The other searches

/** The steps beyond its two adjacent multiples that a cell is allowed, in turn, until a rounding is found. */
export const STEP_LIMITS = [0, 1, 2, 3, 5, 10, 100];
/** Once the steps have been widened, the local search has its patience divided by this. */
export const WIDENED_PATIENCE_DIVISOR = 10;
/** An LP relaxation with more cells than this goes to HiGHS's interior-point method, and not to its simplex. */
export const MOST_CELLS_FOR_SIMPLEX = 3000;
/** How many bases are tried. The first is at least the largest protection level, and the last about a hundred times that. */
export const MOST_BASES = 7;
/** The work that a walk may spend on one witness before the simplex is asked. */
export const WALK_WORK = 1e5;
