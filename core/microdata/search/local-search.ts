import { message } from '../../messages/message.ts';
import type { Context } from '../algorithm.ts';
import type { Partition } from './partition.ts';
import { ANNEALING, NEIGHBOURS, WORK_PER_RECORD } from './tuning.ts';

/** Annealing reports its stages only on more records than this. On fewer, they pass too quickly to show. */
const MOST_UNREPORTED = 1000;

/**
 * Simulated annealing on a region of a partition. A trial swaps two records of neighbouring groups, or moves one
 * record. Neither changes the number of groups, so a group may be dissolved or created first.
 */
export class LocalSearch {
  work = 0;
  readonly partition: Partition;
  readonly neighbourCount: number;
  readonly neighbours: Int32Array;
  /**
   * Each record's part of the cost of a group made of it and its nearest neighbours. A record's temperature is in
   * proportion to this, because an outlier can cost thousands of times more than a record in a dense area.
   */
  readonly scale: Float64Array;
  readonly #context: Context;
  readonly #isActive: Uint8Array;

  constructor(partition: Partition, context: Context) {
    const { cost, k } = partition;
    this.partition = partition;
    this.#context = context;
    this.neighbourCount = Math.min(cost.count - 1, 2 * k + NEIGHBOURS.extra, NEIGHBOURS.most);
    this.neighbours = cost.neighbours(this.neighbourCount, context.budget.isSpent);
    this.#isActive = new Uint8Array(cost.count);
    const size = Math.min(k, this.neighbourCount + 1);
    this.scale = new Float64Array(cost.count).map(
      (_, record) => cost.of([record, ...this.#near(record).subarray(0, size - 1)]) / size,
    );
  }

  /**
   * The members of the groups nearest to a record, found breadth first until there are about `size`. The seed comes
   * first.
   */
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
    this.work += WORK_PER_RECORD.gathering * records.length;
    return records;
  }

  /**
   * Anneals the groups of these records, with `trials` trials for each record. If `groupChange` is −1, the first
   * record's group is dissolved beforehand; if it is +1, a new group is created near that record. Wherever the result
   * costs more, the earlier groups are restored.
   *
   * Returns the fall in the loss. If the run was stopped, it changes nothing and returns undefined.
   */
  reoptimize(
    records: readonly number[],
    trials: number,
    temperatureFactor: number,
    groupChange = 0,
  ): number | undefined {
    const { startTemperature, cooling, stages } = ANNEALING;
    const { partition } = this;
    const before = partition.groupsOf(records).map((group) => [...partition.members[group]]);
    for (const record of records) this.#isActive[record] = 1;
    if (groupChange < 0) this.#dissolve(partition.groupOf[records[0]]);
    if (groupChange > 0) this.#createGroup(records[0]);
    for (let stage = 0; stage <= stages && !this.#context.budget.isSpent(); stage++) {
      if (records.length > MOST_UNREPORTED) this.#context.report(message('grouping.exchanging-records'), stage, stages);
      this.#anneal(
        records,
        (trials * records.length) / stages,
        stage === stages ? 0 : temperatureFactor * startTemperature * cooling ** (stage / (stages - 1)),
      );
    }
    for (const record of records) this.#isActive[record] = 0;
    this.work += WORK_PER_RECORD.comparing * records.length;
    if (this.#context.budget.takeStep()) return partition.keepCheaper(before);
    for (const group of partition.groupsOf(records)) partition.drop(group);
    for (const members of before) partition.add(members);
    return undefined;
  }

  #near(record: number): Int32Array {
    return this.neighbours.subarray(record * this.neighbourCount, (record + 1) * this.neighbourCount);
  }

  /**
   * Trials at one temperature T. By the Metropolis rule, a trial that raises the loss is accepted with the chance
   * exp(−rise/T).
   */
  #anneal(records: readonly number[], trials: number, relativeTemperature: number): void {
    const { partition, neighbours, neighbourCount, scale } = this;
    const { members, groupOf, costs, incremental, k } = partition;
    const { random } = this.#context;
    const { hopelessRise, moveOdds } = ANNEALING;
    const isActive = this.#isActive;
    let [evaluated, accepted] = [0, 0];
    for (let done = 0; done < trials; done++) {
      const record = records[done % records.length];
      const draw = random() * neighbourCount;
      const neighbour = neighbours[record * neighbourCount + Math.floor(draw)];
      const from = groupOf[record];
      const to = groupOf[neighbour];
      if (from === to || !isActive[neighbour]) continue;
      const source = members[from];
      const target = members[to];
      const canMove = source.length > k && target.length < 2 * k - 1;
      // The fractional part of the same draw picks the record to swap with. A place beyond the group's end means a
      // move.
      const place = Math.floor((draw % 1) * (canMove ? 1 + moveOdds : 1) * target.length);
      const other = place < target.length ? target[place] : -1;
      const rise =
        incremental.costAfter(from, source, costs[from], record, other) +
        incremental.costAfter(to, target, costs[to], other, record) -
        costs[from] -
        costs[to];
      const temperature = relativeTemperature * (scale[record] + scale[neighbour]);
      evaluated++;
      if (rise >= 0 && (rise >= hopelessRise * temperature || rise >= -temperature * Math.log(1 - random()))) continue;
      accepted++;
      target[other < 0 ? target.length : place] = record;
      if (other < 0) source.splice(source.indexOf(record), 1);
      else source[source.indexOf(record)] = other;
      partition.refresh(from);
      partition.refresh(to);
    }
    this.work += 2 * trials + (2 * evaluated + k * accepted) * partition.cost.workFor(k);
  }

  /**
   * Dissolves a group. Each member joins the neighbouring group whose cost it raises least, and groups that grow too
   * large are split.
   */
  #dissolve(group: number): void {
    const { partition } = this;
    const { members, groupOf, costs, incremental } = partition;
    const hostsOf = (record: number) =>
      [...this.#near(record)]
        .filter((other) => this.#isActive[other] && groupOf[other] !== group)
        .map((other) => groupOf[other]);
    const anyHosts = members[group].flatMap(hostsOf);
    if (anyHosts.length === 0) return;
    const grown = new Set<number>();
    for (const record of members[group]) {
      const rise = (host: number) => incremental.costAfter(host, members[host], costs[host], -1, record) - costs[host];
      const host = [...new Set([...hostsOf(record), anyHosts[0]])].reduce((best, other) =>
        rise(other) < rise(best) ? other : best,
      );
      members[host].push(record);
      partition.refresh(host);
      grown.add(host);
    }
    partition.drop(group);
    for (const all of [...grown].map((host) => partition.drop(host))) partition.add(all);
  }

  /**
   * Creates a group from the k records nearest to the seed whose groups can spare them. If there are too few, nothing
   * changes.
   */
  #createGroup(seed: number): void {
    const { partition } = this;
    const { members, groupOf, k } = partition;
    const [seen, taken] = [new Set([seed]), new Map<number, number[]>()];
    let count = 0;
    for (const record of seen) {
      const alreadyTaken = taken.get(groupOf[record]) ?? [];
      if (members[groupOf[record]].length - alreadyTaken.length > k) {
        taken.set(groupOf[record], [...alreadyTaken, record]);
        if (++count === k) break;
      }
      for (const other of this.#near(record)) if (this.#isActive[other]) seen.add(other);
    }
    if (count < k) return;
    for (const [group, leaving] of taken) {
      members[group] = members[group].filter((record) => !leaving.includes(record));
      partition.refresh(group);
    }
    partition.add([...taken.values()].flat());
  }
}
