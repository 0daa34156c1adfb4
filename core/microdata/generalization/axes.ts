// The three ways in which a key is generalized. Each puts a record at a position, and prices a group by its positions.
import { sumOf } from '../../data/arrays.ts';
import type { CategoryKey, Key, NumberKey } from '../records.ts';

const ANYTHING = '*';
/** So far from every known value that a group with both shows anything. */
const MISSING_AT = -2;

export interface Axis {
  readonly weight: number;
  readonly positions: Float64Array;
  /** Of a set: the number of categories. Otherwise 0. */
  readonly categories: number;
  /** Of a hierarchy: the share of its leaves under the lowest node that spans two positions. */
  readonly spanned?: ((low: number, high: number) => number) | undefined;
  /** What the sorted start orders by. */
  readonly variance: number;
  show(members: readonly number[]): { text: string; centre?: number };
}

function varianceOf(positions: Float64Array): number {
  const mean = sumOf(positions) / positions.length;
  return positions.reduce((sum, own) => sum + (own - mean) ** 2, 0) / positions.length;
}

const endsOf = (values: Float64Array, members: readonly number[]) =>
  [Math.min, Math.max].map((pick) => members.reduce((end, record) => pick(end, values[record]), values[members[0]]));

function rangeAxis({ values, lower, upper, weight }: NumberKey): Axis {
  const span = upper / 2 - lower / 2;
  const positions = values.map((own) => (Number.isNaN(own) ? MISSING_AT : span > 0 ? (own / 2 - lower / 2) / span : 0));
  return {
    weight,
    positions,
    categories: 0,
    variance: varianceOf(values.filter((own) => !Number.isNaN(own))) || 0,
    show(members) {
      const [low, high] = endsOf(values, members);
      if (!Number.isNaN(low))
        return { text: low === high ? String(low) : `[${low}..${high}]`, centre: low / 2 + high / 2 };
      return { text: members.every((record) => Number.isNaN(values[record])) ? '' : ANYTHING, centre: Number.NaN };
    },
  };
}

function setAxis({ index, codes, weight }: CategoryKey): Axis {
  const positions = Float64Array.from(index);
  const counts = new Float64Array(codes.length);
  for (const code of index) counts[code]++;
  return {
    weight,
    positions,
    categories: codes.length,
    // The sum over its indicators.
    variance: counts.reduce((sum, own) => sum + (own / index.length) * (1 - own / index.length), 0),
    show(members) {
      // Sorted, for the order of first appearance would tell which record has which.
      const held = [...new Set(members.map((record) => codes[index[record]]))].sort();
      return { text: held.length === 1 ? held[0] : held.length === codes.length ? ANYTHING : `{${held.join('|')}}` };
    },
  };
}

/** Positions are nodes in depth-first order, so a group's lowest common node is that of its first and its last. */
function treeAxis({ index, codes, weight }: CategoryKey, tree: NonNullable<CategoryKey['hierarchy']>): Axis {
  const { parent, leafOf } = tree;
  const nodeOf = codes.map((code) => leafOf.get(code) as number);
  const positions = Float64Array.from(index, (code) => nodeOf[code]);
  const last = Int32Array.from(parent.keys());
  const leaves = new Float64Array(parent.length);
  for (const node of nodeOf) leaves[node] = 1;
  for (let node = parent.length - 1; node > 0; node--) {
    last[parent[node]] = Math.max(last[parent[node]], last[node]);
    leaves[parent[node]] += leaves[node];
  }
  const common = (low: number, high: number) => {
    let node = low;
    while (last[node] < high) node = parent[node];
    return node;
  };
  return {
    weight,
    positions,
    categories: 0,
    variance: varianceOf(positions),
    spanned: (low, high) => (low === high ? 0 : leaves[common(low, high)] / leaves[0]),
    show(members) {
      const [low, high] = endsOf(positions, members);
      const node = common(low, high);
      return { text: node === 0 ? ANYTHING : tree.codes[node] };
    },
  };
}

export function axisOf(key: Key): Axis {
  if (key.kind === 'number') return rangeAxis(key);
  return key.hierarchy ? treeAxis(key, key.hierarchy) : setAxis(key);
}
