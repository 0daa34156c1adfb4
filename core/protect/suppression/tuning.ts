import { type Effort, SECOND } from '../../solve/budget.ts';
import { NO_LIMIT } from '../../solve/highs/runtime.ts';

/** Work is counted in arithmetic, not in seconds, so that a job gives the same bytes on every machine. */
export interface EffortLimits {
  /** The pivots after which a search for a cheapest witness settles for a shorter one. */
  readonly searchPivots: number;
  /** For this much work at the start of a pass, a search gets more pivots. */
  readonly generousWork: number;
  /** The work that one would spend to save the whole loss. It decides whether a slow search is worth making. */
  readonly worth: number;
  /** The pivots that the clean-up may spend on one search, and its work in all. */
  readonly reroutingPivots: number;
  readonly cleanUpWork: number;
  /** What `auto` spends on improving: at most this many times the work of its first passes, and at most this much. */
  readonly improvingFactor: number;
  readonly improvingWork: number;
  /** When an exact algorithm settles for its best pattern and its bound: nodes for each master problem, and work in all. */
  readonly masterNodes: number;
  readonly exactWork: number;
}

export const EFFORTS = {
  fast: {
    searchPivots: 600,
    generousWork: 5 * SECOND,
    worth: 40 * SECOND,
    reroutingPivots: 0,
    cleanUpWork: 0,
    improvingFactor: 0,
    improvingWork: 0,
    masterNodes: 100,
    exactWork: 10 * SECOND,
  },
  normal: {
    searchPivots: 1000,
    generousWork: 15 * SECOND,
    worth: 200 * SECOND,
    reroutingPivots: 300,
    cleanUpWork: 90 * SECOND,
    improvingFactor: 20,
    improvingWork: 4 * SECOND,
    masterNodes: 2000,
    exactWork: 120 * SECOND,
  },
  thorough: {
    searchPivots: 5000,
    generousWork: 300 * SECOND,
    worth: 5000 * SECOND,
    reroutingPivots: 3000,
    cleanUpWork: 1800 * SECOND,
    improvingFactor: 400,
    improvingWork: 120 * SECOND,
    masterNodes: NO_LIMIT,
    exactWork: Infinity,
  },
} satisfies Record<Effort, EffortLimits>;
