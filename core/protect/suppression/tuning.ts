// The tuning constants of suppression. None bears on safety, because the audit checks every result. A change to one changes
// which pattern is found. Each line says what kind of figure it is; no measurement is on record for any of our own.

import { type Effort, SECOND } from '../../solve/budget.ts';
import { NO_LIMIT } from '../../solve/highs/runtime.ts';

/** Work is counted in arithmetic, not in seconds, so that a job gives the same bytes on every machine. */
export interface EffortLimits {
  /** The pivots after which a search for a cheapest witness settles for a shorter one. */
  readonly searchPivots: number;
  /** For this much work at the start of a pass, a search gets more pivots. */
  readonly generousWork: number;
  /** The work that one would spend to save the entire loss. It decides whether a slow search is worth making. */
  readonly worth: number;
  /** The pivots that the clean-up may spend on one search, and its work in all. */
  readonly reroutingPivots: number;
  readonly cleanUpWork: number;
  /** What `auto` spends on improving: at most this many times the work of its first passes, and at most this much. */
  readonly improvingFactor: number;
  readonly improvingWork: number;
  /** If an earlier edition's witnesses meet this share of the duties, `auto` only completes their pattern. */
  readonly keepsResumedFrom: number;
  /** When an exact algorithm settles for its incumbent and its lower bound: nodes for each master problem, and work in all. */
  readonly masterNodes: number;
  readonly exactWork: number;
}

/** Round figures, which stand for how long a user of each effort is taken to be willing to wait. */
export const EFFORTS = {
  fast: {
    searchPivots: 600,
    generousWork: 5 * SECOND,
    worth: 40 * SECOND,
    reroutingPivots: 0,
    cleanUpWork: 0,
    improvingFactor: 0,
    improvingWork: 0,
    keepsResumedFrom: 0,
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
    keepsResumedFrom: 0.5,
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
    keepsResumedFrom: Infinity,
    masterNodes: NO_LIMIT,
    exactWork: Infinity,
  },
} satisfies Record<Effort, EffortLimits>;

/** What bookkeeping counts as, in the units of a search's work. These are estimates. */
export const WORK = {
  /** Handling one entry of a witness or a cut. */
  perEntry: 3,
  /** Drawing the next decisions to exchange: this much for each secondary decision, and this much for each cell. */
  perSecondary: 500,
  perCell: 20,
} as const;

/** An implied equation is kept unless it has more hidden cells than this, and they are most of it. A round figure. */
export const IMPLIED_ROW_HIDDEN_CELLS = 12;

export const PRICES = {
  /** The scale of prices is the first of this many quantiles of the positive costs, so a small cost. A round figure. */
  quantiles: 20,
  /** A hidden cell costs a search this share of that cost. A round figure. */
  negligibleShare: 1e-3,
  /** Its inverse, which gives that cost back. */
  typicalMultiple: 1000,
  /** The least share of its cost that a decision is priced at, however far the relaxation hides it. A round figure. */
  leastAfterRelaxation: 0.02,
  /** A cell of another insider, which a witness had better avoid, costs as much more as this many hidden cells. A round figure. */
  avoidedMultiple: 20,
} as const;

export const LONE_CELLS = {
  /** The share of a partner's cost that is discounted. It is not all, for a later witness may bring a partner at no cost. A round figure. */
  discount: 0.5,
  /** The least share of its cost that a discounted decision is priced at. A round figure. */
  leastPrice: 0.1,
} as const;

export const SURCHARGES = {
  /** The surcharges to try in turn, as shares of the typical cost of a cell that can carry the move. Round figures. */
  steps: [0.001, 0.01, 0.1, 1, 30],
  /**
   * The first step to try rises by `rise` when a search fails at it, and falls by `fall` when one succeeds. Their ratio
   * makes it settle where about one search in ten fails.
   */
  rise: 0.2,
  fall: 0.02,
  /** The first searches have the largest levels, and shape the pattern. They get this many times the pivots. A round figure. */
  earlyPivots: 4,
  /** The search at the last step gets this many times the pivots, because HiGHS comes next. A round figure. */
  lastPivots: 4,
  /** A typical cost is the lower quartile among this many cells of similar room. A round figure. */
  batchSize: 25,
} as const;

export const AUTO = {
  /** Beyond this many equations, HiGHS would spend longer on the relaxation than the searches do on the table. An estimate. */
  mostRelaxedLines: 150_000,
  /** The shares of the improving work that may go to cuts and to restarts. The rest goes to exchanges. Round figures. */
  tighteningShare: 0.15,
  restartingShare: 0.3,
  /** The most restarts from the tightened relaxation. A round figure. */
  mostRestarts: 4,
  /** Later restarts multiply each fractional value by a random factor from `least` to `least + range`. Round figures. */
  perturbation: { least: 0.7, range: 0.6 },
  /** A table with at most this many entries in its equations also gets a little of the exact method. A round figure. */
  smallEntries: 1500,
  /** That little: rounds of Benders decomposition, and nodes for each master problem. Round figures. */
  exactForSmall: { rounds: 12, nodes: 50 },
} as const;

/** From this many entries in its equations, a table of tied measures is first searched one measure at a time. A round figure. */
export const PROJECTIONS_FROM_ENTRIES = 10_000;

export const RESUME = {
  /** A witness of an earlier edition is mended only if it oversteps its bounds by less than this share of its move. A round figure. */
  mostExcess: 2,
  /** The most cells that are moved back within their bounds one by one. A round figure. */
  mostMendedCells: 6,
  /** What rounding may leave of a change that is 0, relative to the move. It is far below the audit's tolerance. */
  noise: 1e-12,
} as const;

export const EXCHANGE = {
  /** The most decisions that one exchange publishes at its start. A round figure. */
  mostFreed: 3,
  /** A repair may cost this share more than was freed, because its new cells may make others needless. A round figure. */
  overspend: 0.7,
  /** How much likelier a decision is to be drawn if the relaxation does without it. A round figure. */
  relaxationWeight: 3,
  /** One in this many of the secondary decisions is drawn at a time. A round figure. */
  drawOneIn: 10,
  /** The local search ends after this many failures in a row for each secondary decision. A round figure. */
  patience: 8,
  /**
   * A search gives up beyond `factor` times what may still be spent, plus the price of `hiddenCells` hidden cells. Its
   * objective only approximates the costs, and hidden cells are not quite free. Round figures.
   */
  cutoff: { factor: 1.2, hiddenCells: 500 },
} as const;

export const CUTS = {
  /** The pool keeps no cut with more terms. Longer ones take much memory, and seldom decide anything. A round figure. */
  longestPooled: 1500,
  /** A cut that is violated by less is not worth a row. A round figure. */
  leastViolation: 0.02,
  /** The same for a row that asks for a partner. A round figure. */
  leastPartnerViolation: 1e-3,
  /** A smaller weight is raised to this, which only weakens its cut. HiGHS would drop a tiny one. A round figure. */
  leastWeight: 1e-5,
  /** A round of cuts that raises the lower bound by a smaller share is the last: in `auto`, and in an exact algorithm. Round figures. */
  leastGain: 5e-4,
  leastExactGain: 1e-5,
} as const;

/** The trust region's radii, as shares of the number of sensitive cells. This is the best schedule of Baena, Castro and Frangioni. */
export const TRUST_REGION_RADII = [0.01, 0.02, 0.5, 1];

/** The three-phase algorithm settles for its incumbent at this many columns, for HiGHS runs out of memory not far beyond. A round figure. */
export const MOST_FLOW_COLUMNS = 300_000;
