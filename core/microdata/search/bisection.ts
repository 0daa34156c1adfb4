// Finds records that are near each other under any cost, by recursive bisection. The distance between two records is
// the cost of grouping them.
import { randomNumbers } from '../../solve/random.ts';
import type { GroupCost } from '../cost.ts';
import { BISECTION } from './tuning.ts';

/**
 * Splits the records into equal halves: those nearer to a random pivot, and those nearer to a second pivot far from it.
 */
export function bisect(cost: GroupCost, records: readonly number[], random: () => number): number[][] {
  const pick = () => records[Math.floor(random() * records.length)];
  const one = pick();
  const other = Array.from({ length: BISECTION.pivotCandidates }, pick).reduce((a, b) =>
    cost.of([one, b]) > cost.of([one, a]) ? b : a,
  );
  const closerToOther = Float64Array.from(records, (record) => cost.of([one, record]) - cost.of([other, record]));
  const half = records.length >> 1;
  const median = closerToOther.toSorted()[half];
  const [low, tied, high] = [-1, 0, 1].map((side) =>
    records.filter((_, i) => Math.sign(closerToOther[i] - median) === side),
  );
  const lacking = half - low.length;
  return [low.concat(tied.slice(0, lacking)), high.concat(tied.slice(lacking))];
}

/**
 * Bisects until each block has at most `size` records. If there are several blocks, each has at least half that many.
 */
export function* blocksOf(
  cost: GroupCost,
  records: readonly number[],
  size: number,
  random: () => number,
): Generator<readonly number[]> {
  if (records.length <= size) yield records;
  else for (const half of bisect(cost, records, random)) yield* blocksOf(cost, half, size, random);
}

/**
 * Approximate nearest neighbours, in the layout of `GroupCost.neighbours`. It compares the records that share a leaf in
 * several random bisection trees, and then compares each record with its neighbours' neighbours.
 */
export function nearNeighbours(cost: GroupCost, neighbourCount: number, shouldStop: () => boolean): Int32Array {
  const lists = new Int32Array(cost.count * neighbourCount).fill(-1);
  const distances = new Float64Array(lists.length).fill(Infinity);
  const offer = (record: number, other: number, distance: number) => {
    const first = record * neighbourCount;
    let at = first + neighbourCount - 1;
    if (distance >= distances[at]) return;
    for (let i = first; i <= at; i++) if (lists[i] === other) return;
    for (; at > first && distances[at - 1] > distance; at--) {
      lists[at] = lists[at - 1];
      distances[at] = distances[at - 1];
    }
    lists[at] = other;
    distances[at] = distance;
  };
  const pair = [0, 0];
  const compare = (one: number, other: number) => {
    pair[0] = one;
    pair[1] = other;
    const distance = cost.of(pair);
    offer(one, other, distance);
    offer(other, one, distance);
  };
  const all = Array.from({ length: cost.count }, (_, record) => record);
  const isExact = cost.count <= BISECTION.mostExact;
  const random = randomNumbers(cost.count);
  for (let tree = 0; tree < (isExact ? 1 : BISECTION.trees); tree++) {
    for (const block of blocksOf(
      cost,
      all,
      isExact ? BISECTION.mostExact : Math.max(BISECTION.leafSize, 2 * neighbourCount + 2),
      random,
    )) {
      if (shouldStop()) return lists.fill(0);
      for (let i = 0; i < block.length; i++) for (let j = 0; j < i; j++) compare(block[i], block[j]);
    }
  }
  const refined = isExact ? 0 : Math.min(neighbourCount, BISECTION.refinedNeighbours);
  for (const record of all) {
    if (record % 256 === 0 && shouldStop()) break;
    for (const near of lists.slice(record * neighbourCount, record * neighbourCount + refined))
      for (let i = near * neighbourCount; i < near * neighbourCount + refined; i++)
        if (lists[i] !== record) compare(record, lists[i]);
  }
  return lists;
}
