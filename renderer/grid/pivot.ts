// How a table is turned, folded and selected. It is kept by codes, so that it outlives edits to the table.
import { useMemo } from 'react';
import { create } from 'zustand';
import type { Block } from '../../core/service/app/views/grid.ts';
import type { Dimension } from '../client/client.ts';

/** One code for each dimension, by its name. */
type Position = ReadonlyMap<string, string>;

interface Arrangement {
  readonly down?: string;
  readonly across?: string;
  readonly cursor: Position;
  /** The selection's other corner. */
  readonly anchor: Position;
  readonly folded: ReadonlySet<string>;
}

const FRESH: Arrangement = { cursor: new Map(), anchor: new Map(), folded: new Set() };
const useArrangements = create<Record<number, Arrangement | undefined>>(() => ({}));
const foldKey = (dimension: Dimension, node: number) => `${dimension.name}\n${dimension.codes[node]}`;

export interface Axis {
  /** −1 for the lone column of a one-way table. */
  readonly d: number;
  readonly dimension: Dimension;
  /** The nodes in view, in order. */
  readonly nodes: number[];
  isFolded(node: number): boolean;
}

const LONE_COLUMN: Dimension = { name: '', codes: ['Value'], labels: [''], parent: [-1], depth: [0] };

export const hasChildren = ({ parent }: Dimension, node: number): boolean => parent[node + 1] === node;
export const headingOf = ({ codes, labels }: Dimension, node: number): string =>
  labels[node] ? `${codes[node]} ${labels[node]}` : codes[node];

function axisOf(dimensions: readonly Dimension[], d: number, folded: ReadonlySet<string>): Axis {
  const dimension = dimensions[d] ?? LONE_COLUMN;
  const isFolded = (node: number) => folded.size > 0 && folded.has(foldKey(dimension, node));
  const isShown: boolean[] = [];
  for (const parent of dimension.parent) isShown.push(parent < 0 || (isShown[parent] && !isFolded(parent)));
  return { d, dimension, nodes: [...isShown.keys()].filter((node) => isShown[node]), isFolded };
}

/** A node's place on an axis, or that of the folded parent which covers it. */
function placeOf(axis: Axis, node = 0): number {
  const place = axis.nodes.indexOf(node);
  return place >= 0 ? place : placeOf(axis, axis.dimension.parent[node]);
}

export type Pivot = ReturnType<typeof usePivot>;

export function usePivot(table: number, dimensions: readonly Dimension[]) {
  const arrangement = useArrangements((all) => all[table]) ?? FRESH;
  const named = (name?: string) => dimensions.findIndex((dimension) => dimension.name === name);
  const down = Math.max(0, named(arrangement.down));
  const across = [named(arrangement.across), ...dimensions.keys()].find((d) => d >= 0 && d !== down) ?? -1;
  const rows = useMemo(() => axisOf(dimensions, down, arrangement.folded), [dimensions, down, arrangement.folded]);
  const columns = useMemo(
    () => axisOf(dimensions, across, arrangement.folded),
    [dimensions, across, arrangement.folded],
  );

  return useMemo(
    () => ({
      ...selectionIn(table, dimensions, arrangement, rows, columns),
      ...rearranging(table, dimensions, arrangement),
    }),
    [table, dimensions, arrangement, rows, columns],
  );
}

const update = (table: number, arrangement: Arrangement) => useArrangements.setState({ [table]: arrangement });

const positionOf = (dimensions: readonly Dimension[], nodes: readonly number[]): Position =>
  new Map(dimensions.map(({ name, codes }, d) => [name, codes[nodes[d]]]));

/** The cursor and the selection, as places on the two axes. */
function selectionIn(
  table: number,
  dimensions: readonly Dimension[],
  arrangement: Arrangement,
  rows: Axis,
  columns: Axis,
) {
  const [down, across] = [rows.d, columns.d];
  const nodesIn = (position: Position) =>
    dimensions.map(({ name, codes }) => Math.max(0, codes.indexOf(position.get(name) ?? '')));
  const corner = (nodes: number[]) => ({ row: placeOf(rows, nodes[down]), column: placeOf(columns, nodes[across]) });
  const slice = nodesIn(arrangement.cursor);
  const nodesAt = (row: number, column: number) =>
    slice.map((node, d) => (d === down ? rows.nodes[row] : d === across ? columns.nodes[column] : node));
  const [cursor, anchor] = [corner(slice), corner(nodesIn(arrangement.anchor))];
  const range = {
    top: Math.min(cursor.row, anchor.row),
    bottom: Math.max(cursor.row, anchor.row),
    left: Math.min(cursor.column, anchor.column),
    right: Math.max(cursor.column, anchor.column),
  };
  const blockOf = (rowNodes: number[], columnNodes: number[]): Block => ({
    at: slice.map((node, d) => (d === down || d === across ? 0 : node)),
    down: { dimension: down, nodes: rowNodes },
    ...(across >= 0 && { across: { dimension: across, nodes: columnNodes } }),
  });
  return {
    dimensions,
    rows,
    columns,
    cursor,
    anchor,
    isRowSelected: (row: number) => row >= range.top && row <= range.bottom,
    isColumnSelected: (column: number) => column >= range.left && column <= range.right,
    /** The nodes of the cell under the cursor. */
    at: nodesAt(cursor.row, cursor.column),
    /** The dimensions from slowest to fastest, as the eye reads the grid. */
    order: [...dimensions.keys()]
      .filter((d) => d !== down && d !== across)
      .concat(across < 0 ? [down] : [down, across]),
    selectedCount: (range.bottom - range.top + 1) * (range.right - range.left + 1),
    blockOf,
    selection: () =>
      blockOf(rows.nodes.slice(range.top, range.bottom + 1), columns.nodes.slice(range.left, range.right + 1)),
    nameAt: (nodes: readonly number[]) => dimensions.map((dimension, d) => headingOf(dimension, nodes[d])).join(' × '),
    select(to: { row: number; column: number }, from = to) {
      const [cursor, anchor] = [to, from].map(({ row, column }) => positionOf(dimensions, nodesAt(row, column)));
      update(table, { ...arrangement, cursor, anchor });
    },
  };
}

/** The actions that fold and turn the table. */
function rearranging(table: number, dimensions: readonly Dimension[], arrangement: Arrangement) {
  const change = (changes: Partial<Arrangement>) => update(table, { ...arrangement, ...changes });
  return {
    /** Goes to any cell, unfolding whatever covers it. */
    reveal(nodes: readonly number[]) {
      const folded = new Set(arrangement.folded);
      for (const [d, dimension] of dimensions.entries()) {
        for (let node = dimension.parent[nodes[d]]; node >= 0; node = dimension.parent[node])
          folded.delete(foldKey(dimension, node));
      }
      change({
        cursor: positionOf(dimensions, nodes),
        anchor: positionOf(dimensions, nodes),
        ...(folded.size < arrangement.folded.size && { folded }),
      });
    },
    toggle({ dimension }: Axis, node: number) {
      change({ folded: arrangement.folded.symmetricDifference(new Set([foldKey(dimension, node)])) });
    },
    /** Shows one of several linked tables: its first two dimensions, at the totals of all others. */
    show([first, second = Number(first === 0)]: readonly number[]) {
      change({
        down: dimensions[first].name,
        across: dimensions[second]?.name,
        cursor: new Map(),
        anchor: new Map(),
      });
    },
    turn(nextDown: number, nextAcross: number) {
      change({ down: dimensions[nextDown].name, across: dimensions[nextAcross]?.name, anchor: arrangement.cursor });
    },
  };
}
