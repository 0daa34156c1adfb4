import type { CodeColumn, NumberColumn } from '../data/dataset.ts';
import { decimalsThatFit, toUnits } from '../data/decimal.ts';
import { counted, InputError, quoted } from '../data/errors.ts';
import { CellSums, Sum } from './cell-sums.ts';
import { equationsOf } from './equations.ts';
import { cellAt, type Dimension, type Frame, frameOf, type Layout, nodeAt } from './layout.ts';
import type { Contributions, Shares, Table } from './table.ts';

export interface Tabulation {
  readonly recordCount: number;
  /** Every code of each column must be in its hierarchy. */
  readonly dimensions: readonly (Dimension & { readonly column: CodeColumn })[];
  /** Without it, records are counted. */
  readonly response?: NumberColumn | undefined;
  /** Without it, each record is its own contributor. */
  readonly contributor?: CodeColumn | undefined;
  readonly cost: 'value' | 'count' | 'unit' | NumberColumn;
  /** How many of each cell's largest contributions to keep. */
  readonly depth: number;
}

/** Sums records into every cell and total that they belong to. No cell is marked sensitive yet. */
export function tabulate(spec: Tabulation): Table {
  const frame = frameOf(spec.dimensions.map(({ name, hierarchy }) => ({ name, hierarchy })));
  const { amounts, decimals, notes } = amountsOf(spec);
  const keys = new Float64Array(spec.recordCount);
  for (const [d, { column, hierarchy }] of spec.dimensions.entries()) {
    const offsets = Float64Array.from(
      column.codes,
      (code) => (hierarchy.leafOf.get(code) as number) * frame.strides[d],
    );
    for (let record = 0; record < keys.length; record++) keys[record] += offsets[column.index[record]];
  }

  const owners = spec.contributor?.index;
  const sums = new CellSums(spec.depth);
  const shared = spec.contributor && sharedContributors(spec.contributor);
  const costs = typeof spec.cost === 'object' ? spec.cost.values : undefined;
  for (let record = 0; record < keys.length; record++) {
    const entry = sums.entry(keys[record]);
    sums.add(entry, Sum.value, amounts[record]);
    if (costs) sums.add(entry, Sum.cost, costs[record]);
    if (!shared?.isShared[record]) sums.addContributor(entry, owners?.[record] ?? record, Math.abs(amounts[record]));
  }
  rollUp(sums, frame);
  if (shared) addSharedContributors(sums, frame, shared.groups, keys, amounts);
  const table = tableFromSums(sums, frame, { ...spec, decimals });
  const shares = owners && shared?.isShared.includes(1) ? sharesOf(table.layout, keys, owners, amounts) : undefined;
  return { ...table, contributions: { ...table.contributions, shares }, notes };
}

function sharesOf(layout: Layout, keys: Float64Array, owners: ArrayLike<number>, amounts: Float64Array): Shares {
  const cells = Int32Array.from(keys, (key) => cellAt(layout, key));
  const starts = new Int32Array(layout.keys.length + 1);
  for (const cell of cells) starts[cell + 1]++;
  for (let cell = 0; cell < layout.keys.length; cell++) starts[cell + 1] += starts[cell];
  const next = starts.slice();
  const shares = { starts, contributor: new Int32Array(keys.length), amount: new Float64Array(keys.length) };
  for (let record = 0; record < keys.length; record++) {
    const place = next[cells[record]]++;
    shares.contributor[place] = owners[record];
    shares.amount[place] = amounts[record];
  }
  return shares;
}

export function amountsOf({ response, recordCount }: Pick<Tabulation, 'response' | 'recordCount'>) {
  if (!response) return { amounts: new Float64Array(recordCount).fill(1), decimals: 0, notes: [] };
  const size = response.values.reduce((sum, value) => sum + Math.abs(value), 0);
  const decimals = decimalsThatFit(response.decimals, size);
  if (decimals < 0) {
    throw new InputError(
      `The column ${quoted(response.name)} adds up to more than 10¹⁵, which cannot be summed exactly. Give it in thousands or millions.`,
    );
  }
  const notes = [];
  if (decimals < response.decimals) {
    notes.push(
      `${quoted(response.name)} was rounded to ${counted(decimals, 'decimal')}: with more, its totals would not be exact.`,
    );
  }
  if (response.values.some((value) => value < 0)) {
    notes.push(`${quoted(response.name)} has negative values. The rules judge contributions by their absolute size.`);
  }
  return { amounts: response.values.map((value) => toUnits(value, decimals)), decimals, notes };
}

