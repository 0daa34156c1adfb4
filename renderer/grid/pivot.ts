// The table in view as rows and columns, with its cursor and its selection.
import { useMemo } from 'react';
import type { Block } from '../../core/service/app/views/grid.ts';
import type { Dimension, Shape } from '../client/client.ts';
import {
  type Arrangement,
  foldKey,
  type Position,
  positionOf,
  rearrange,
  reveal,
  useArrangement,
  useShownTable,
} from './arrangement.ts';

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

/** A cell's name. In a publication of several tables it leaves out the totals, since most dimensions are in other tables. */
export function nameIn({ dimensions, listed }: Shape, nodes: readonly number[]): string {
  const named = [...dimensions.keys()].filter((d) => listed.length === 1 || nodes[d] > 0);
  return (named.length > 0 ? named : [0]).map((d) => headingOf(dimensions[d], nodes[d])).join(' × ');
}

export type Pivot = ReturnType<typeof usePivot>;

export function usePivot(table: number, shape: Shape, measure: string) {
  const { dimensions, listed } = shape;
  const arrangement = useArrangement(table);
  const shown = useShownTable(table, listed.length);
  const { by } = listed[shown];
  const named = (name?: string) => by.filter((d) => dimensions[d].name === name);
  const [down] = [...named(arrangement.down), ...by];
  const across = [...named(arrangement.across), ...by].find((d) => d !== down) ?? -1;
  const rows = useMemo(() => axisOf(dimensions, down, arrangement.folded), [dimensions, down, arrangement.folded]);
  const columns = useMemo(
    () => axisOf(dimensions, across, arrangement.folded),
    [dimensions, across, arrangement.folded],
  );

  return useMemo(
    () => ({
      measure,
      /** False for the number of holdings, which is shown only as published. */
      hasTrueValues: shape.measures.some(({ name }) => name === measure),
      listed: shape.listed,
      shown,
      ...selectionIn(table, shape, shown, arrangement, rows, columns),
      ...rearranging(table, shape, arrangement),
    }),
    [table, shape, measure, shown, arrangement, rows, columns],
  );
}

/** The cursor and the selection, as places on the two axes. */
function selectionIn(table: number, shape: Shape, shown: number, arrangement: Arrangement, rows: Axis, columns: Axis) {
  const { dimensions } = shape;
  const { by, origin } = shape.listed[shown];
  const [down, across] = [rows.d, columns.d];
  const slices = by.filter((d) => d !== down && d !== across);
  const nodesIn = (position: Position) =>
    dimensions.map(({ name, codes }, d) =>
      by.includes(d) ? Math.max(0, codes.indexOf(position.get(name) ?? '')) : origin[d],
    );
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
    /** The table's dimensions that are on neither axis. */
    slices,
    /** All the dimensions from slowest to fastest, as the eye reads the grid. Those of other tables come first. */
    order: [...dimensions.keys()].filter((d) => !by.includes(d)).concat(slices, across < 0 ? [down] : [down, across]),
    selectedCount: (range.bottom - range.top + 1) * (range.right - range.left + 1),
    blockOf,
    selection: () =>
      blockOf(rows.nodes.slice(range.top, range.bottom + 1), columns.nodes.slice(range.left, range.right + 1)),
    nameAt: (nodes: readonly number[]) => nameIn(shape, nodes),
    select(to: { row: number; column: number }, from = to) {
      const [cursor, anchor] = [to, from].map(({ row, column }) => positionOf(dimensions, nodesAt(row, column)));
      rearrange(table, { cursor, anchor });
    },
  };
}

/** The actions that fold and turn the table. */
function rearranging(table: number, shape: Shape, arrangement: Arrangement) {
  const { dimensions } = shape;
  const change = (changes: Partial<Arrangement>) => rearrange(table, changes);
  return {
    reveal: (nodes: readonly number[], measure?: string) => reveal(table, shape, nodes, measure),
    showMeasure: (measure: string) => change({ measure }),
    toggle({ dimension }: Axis, node: number) {
      change({ folded: arrangement.folded.symmetricDifference(new Set([foldKey(dimension, node)])) });
    },
    turn(nextDown: number, nextAcross: number) {
      change({ down: dimensions[nextDown].name, across: dimensions[nextAcross]?.name, anchor: arrangement.cursor });
    },
  };
}
