import type { Coded } from '../data/classes.ts';
import type { Pace } from './algorithm.ts';
import type { GroupCost, Groups } from './cost.ts';

/** What one key shows for each group. */
export interface PublishedColumn {
  readonly texts: readonly string[];
  /** For a number: the mean, or the middle of the range. NaN if it shows none. */
  readonly centres?: Float64Array | undefined;
  /** In percent of what publishing nothing would lose. */
  readonly loss: number;
}

export interface Published {
  readonly columns: readonly PublishedColumn[];
  /** On the scale of the groups' costs. */
  readonly cost: number;
}

/** A way to publish groups of one set of records. */
export interface Treatment<Cost extends GroupCost = GroupCost> {
  readonly cost: Cost;
  /** Beside the strata, columns in which a group's records must agree. */
  readonly dividers: readonly Coded[];
  /** What publishing nothing would cost, and the factor that turns a cost into the report's loss. */
  readonly worst: number;
  readonly lossPerCost: number;
  /** Whether a bound on the groups' costs is one on what is published. */
  readonly isExact: boolean;
  /** The quickest algorithm that is worth a look. */
  quick(cost: Cost, pace: Pace): Groups | undefined;
  publish(groups: Groups): Published;
}
