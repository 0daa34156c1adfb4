// The two heuristics of Gentile, Spagnolo-Arrizabalaga and Castro that round the master's fractional solution to a
// partition.
import { DisjointSets } from '../../data/disjoint-sets.ts';
import { type GroupCost, type Groups, placeLeftovers, splitOversized } from '../cost.ts';

export interface FractionalColumn {
  readonly members: readonly number[];
  readonly value: number;
}

/**
 * Simple rounding takes disjoint columns in order of falling value, while at least 2k records remain. The remaining
 * records form groups if there are at least k of them, and otherwise join other groups.
 */
export function roundSimply(cost: GroupCost, fractional: readonly FractionalColumn[], k: number): Groups {
  const left = new Set(Array(cost.count).keys());
  const groups: Groups = [];
  for (const { members } of fractional.toSorted((a, b) => b.value - a.value)) {
    if (left.size < 2 * k || !members.every((record) => left.has(record))) continue;
    groups.push([...members]);
    for (const record of members) left.delete(record);
  }
  if (left.size >= k) groups.push([...left]);
  else placeLeftovers(cost, groups, left);
  return groups.flatMap((members) => splitOversized(cost, members, k));
}

/**
 * Spanning-tree rounding weighs each pair of records by the total value of the columns that hold both, and merges pairs
 * by falling weight as Kruskal's algorithm does, under a cap on a group's size. It tries each cap from k + 1 to 2k − 1,
 * and returns the partitions that have no group below k.
 */
export function roundByTrees(count: number, fractional: readonly FractionalColumn[], k: number): Groups[] {
  const together = new Map<number, number>();
  for (const { members, value } of fractional)
    for (const a of members)
      for (const b of members) if (a < b) together.set(a * count + b, (together.get(a * count + b) ?? 0) + value);
  const pairs = [...together].sort((a, b) => b[1] - a[1]).map(([pair]) => [Math.floor(pair / count), pair % count]);
  return Array.from({ length: k - 1 }, (_, i) => {
    const sets = new DisjointSets(count);
    const sizes = new Int32Array(count).fill(1);
    for (const pair of pairs) {
      const [a, b] = pair.map((record) => sets.find(record));
      const size = sizes[a] + sizes[b];
      if (a === b || size > k + 1 + i) continue;
      sets.join(a, b);
      sizes[sets.find(a)] = size;
    }
    return [...Map.groupBy(sizes.keys(), (record) => sets.find(record)).values()];
  }).filter((groups) => groups.every((members) => members.length >= k));
}
