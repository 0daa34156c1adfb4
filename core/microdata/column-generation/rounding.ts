// The paper's two ways from a fractional master to groups.
import { DisjointSets } from '../../data/disjoint-sets.ts';
import { divided, type GroupCost, type Groups, placeLeftovers } from '../cost.ts';

export interface Share {
  readonly members: readonly number[];
  readonly share: number;
}

/** Takes disjoint columns by falling share while 2k records remain. The rest form groups if there are k, and join others if not. */
export function roundSimply(cost: GroupCost, shares: readonly Share[], k: number): Groups {
  const left = new Set(Array(cost.count).keys());
  const groups: Groups = [];
  for (const { members } of shares.toSorted((a, b) => b.share - a.share)) {
    if (left.size < 2 * k || !members.every((record) => left.has(record))) continue;
    groups.push([...members]);
    for (const record of members) left.delete(record);
  }
  if (left.size >= k) groups.push([...left]);
  else placeLeftovers(cost, groups, left);
  return groups.flatMap((members) => divided(cost, members, k));
}

/** Merges records by how much they are together, as a spanning tree grows, under each cap on size. Gives the outcomes with no group below k. */
export function roundByTrees(count: number, shares: readonly Share[], k: number): Groups[] {
  const together = new Map<number, number>();
  for (const { members, share } of shares)
    for (const a of members)
      for (const b of members) if (a < b) together.set(a * count + b, (together.get(a * count + b) ?? 0) + share);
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
