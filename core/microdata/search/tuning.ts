// The constants of the search that improves a grouping. They change its time and its loss, never the least size of a
// group.
//
// A "round figure" has no recorded measurement of its own; docs/benchmarks.md measures the search with all of them
// together. An "estimate" guesses a cost in units of work (see `SECOND`), and has no recorded calibration.
import { SECOND } from '../../solve/budget.ts';

/**
 * The work that each effort allows for a file, and at most for each record, so that small files end early. Round
 * figures.
 */
export const EFFORTS = {
  fast: { work: 0, perRecord: 0 },
  normal: { work: 15 * SECOND, perRecord: 0.02 * SECOND },
  thorough: { work: 300 * SECOND, perRecord: 0.3 * SECOND },
};

/** The first phase, which anneals all records at once. */
export const FIRST_PASS = {
  /** Its fraction of the work. Regions get whatever this phase and column generation leave. A round figure. */
  workFraction: 0.2,
  /** Each record gets at least this many trials for each of its neighbours. A round figure. */
  leastTrialsPerNeighbour: 3,
  /**
   * With fewer trials than this for each neighbour, it starts cooler in proportion, or it would never settle. A round
   * figure.
   */
  trialsForFullTemperature: 200,
};

/** The second phase, which anneals one small region after another. */
export const REGIONS = {
  /** The mean number of groups in a region. A round figure. */
  groups: 12,
  /** A region's size is the mean times a random factor, from `least` to `least + span`. Round figures. */
  sizeFactor: { least: 0.4, span: 1.2 },
  /** Each record of a region gets k times this many trials. A round figure. */
  trialsPerK: 30,
  /** The starting temperature is multiplied by a random factor, from this to this plus 1. A round figure. */
  leastTemperatureFactor: 0.3,
};

/** The last phase, which is column generation. */
export const COLUMN_PHASE = {
  /** Its fraction of the work. A round figure. */
  workFraction: 0.2,
  /**
   * From this many records on it gets no fraction, because it could visit only a few neighbourhoods. A round figure.
   */
  tooManyRecords: 20_000,
  /** Up to this many records go into one master problem, which gives a lower bound. A round figure. */
  mostAtOnce: 120,
  /** That master problem may spend this fraction of the effort's work, however few its records. A round figure. */
  workFractionAtOnce: 0.5,
  /** The records in a neighbourhood, unless 3k is more. A round figure. */
  neighbourhoodSize: 36,
  /** The work allowed for one neighbourhood. A round figure. */
  neighbourhoodWork: SECOND / 4,
  /** The phase ends after drawing this many neighbourhoods in a row that it has already solved. A round figure. */
  mostRepeats: 200,
};

/** The cooling schedule of simulated annealing, which is geometric. */
export const ANNEALING = {
  /** The first temperature, as a fraction of the two records' `LocalSearch.scale`. A round figure. */
  startTemperature: 0.45,
  /** The last temperature, as a fraction of the first. A round figure. */
  cooling: 0.1,
  /** The number of temperatures. One more stage follows at temperature 0. A round figure. */
  stages: 20,
  /** A rise of this many temperatures is rejected without a random draw. Its chance would be e⁻¹⁰. A round figure. */
  hopelessRise: 10,
  /** Where both are possible, a trial is a move and not a swap at these odds. A round figure. */
  moveOdds: 0.5,
};

/**
 * A record can be exchanged with the groups of its 2k + `extra` nearest records, but of at most `most`. Round figures.
 */
export const NEIGHBOURS = { extra: 8, most: 48 };

/**
 * The work counted for each record when a region is gathered, and when its result is compared with its start.
 * Estimates.
 */
export const WORK_PER_RECORD = { gathering: 10, comparing: 40 };

/** The search for nearest neighbours under a cost that has no k-d tree. */
export const BISECTION = {
  /** Up to this many records, every pair is compared. A round figure. */
  mostExact: 1500,
  /** The number of random bisection trees. More find nearer neighbours, and take longer. A round figure. */
  trees: 5,
  /** The most records in a leaf, unless the lists of neighbours need more. A round figure. */
  leafSize: 64,
  /** The second pivot of a bisection is the farthest from the first among this many random records. A round figure. */
  pivotCandidates: 4,
  /** The refinement looks at this many neighbours of this many neighbours. A round figure. */
  refinedNeighbours: 12,
};
