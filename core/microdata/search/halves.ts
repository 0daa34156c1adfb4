// Near records under any cost, by cutting the file in two again and again.
import { randomNumbers } from '../../solve/random.ts';
import type { GroupCost } from '../cost.ts';

const TREES = 5;
const LEAF = 64;
/** With so few records, every pair is compared. */
const MOST_EXACT = 1500;

/** Equal halves: those nearer to one record, and those nearer to another that is far from it. */
export function halves(cost: GroupCost, records: readonly number[], random: () => number): number[][] {
  const pick = () => records[Math.floor(random() * records.length)];
  const one = pick();
  const other = Array.from({ length: 4 }, pick).reduce((a, b) => (cost.of([one, b]) > cost.of([one, a]) ? b : a));
  const leans = Float64Array.from(records, (record) => cost.of([one, record]) - cost.of([other, record]));
  const half = records.length >> 1;
  const median = leans.toSorted()[half];
  const [low, level, high] = [-1, 0, 1].map((side) => records.filter((_, i) => Math.sign(leans[i] - median) === side));
  const spare = half - low.length;
  return [low.concat(level.slice(0, spare)), high.concat(level.slice(spare))];
}

/** Compact blocks of at most `size` records, and of over half that if there are several. */
export function* blocksOf(
  cost: GroupCost,
  records: readonly number[],
  size: number,
  random: () => number,
): Generator<readonly number[]> {
  if (records.length <= size) yield records;
  else for (const half of halves(cost, records, random)) yield* blocksOf(cost, half, size, random);
}

/** Nearly the nearest: the best among a record's fellows in several random blocks, and then among its neighbours' neighbours. */
export function nearNeighbours(cost: GroupCost, width: number, shouldStop: () => boolean): Int32Array {
  const lists = new Int32Array(cost.count * width).fill(-1);
  const distances = new Float64Array(lists.length).fill(Infinity);
  const offer = (record: number, other: number, distance: number) => {
    const first = record * width;
    let at = first + width - 1;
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
  const isExact = cost.count <= MOST_EXACT;
  const random = randomNumbers(cost.count);
  for (let tree = 0; tree < (isExact ? 1 : TREES); tree++) {
    for (const block of blocksOf(cost, all, isExact ? MOST_EXACT : Math.max(LEAF, 2 * width + 2), random)) {
      if (shouldStop()) return lists.fill(0);
      for (let i = 0; i < block.length; i++) for (let j = 0; j < i; j++) compare(block[i], block[j]);
    }
  }
  const reach = isExact ? 0 : Math.min(width, 12);
  for (const record of all) {
    if (record % 256 === 0 && shouldStop()) break;
    for (const near of lists.slice(record * width, record * width + reach))
      for (let i = near * width; i < near * width + reach; i++) if (lists[i] !== record) compare(record, lists[i]);
  }
  return lists;
}
