import { message } from '../../messages/message.ts';
import type { Context } from '../algorithm.ts';
import type { Partition } from './partition.ts';

/** Annealing starts at this share of a record's own scale, and cools to this share of that. */
const HEAT = 0.45;
const COOLING = 0.1;
const STAGES = 20;

/** Swaps and moves records between neighbouring groups, and dissolves and founds groups, within a region of a partition. */
export class LocalSearch {
  work = 0;
  readonly partition: Partition;
  readonly width: number;
  readonly neighbours: Int32Array;
  /** What being grouped with its nearest costs each record. Temperatures follow it, for outliers cost thousands of times more. */
  readonly scale: Float64Array;
  readonly #context: Context;
  readonly #isActive: Uint8Array;

  constructor(partition: Partition, context: Context) {
    const { cost, k } = partition;
    this.partition = partition;
    this.#context = context;
    this.width = Math.min(cost.count - 1, 2 * k + 8, 48);
    this.neighbours = cost.neighbours(this.width, context.budget.isSpent);
    this.#isActive = new Uint8Array(cost.count);
    const size = Math.min(k, this.width + 1);
    this.scale = new Float64Array(cost.count).map(
      (_, record) => cost.of([record, ...this.#near(record).subarray(0, size - 1)]) / size,
    );
  }

  /** The groups nearest to a record, until they hold about so many records. */
  regionAround(seed: number, size: number): number[] {
    const { members, groupOf } = this.partition;
    const groups = new Set([groupOf[seed]]);
    const records = [seed, ...members[groupOf[seed]].filter((record) => record !== seed)];
    for (let i = 0; i < records.length && records.length < size; i++) {
      for (const other of this.#near(records[i])) {
        if (records.length >= size || groups.has(groupOf[other])) continue;
        groups.add(groupOf[other]);
        records.push(...members[groupOf[other]]);
      }
    }
    this.work += 10 * records.length;
    return records;
  }

  /**
   * Anneals the groups of these records for so many tries a record, after dissolving (−1) or founding (+1) a group at the
   * first. Whatever did not gain is put back. Returns the gain; undefined, with nothing changed, if the run was stopped.
   */
  rework(records: readonly number[], tries: number, heat: number, change = 0): number | undefined {
    const { partition } = this;
    const before = partition.groupsOf(records).map((group) => [...partition.members[group]]);
    for (const record of records) this.#isActive[record] = 1;
    if (change < 0) this.#dissolve(partition.groupOf[records[0]]);
    if (change > 0) this.#found(records[0]);
    for (let stage = 0; stage <= STAGES && !this.#context.budget.isSpent(); stage++) {
      if (records.length > 1000) this.#context.report(message('grouping.exchanging-records'), stage, STAGES);
      this.#anneal(
        records,
        (tries * records.length) / STAGES,
        stage === STAGES ? 0 : heat * HEAT * COOLING ** (stage / (STAGES - 1)),
      );
    }
    for (const record of records) this.#isActive[record] = 0;
    this.work += 40 * records.length;
    if (this.#context.budget.takeStep()) return partition.cross(before);
    for (const group of partition.groupsOf(records)) partition.drop(group);
    for (const members of before) partition.add(members);
    return undefined;
  }

  #near(record: number): Int32Array {
    return this.neighbours.subarray(record * this.width, (record + 1) * this.width);
  }

  #anneal(records: readonly number[], tries: number, heat: number): void {
    const { partition, neighbours, width, scale } = this;
    const { members, groupOf, costs, tally, k } = partition;
    const { random } = this.#context;
    const isActive = this.#isActive;
    let [priced, taken] = [0, 0];
    for (let done = 0; done < tries; done++) {
      const record = records[done % records.length];
      const draw = random() * width;
      const neighbour = neighbours[record * width + Math.floor(draw)];
      const from = groupOf[record];
      const to = groupOf[neighbour];
      if (from === to || !isActive[neighbour]) continue;
      const source = members[from];
      const target = members[to];
      const canMove = source.length > k && target.length < 2 * k - 1;
      const place = Math.floor((draw % 1) * (canMove ? 1.5 : 1) * target.length);
      const other = place < target.length ? target[place] : -1;
      const rise =
        tally.after(from, source, costs[from], record, other) +
        tally.after(to, target, costs[to], other, record) -
        costs[from] -
        costs[to];
      const temperature = heat * (scale[record] + scale[neighbour]);
      priced++;
      if (rise >= 0 && (rise >= 10 * temperature || rise >= -temperature * Math.log(1 - random()))) continue;
      taken++;
      target[other < 0 ? target.length : place] = record;
      if (other < 0) source.splice(source.indexOf(record), 1);
      else source[source.indexOf(record)] = other;
      partition.note(from);
      partition.note(to);
    }
    this.work += 2 * tries + (2 * priced + k * taken) * partition.cost.workFor(k);
  }

  /** Each member joins the neighbouring group that it costs least; one that grows too large is split. */
  #dissolve(group: number): void {
    const { partition } = this;
    const { members, groupOf, costs, tally } = partition;
    const hostsOf = (record: number) =>
      [...this.#near(record)]
        .filter((other) => this.#isActive[other] && groupOf[other] !== group)
        .map((other) => groupOf[other]);
    const anyHosts = members[group].flatMap(hostsOf);
    if (anyHosts.length === 0) return;
    const grown = new Set<number>();
    for (const record of members[group]) {
      const rise = (host: number) => tally.after(host, members[host], costs[host], -1, record) - costs[host];
      const host = [...new Set([...hostsOf(record), anyHosts[0]])].reduce((best, other) =>
        rise(other) < rise(best) ? other : best,
      );
      members[host].push(record);
      partition.note(host);
      grown.add(host);
    }
    partition.drop(group);
    for (const all of [...grown].map((host) => partition.drop(host))) partition.add(all);
  }

  /** Gathers a new group from the nearest records that their groups can spare. */
  #found(seed: number): void {
    const { partition } = this;
    const { members, groupOf, k } = partition;
    const [seen, taken] = [new Set([seed]), new Map<number, number[]>()];
    let count = 0;
    for (const record of seen) {
      const own = taken.get(groupOf[record]) ?? [];
      if (members[groupOf[record]].length - own.length > k) {
        taken.set(groupOf[record], [...own, record]);
        if (++count === k) break;
      }
      for (const other of this.#near(record)) if (this.#isActive[other]) seen.add(other);
    }
    if (count < k) return;
    for (const [group, own] of taken) {
      members[group] = members[group].filter((record) => !own.includes(record));
      partition.note(group);
    }
    partition.add([...taken.values()].flat());
  }
}