/** The records of each contributor that has several. These cannot be rolled up cell by cell. */
function sharedContributors({ codes, index }: CodeColumn) {
  const counts = new Int32Array(codes.length);
  for (const contributor of index) counts[contributor]++;
  const isShared = Uint8Array.from(index, (contributor) => Number(counts[contributor] > 1));
  const records = index.keys().filter((record) => isShared[record]);
  return { isShared, groups: Map.groupBy(records, (record) => index[record]) };
}

/** Adds the leaf cells to all their totals, one dimension after another. */
export function rollUp(sums: CellSums, frame: Frame): void {
  for (let entry = 0; entry < sums.count; entry++) sums.add(entry, Sum.leaves, 1);
  for (const [d, { hierarchy }] of frame.dimensions.entries()) {
    for (let part = 0, parts = sums.count; part < parts; part++) {
      const key = sums.keys[part];
      const leaf = nodeAt(frame, key, d);
      for (let node = hierarchy.parent[leaf]; node >= 0; node = hierarchy.parent[node]) {
        sums.merge(sums.entry(key - (leaf - node) * frame.strides[d]), part);
      }
    }
  }
}

/** One contributor's amounts are added up in each cell before it is counted there, once. */
function addSharedContributors(
  sums: CellSums,
  frame: Frame,
  groups: Map<number, number[]>,
  keys: Float64Array,
  amounts: Float64Array,
): void {
  const own = new Float64Array(sums.count).fill(Number.NaN);
  const entries: number[] = [];
  function spread(key: number, d: number, amount: number): void {
    if (d === frame.dimensions.length) {
      const entry = sums.entry(key);
      if (Number.isNaN(own[entry])) entries.push(entry);
      own[entry] = (own[entry] || 0) + amount;
      return;
    }
    const { parent } = frame.dimensions[d].hierarchy;
    const leaf = nodeAt(frame, key, d);
    for (let node = leaf; node >= 0; node = parent[node]) spread(key - (leaf - node) * frame.strides[d], d + 1, amount);
  }
  for (const [contributor, records] of groups) {
    for (const record of records) spread(keys[record], 0, amounts[record]);
    for (const entry of entries.splice(0)) {
      sums.addContributor(entry, contributor, Math.abs(own[entry]));
      own[entry] = Number.NaN;
    }
  }
}

export function tableFromSums(
  sums: CellSums,
  frame: Frame,
  { response, cost, depth, decimals }: Pick<Tabulation, 'response' | 'cost' | 'depth'> & { decimals: number },
): Omit<Table, 'notes'> & { contributions: Contributions } {
  const cellCount = sums.count;
  const layout = { ...frame, keys: sums.keys.slice(0, cellCount).sort() };
  const entries = Int32Array.from(layout.keys, (key) => sums.entry(key));
  const column = (sum: number) => layout.keys.map((_, cell) => sums.get(entries[cell], sum));
  const value = column(Sum.value);
  const count = column(Sum.count);
  const costs = {
    value: () => value.map((units) => Math.abs(units) / 10 ** decimals),
    count: () => count.slice(),
    unit: () => new Float64Array(cellCount).fill(1),
    column: () => column(Sum.cost).map((sum) => Math.abs(Number(sum.toPrecision(12)))),
  };
  // τ-Argus's public bounds. In a table of counts, readers also know that no cell shown is empty.
  const least = value.reduce((a, b) => Math.min(a, b), 0);
  const most = value.reduce((a, b) => Math.max(a, b), 0);
  return {
    layout,
    ...(response && { response: response.name }),
    contributions: {
      count,
      totalSize: column(Sum.totalSize),
      largest: new Float64Array(cellCount * depth).map((_, k) =>
        sums.largest(entries[Math.floor(k / depth)], k % depth),
      ),
      depth,
      sole: Int32Array.from(entries, (entry, cell) => (count[cell] === 1 ? sums.get(entry, Sum.who) : -1)),
    },
    problem: {
      cellCount,
      decimals,
      isCounts: !response,
      value,
      cost: costs[typeof cost === 'object' ? 'column' : cost](),
      status: new Uint8Array(cellCount),
      lower: response ? new Float64Array(cellCount).fill(1.5 * least) : column(Sum.leaves),
      upper: new Float64Array(cellCount).fill(least < 0 && most === 0 ? 0 : Math.max(1.5 * most, most + 1)),
      lowerLevel: new Float64Array(cellCount),
      upperLevel: new Float64Array(cellCount),
      slidingLevel: new Float64Array(cellCount),
      equations: equationsOf(layout),
    },
  };
}
