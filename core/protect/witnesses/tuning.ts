// The tuning constants that suppression and intervals share. None bears on safety, but a change to one changes the
// results. No measurement is on record for any.

/** The most cells whose witnesses are compared when any one of them would protect a union. A round figure. */
export const UNION_PARTNERS_COMPARED = 4;

export const SHORTCUT = {
  /** Below this mean work, the simplex is about as quick as a walk, and no walk is tried. An estimate. */
  slowSearchWork: 20e3,
  /** The most work that a walk gets. A round figure. */
  walkWork: 200e3,
  /** Nor does a walk get more than this share of the simplex's mean work. A round figure. */
  walkShare: 1 / 4,
  /** A walk stops at a witness that costs no more than this many hidden cells do. A round figure. */
  cheapEnough: 100,
  /** The weight of the latest search in the running means. A round figure. */
  smoothing: 0.05,
  /** The least share that the simplex is expected to save, so that a dear witness is still worth a search. A round figure. */
  leastGain: 0.05,
} as const;
