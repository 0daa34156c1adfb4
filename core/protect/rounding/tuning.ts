// The tuning constants of rounding. They trade time against loss: safety rests on the audit, not on any of them.
// Each is a round figure for which no measurement is on record.

import { SECOND } from '../../solve/budget.ts';

export interface EffortLimits {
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
  fast: { patience: 30_000, improvingWork: 0.2 * SECOND, entriesForLp: 0, entriesForBranching: 300, nodes: 100 },
  normal: { patience: 400_000, improvingWork: 2 * SECOND, entriesForLp: 60_000, entriesForBranching: 1500, nodes: 500 },
  thorough: {
    patience: 10_000_000,
    improvingWork: 30 * SECOND,
    entriesForLp: 600_000,
    entriesForBranching: 60_000,
    nodes: 100_000,
  },
} satisfies Record<string, EffortLimits>;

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
