// The tuning constants of interval protection. None bears on safety, because the audit checks every result. A change to one
// changes which intervals are found. No measurement is on record for any.

import { SECOND } from '../../solve/budget.ts';

export const BENDERS = {
  /** The work that each algorithm gives to the cuts. Round figures, for how long a user of each effort is taken to wait. */
  work: {
    auto: { fast: 0, normal: 20 * SECOND, thorough: 300 * SECOND },
    benders: { fast: 10 * SECOND, normal: 120 * SECOND, thorough: Infinity },
  },
  /** Beyond this many entries in the equations, `auto` skips the cuts: they would take longer than all its searches. An estimate. */
  mostEntries: 100_000,
  /** HiGHS meets a cut only to within its tolerance, so the master's widths are judged with this share more. A round figure. */
  tolerance: 1e-6,
  /** The master's widths are repaired once the work exceeds `factor` times that at the last repair, plus `work`. Round figures. */
  repairAfter: { factor: 2, work: SECOND },
  /** A side must be wider than its partners by this, as a share and in units, to be worth a row. A round figure. */
  leastPartnerViolation: 1e-4,
  /** A smaller weight is raised to this, which only weakens its cut. HiGHS would drop a tiny one. A round figure. */
  leastWeight: 1e-7,
  /** The master problem's unit is such that the largest level is at most this many. A round figure, to suit HiGHS's tolerances. */
  largestLevel: 1e6,
} as const;

export const WIDENING = {
  /** The pivots for a search within the present widths. A round figure. */
  pivotsWithin: 300,
  /** The pivots for a search that may widen any interval. A round figure. */
  pivotsAnywhere: 1500,
  /** All prices are worked out afresh once the amount to move has fallen by this factor. A round figure. */
  repricing: 1.15,
  /** The share of its cost that a search pays for a cell whose interval is wide enough already. A round figure. */
  negligibleShare: 1e-3,
  /** Costs are raised at random by up to this share, so that witnesses seldom tie. A round figure. */
  perturbation: 0.01,
} as const;
