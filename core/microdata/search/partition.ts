import { sumOf } from '../../data/arrays.ts';
import { DisjointSets } from '../../data/disjoint-sets.ts';
import { divided, type GroupCost, type Groups, type Tally } from '../cost.ts';

/** Records in groups, with each group's cost. A group's number is used again once it is gone. */
export class Partition {
  readonly cost: GroupCost;
  readonly k: number;
  readonly tally: Tally;
  readonly members: Groups = [];
  readonly costs: number[] = [];
  readonly groupOf: Int32Array;
  readonly #unused: number[] = [];

  constructor(cost: GroupCost, groups: Groups, k: number) {
    this.cost = cost;
    this.k = k;
    this.tally = cost.tally();
    this.groupOf = new Int32Array(cost.count);
    for (const members of groups) this.add(members);
  }

  get groups(): Groups {
    return this.members.filter((members) => members.length > 0);
  }

  get loss(): number {
    return sumOf(this.costs);
  }

  /** One that is too large is divided. */
  add(members: readonly number[]): void {
    for (const part of divided(this.cost, members, this.k)) {
      const group = this.#unused.pop() ?? this.members.length;
      this.members[group] = part;
      this.note(group);
    }
  }

  /** Its records must be given another. */
  drop(group: number): number[] {
    const members = this.members[group];
    this.members[group] = [];
    this.costs[group] = 0;
    this.#unused.push(group);
    return members;
  }

  /** After its members have changed. */
  note(group: number): void {
    const members = this.members[group];
    for (let i = 0; i < members.length; i++) this.groupOf[members[i]] = group;
    this.costs[group] = this.tally.set(group, members);
  }

  groupsOf(records: readonly number[]): number[] {
    return [...new Set(records.map((record) => this.groupOf[record]))];
  }

  /** Of the present groups and these others of the same records, keeps the cheaper in each part that both divide alike. Returns how much the others lose by. */
  cross(others: Groups): number {
    const own = this.groupsOf(others.flat());
    const placeOf = new Map(own.map((group, place) => [group, place]));
    const sets = new DisjointSets(own.length);
    const partOf = (record: number) => sets.find(placeOf.get(this.groupOf[record]) as number);
    for (const members of others) for (const record of members) sets.join(partOf(members[0]), partOf(record));
    const lead = new Float64Array(own.length);
    for (const members of others) lead[partOf(members[0])] += this.cost.of(members);
    for (const [place, group] of own.entries()) lead[sets.find(place)] -= this.costs[group];
    const better = others.filter((members) => lead[partOf(members[0])] < 0);
    for (const [place, group] of own.entries()) if (lead[sets.find(place)] < 0) this.drop(group);
    for (const members of better) this.add(members);
    return lead.reduce((sum, own) => sum + Math.max(0, own), 0);
  }
}
