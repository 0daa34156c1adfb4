import { inputError } from '../data/errors.ts';
import { type Hierarchy, isPlainList } from '../data/hierarchy.ts';

export interface Dimension {
  readonly name: string;
  readonly hierarchy: Hierarchy;
}

/**
 * Where a table's cells lie. A position is one node of each dimension; its key numbers all
 * positions with the last dimension fastest. Only non-empty positions are cells.
 */
export interface Layout {
  readonly dimensions: readonly Dimension[];
  /** key = Σ node[d]·strides[d] */
  readonly strides: readonly number[];
  /** All positions, empty ones included. */
  readonly size: number;
  /** Each cell's key, ascending. */
  readonly keys: Float64Array;
  /**
   * Present if several linked tables share these dimensions: it lists the dimensions of each published table.
   * A table's positions are at the total of every other dimension.
   */
  readonly tables?: readonly (readonly number[])[];
  /**
   * Present if those tables have different filters. The last dimension then has a node for each filter, and this lists
   * the one at which each table lies: the total, for a table of all records. No table has that dimension as its own.
   */
  readonly filterNodes?: readonly number[];
}

/** The dimensions and their positions, without regard to which positions are empty. */
export type Frame = Omit<Layout, 'keys' | 'tables' | 'filterNodes'>;

export function frameOf(dimensions: readonly Dimension[]): Frame {
  const sizes = dimensions.map(({ hierarchy }) => hierarchy.codes.length);
  const product = (factors: number[]) => factors.reduce((all, size) => all * size, 1);
  if (product(sizes) > Number.MAX_SAFE_INTEGER) throw inputError('tabulation.too-many-positions', { sizes });
  return { dimensions, strides: sizes.map((_, d) => product(sizes.slice(d + 1))), size: product(sizes) };
}

export function keyOf({ strides }: Frame, nodes: readonly number[]): number {
  return nodes.reduce((key, node, d) => key + node * strides[d], 0);
}

export function nodeAt({ dimensions, strides }: Frame, key: number, d: number): number {
  // A remainder of doubles is slow. Keys are below 2⁵³ − 1, so no quotient is rounded up to an integer.
  const size = dimensions[d].hierarchy.codes.length;
  const upTo = Math.floor(key / strides[d]);
  return upTo - size * Math.floor(upTo / size);
}

export function nodesAt(frame: Frame, key: number): number[] {
  return frame.dimensions.map((_, d) => nodeAt(frame, key, d));
}

export function codesAt(frame: Frame, key: number): string[] {
  return frame.dimensions.map(({ hierarchy }, d) => hierarchy.codes[nodeAt(frame, key, d)]);
}

/** The cell at a key, or −1 where the table is empty. */
export function cellAt({ keys }: Layout, key: number): number {
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return keys[low] === key ? low : -1;
}

/** Gives what `cellAt` does, for a caller that looks up most cells. A dense table is indexed by position for this. */
export function cellIndex(layout: Layout): (key: number) => number {
  const { keys, size } = layout;
  if (size > DENSE_UP_TO.positionsPerCell * keys.length) return (key) => cellAt(layout, key);
  const cells = new Int32Array(size).fill(-1);
  for (let cell = 0; cell < keys.length; cell++) cells[keys[cell]] = cell;
  return (key) => cells[key] ?? -1;
}

/** The cell at a node of each dimension. It is −1 where the table is empty, and if any node is −1. */
export function cellOfNodes(layout: Layout, nodes: readonly number[]): number {
  return nodes.includes(-1) ? -1 : cellAt(layout, keyOf(layout, nodes));
}

/** How a message names a cell: `region=North, size=2`. */
export function cellName(layout: Layout, cell: number): string {
  return codesAt(layout, layout.keys[cell])
    .map((code, d) => `${layout.dimensions[d].name}=${code}`)
    .join(', ');
}

/** Finds positions by their codes: a node for each dimension, −1 for a code that it lacks. */
export function nodeFinder({ dimensions }: Frame): (codes: readonly string[]) => number[] {
  const places = dimensions.map(({ hierarchy }) => new Map(hierarchy.codes.map((code, node) => [code, node])));
  return (codes) => places.map((place, d) => place.get(codes[d]) ?? -1);
}

export function tablesIn(layout: Layout): readonly (readonly number[])[] {
  return layout.tables ?? [[...layout.dimensions.keys()]];
}

/** The position of a table's grand total. All its other positions differ from that only in the table's own dimensions. */
export function originOf({ dimensions, filterNodes }: Layout, table: number): number[] {
  return dimensions.map((_, d) => (filterNodes && d === dimensions.length - 1 ? filterNodes[table] : 0));
}

/** Tells whether a position is in one table. `table` is a place in the list of `tablesIn`. */
export function tableTest(layout: Layout, table: number): (nodes: readonly number[]) => boolean {
  const [own, origin] = [tablesIn(layout)[table], originOf(layout, table)];
  return (nodes) => nodes.every((node, d) => node === origin[d] || own.includes(d));
}

export function isInSomeTable(layout: Layout, nodes: readonly number[]): boolean {
  return tablesIn(layout).some((_, table) => tableTest(layout, table)(nodes));
}

/** The number of positions in the tables, empty ones included. One that several tables share counts once. */
export function positionCount(layout: Layout): number {
  const count = (d: number, tables: readonly (readonly number[])[]): number => {
    if (tables.length === 0 || d === layout.dimensions.length) return Math.min(1, tables.length);
    const having = tables.filter((table) => table.includes(d));
    const codes = layout.dimensions[d].hierarchy.codes.length;
    if (having.length === tables.length) return codes * count(d + 1, tables);
    return count(d + 1, tables) + (codes - 1) * count(d + 1, having);
  };
  const byFilter = Map.groupBy(tablesIn(layout), (_, table) => layout.filterNodes?.[table]);
  return byFilter.values().reduce((sum, tables) => sum + count(0, tables), 0);
}

/** Empty positions are listed in a table up to this size, or up to this many times its cells. Round figures, not measured. */
const DENSE_UP_TO = { positions: 100_000, positionsPerCell: 10 };

/** Whether a listing should show the empty positions too. Linked tables list only their cells. */
export function isDense({ size, keys, tables }: Layout): boolean {
  return !tables && size <= Math.max(DENSE_UP_TO.positions, DENSE_UP_TO.positionsPerCell * keys.length);
}

/** The positions that a listing shows, as [key, cell or −1]. By default, only a dense table lists its empty ones. */
export function* positions(layout: Layout, withEmpty = isDense(layout)): Generator<[key: number, cell: number]> {
  if (!withEmpty) {
    for (const [cell, key] of layout.keys.entries()) yield [key, cell];
    return;
  }
  for (let key = 0, next = 0; key < layout.size; key++) yield [key, layout.keys[next] === key ? next++ : -1];
}

/** Finds cells by one code for each dimension; −1 if there is no such cell. The index is built on first use. */
export function cellFinder(layout: Layout): (named: { readonly cell: readonly string[] }) => number {
  let findNodes: ReturnType<typeof nodeFinder> | undefined;
  return ({ cell: codes }) => {
    findNodes ??= nodeFinder(layout);
    return codes.length === layout.dimensions.length ? cellOfNodes(layout, findNodes(codes)) : -1;
  };
}

/** Whether the cells are only numbered, with no codes and no totals, as in a JJ problem. */
export const isListOfCells = ({ dimensions }: Frame): boolean => isPlainList(dimensions[0].hierarchy);
