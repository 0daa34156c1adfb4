// Which table and measure of a publication the grid shows, and how that is turned, folded and selected.
// It is kept by names and codes, so that it outlives edits to the publication.

import { create } from 'zustand';
import type { Dimension, Shape, TableView } from '../client/client.ts';

/** One code for each dimension, by its name. */
export type Position = ReadonlyMap<string, string>;

export interface Arrangement {
  /** The table's place in the publication's list. */
  readonly shown: number;
  readonly measure?: string | undefined;
  readonly down?: string | undefined;
  readonly across?: string | undefined;
  readonly cursor: Position;
  /** The selection's other corner. */
  readonly anchor: Position;
  readonly folded: ReadonlySet<string>;
}

const FRESH: Arrangement = { shown: 0, cursor: new Map(), anchor: new Map(), folded: new Set() };
const useArrangements = create<Record<number, Arrangement | undefined>>(() => ({}));

export const useArrangement = (table: number): Arrangement => useArrangements((all) => all[table]) ?? FRESH;

const arrangementOf = (table: number) => useArrangements.getState()[table] ?? FRESH;

export function rearrange(table: number, changes: Partial<Arrangement>): void {
  useArrangements.setState({ [table]: { ...arrangementOf(table), ...changes } });
}

/** The place of the table in view, among so many. */
export const useShownTable = (table: number, count: number): number =>
  useArrangements((all) => Math.min(all[table]?.shown ?? 0, count - 1));

/** The measure in view, among those of a publication or some that are `offered`. */
export function useMeasure(view: Pick<TableView, 'id' | 'measureNames'>, offered = view.measureNames): string {
  const chosen = useArrangements((all) => all[view.id]?.measure);
  return offered.find((name) => name === chosen) ?? offered[0];
}

const UNTURNED = { down: undefined, across: undefined };

export function showTable(table: number, shown: number): void {
  rearrange(table, { shown, ...UNTURNED, cursor: new Map(), anchor: new Map() });
}

export const foldKey = (dimension: Dimension, node: number): string => `${dimension.name}\n${dimension.codes[node]}`;

export const positionOf = (dimensions: readonly Dimension[], nodes: readonly number[]): Position =>
  new Map(dimensions.map(({ name, codes }, d) => [name, codes[nodes[d]]]));

export const isInTable = ({ by, origin }: Shape['listed'][number], nodes: readonly number[]): boolean =>
  nodes.every((node, d) => node === origin[d] || by.includes(d));

/** Goes to any cell: turns to a table that has it, unless the one in view does, and unfolds whatever covers it. */
export function reveal(table: number, { dimensions, listed }: Shape, nodes: readonly number[], measure?: string): void {
  const now = arrangementOf(table);
  const isInView = isInTable(listed[Math.min(now.shown, listed.length - 1)], nodes);
  const shown = listed.findIndex((other) => isInTable(other, nodes));
  const folded = new Set(now.folded);
  for (const [d, dimension] of dimensions.entries()) {
    for (let node = dimension.parent[nodes[d]]; node >= 0; node = dimension.parent[node])
      folded.delete(foldKey(dimension, node));
  }
  rearrange(table, {
    cursor: positionOf(dimensions, nodes),
    anchor: positionOf(dimensions, nodes),
    ...(folded.size < now.folded.size && { folded }),
    ...(!isInView && shown >= 0 && { shown, ...UNTURNED }),
    ...(measure !== undefined && { measure }),
  });
}
