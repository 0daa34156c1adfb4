// What the partition engine needs to know of a way to publish groups.
import { leastOf } from '../data/arrays.ts';

export type Groups = number[][];

/** Keeps whatever makes a small change to a group quick to price. */
export interface Tally {
  /** Notes a group's members, and returns its cost. */
  set(group: number, members: readonly number[]): number;
  /** Its cost if one record left and one joined; either may be −1. */
  after(group: number, members: readonly number[], cost: number, leaving: number, joining: number): number;
}

/** The loss of a group of records, which never falls when one joins it, nor rises when it is split. */
export interface GroupCost {
  readonly count: number;
  /** Roughly the work of `Tally.after` on a group of this size. */
  workFor(size: number): number;
  of(members: readonly number[]): number;
  /** No group of `size` that holds these members costs less. */
  atLeast(members: readonly number[], size: number): number;
  tally(): Tally;
  /** For each record in turn, so many that are near it, nearest first. */
  neighbours(width: number, shouldStop: () => boolean): Int32Array;
  /** The same for some of the records, numbered afresh. */
  restricted(records: readonly number[]): GroupCost;
  /** Whether a group's cost is the sum over its pairs of their squared distances, over its size. */
  readonly isPairwise: boolean;
}

export const costOfAll = (cost: GroupCost, groups: Groups): number =>
  groups.reduce((sum, members) => sum + cost.of(members), 0);

export const cheapestOf = (cost: GroupCost, choices: readonly Groups[]): Groups =>
  choices.reduce((best, groups) => (costOfAll(cost, groups) < costOfAll(cost, best) ? groups : best));

/** Each record joins the group whose cost it raises least. */
export function placeLeftovers(cost: GroupCost, groups: Groups, leftovers: Iterable<number>): void {
  for (const record of leftovers) {
    const rises = groups.map((members) => cost.of([...members, record]) - cost.of(members));
    groups[rises.indexOf(leastOf(rises))].push(record);
  }
}

/** Groups of k to 2k − 1 from one that may be larger: it is cut, again and again, between its two most distant ends. */
export function divided(cost: GroupCost, members: readonly number[], k: number): Groups {
  if (members.length < 2 * k) return [[...members]];
  const farthestFrom = (from: number) =>
    members.reduce((far, other) => (cost.of([from, other]) > cost.of([from, far]) ? other : far));
  const one = farthestFrom(members[0]);
  const other = farthestFrom(one);
  const order = members
    .map((record) => ({ record, lean: cost.of([one, record]) - cost.of([other, record]) }))
    .sort((a, b) => a.lean - b.lean)
    .map(({ record }) => record);
  const half = k * Math.floor(members.length / k / 2);
  const cuts = Array.from({ length: 1 + (members.length % k) }, (_, spare) => [
    order.slice(0, half + spare),
    order.slice(half + spare),
  ]);
  return cheapestOf(cost, cuts).flatMap((part) => divided(cost, part, k));
}
