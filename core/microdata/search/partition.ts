import { sumOf } from '../../data/arrays.ts';
import { DisjointSets } from '../../data/disjoint-sets.ts';
import { type GroupCost, type Groups, type IncrementalCost, splitOversized } from '../cost.ts';

/** Records in groups, with each group's cost. A group's number is used again once it is gone. */
export class Partition {
  readonly cost: GroupCost;
  readonly k: number;
  readonly incremental: IncrementalCost;
  readonly members: Groups = [];
  readonly costs: number[] = [];
  readonly groupOf: Int32Array;
  readonly #unused: number[] = [];

  constructor(cost: GroupCost, groups: Groups, k: number) {
    this.cost = cost;
    this.k = k;
    this.incremental = cost.incremental();
    this.groupOf = new Int32Array(cost.count);
    for (const members of groups) this.add(members);
  }

  get groups(): Groups {
    return this.members.filter((members) => members.length > 0);
  }

  get loss(): number {
    return sumOf(this.costs);
  }

  /** Adds a group, or several if it has 2k records or more. */
  add(members: readonly number[]): void {
    for (const part of splitOversized(this.cost, members, this.k)) {
      const group = this.#unused.pop() ?? this.members.length;
      this.members[group] = part;
      this.refresh(group);
    }
  }

  /** Removes a group and returns its members. The caller must put them into other groups. */
  drop(group: number): number[] {
    const members = this.members[group];
    this.members[group] = [];
    this.costs[group] = 0;
    this.#unused.push(group);
    return members;
  }

  /** Updates `groupOf` and `costs`. It must be called after a group's members have changed. */
  refresh(group: number): void {
    const members = this.members[group];
    for (let i = 0; i < members.length; i++) this.groupOf[members[i]] = group;
    this.costs[group] = this.incremental.set(group, members);
  }

  groupsOf(records: readonly number[]): number[] {
    return [...new Set(records.map((record) => this.groupOf[record]))];
  }

  /**
   * Combines the current groups with another grouping of some of the records, which must make up complete current
   * groups. Groups of the two that overlap form connected components, and each component keeps whichever grouping costs
   * less. Returns how much less the result costs than `others`.
   */
  keepCheaper(others: Groups): number {
    const current = this.groupsOf(others.flat());
    const placeOf = new Map(current.map((group, place) => [group, place]));
    const sets = new DisjointSets(current.length);
    const componentOf = (record: number) => sets.find(placeOf.get(this.groupOf[record]) as number);
    for (const members of others) for (const record of members) sets.join(componentOf(members[0]), componentOf(record));
    const saving = new Float64Array(current.length);
    for (const members of others) saving[componentOf(members[0])] += this.cost.of(members);
    for (const [place, group] of current.entries()) saving[sets.find(place)] -= this.costs[group];
    const better = others.filter((members) => saving[componentOf(members[0])] < 0);
    for (const [place, group] of current.entries()) if (saving[sets.find(place)] < 0) this.drop(group);
    for (const members of better) this.add(members);
    return saving.reduce((sum, amount) => sum + Math.max(0, amount), 0);
  }
}
