// What the algorithms that partition records need to know about a loss. docs/records.md defines the two losses.
import { leastOf } from '../data/arrays.ts';

export type Groups = number[][];

/** Remembers enough about each group, such as its centroid, to evaluate a small change to the group quickly. */
export interface IncrementalCost {
  /** Stores a group's current members, and returns its cost. */
  set(group: number, members: readonly number[]): number;
  /** The cost that the group would have if one record left and one joined. Either may be −1, for none. */
  costAfter(group: number, members: readonly number[], cost: number, leaving: number, joining: number): number;
}

/**
 * The loss of a group of records. It must never fall when a record joins the group, nor rise when the group is split.
 * So some optimal partition has only groups of k to 2k − 1 records.
 */
export interface GroupCost {
  readonly count: number;
  /** Roughly the work of `IncrementalCost.costAfter` on a group of this size. */
  workFor(size: number): number;
  of(members: readonly number[]): number;
  /** A lower bound on the cost of any group of `size` records that includes these members. */
  lowerBound(members: readonly number[], size: number): number;
  incremental(): IncrementalCost;
  /**
   * The lists of each record's `neighbourCount` nearest records, end to end and nearest first. They may be approximate.
   */
  neighbours(neighbourCount: number, shouldStop: () => boolean): Int32Array;
  /** The same loss on a subset of the records, which are renumbered by their places in `records`. */
  restricted(records: readonly number[]): GroupCost;
  /**
   * Whether the cost of a group G is Σ d(i, j)² / |G| over its pairs, for a Euclidean distance d. Pricing then has
   * tighter bounds.
   */
  readonly isPairwise: boolean;
}

export const costOfAll = (cost: GroupCost, groups: Groups): number =>
  groups.reduce((sum, members) => sum + cost.of(members), 0);

export const cheapestOf = (cost: GroupCost, choices: readonly Groups[]): Groups =>
  choices.reduce((best, groups) => (costOfAll(cost, groups) < costOfAll(cost, best) ? groups : best));

/** Each record joins the group whose cost it raises least. */
export function placeLeftovers(cost: GroupCost, groups: Groups, leftovers: Iterable<number>): void {
  for (const record of leftovers) {
    const increases = groups.map((members) => cost.of([...members, record]) - cost.of(members));
    groups[increases.indexOf(leastOf(increases))].push(record);
  }
}

/**
 * Splits a group of 2k or more records into groups of k to 2k − 1. It orders the members along the line between two
 * distant ones, cuts near the middle where that costs least, and repeats on both parts.
 */
export function splitOversized(cost: GroupCost, members: readonly number[], k: number): Groups {
  if (members.length < 2 * k) return [[...members]];
  const farthestFrom = (from: number) =>
    members.reduce((far, other) => (cost.of([from, other]) > cost.of([from, far]) ? other : far));
  const one = farthestFrom(members[0]);
  const other = farthestFrom(one);
  const order = members
    .map((record) => ({ record, closerToOther: cost.of([one, record]) - cost.of([other, record]) }))
    .sort((a, b) => a.closerToOther - b.closerToOther)
    .map(({ record }) => record);
  const half = k * Math.floor(members.length / k / 2);
  const cuts = Array.from({ length: 1 + (members.length % k) }, (_, extra) => [
    order.slice(0, half + extra),
    order.slice(half + extra),
  ]);
  return cheapestOf(cost, cuts).flatMap((part) => splitOversized(cost, part, k));
}
