import type { Coded } from '../data/classes.ts';
import type { StartContext } from './algorithm.ts';
import type { GroupCost, Groups } from './cost.ts';

/** What one key shows for each group. */
export interface PublishedColumn {
  readonly texts: readonly string[];
  /** For a number, the group's mean or the middle of its range. It is NaN where no number is published. */
  readonly centres?: Float64Array | undefined;
  /** This key's loss, in percent of what it would lose if it showed nothing. */
  readonly loss: number;
}

export interface Published {
  readonly columns: readonly PublishedColumn[];
  /** The loss of all keys together, on the scale of `GroupCost`. */
  readonly cost: number;
}

/** How the groups of one set of records are published, as means or as ranges, and what that loses. */
export interface Treatment<Cost extends GroupCost = GroupCost> {
  readonly cost: Cost;
  /** Further columns in which a group's records must agree, as they must in the strata. */
  readonly dividers: readonly Coded[];
  /** The cost of publishing nothing about the keys. Losses in percent are relative to it. */
  readonly worst: number;
  /** The factor that turns a cost into the loss that the report gives. */
  readonly lossPerCost: number;
  /**
   * Whether the groups' costs add up to the loss of what is published, so that a lower bound on the one holds for the
   * other. They do not when blanks are filled in.
   */
  readonly isExact: boolean;
  /** A fast construction heuristic, which the curve of loss against k runs for each k. */
  quick(cost: Cost, context: StartContext): Groups | undefined;
  publish(groups: Groups): Published;
}
