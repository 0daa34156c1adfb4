// A release laid out for the eye: the second dimension across, the others down.

import { words } from '../../messages/message.ts';
import { cellAt, isDense, isListOfCells, nodeAt, tablesIn } from '../../table/layout.ts';
import type { Presented } from './presented.ts';
import type { Showing } from './showing.ts';

const MOST_COLUMNS = 500;

export interface Heading {
  readonly code: string;
  readonly label: string;
  readonly depth: number;
  readonly isTotal: boolean;
}

export interface PublishedGrid {
  readonly title: string;
  /** The dimensions that run down, outermost first. */
  readonly down: string[];
  readonly columns: Heading[];
  readonly rows: { headings: Heading[]; values: Showing[] }[];
}

/** The title of some of a release's tables. Where they are not all, the user's title is followed by their dimensions. */
export function titleOf({ release, layout, presentation }: Presented, tables = tablesIn(layout)): string {
  const names = tables.map((table) => table.map((d) => layout.dimensions[d].name));
  const { title } = presentation;
  if (title) return tables.length === tablesIn(layout).length ? title : `${title}: ${names.flat().join(' × ')}`;
  if (isListOfCells(layout)) return words('published.title-of-list');
  return words('published.title', { response: release.response, tables: names });
}

/** One grid for each of the release's tables. */
export function gridsOf(presented: Presented): PublishedGrid[] {
  return tablesIn(presented.layout).map((table) => gridOf(presented, table));
}

function gridOf(presented: Presented, table: readonly number[]): PublishedGrid {
  const { release, layout, showingOf } = presented;
  const { dimensions, strides } = layout;
  const headings = dimensions.map(({ hierarchy: { codes, labels, depth } }) =>
    codes.map((code, node) => ({
      code,
      label: labels[node],
      depth: depth[node],
      isTotal: depth[node + 1] > depth[node],
    })),
  );
  const across = table.length > 1 && headings[table[1]].length <= MOST_COLUMNS ? table[1] : -1;
  const down = table
    .slice(1)
    .filter((d) => d !== across)
    .concat(table[0]);
  const rowKey = (key: number) => (across < 0 ? key : key - nodeAt(layout, key, across) * strides[across]);
  const others = [...dimensions.keys()].filter((d) => !table.includes(d));
  const rowKeys = new Set(
    (isDense(layout) ? Array(layout.size).keys() : layout.keys.values())
      .filter((key) => others.every((d) => nodeAt(layout, key, d) === 0))
      .map(rowKey),
  );
  const columns =
    across < 0 ? [{ code: release.response ?? 'value', label: '', depth: 0, isTotal: false }] : headings[across];
  return {
    title: titleOf(presented, [table]),
    down: down.map((d) => dimensions[d].name),
    columns,
    rows: [...rowKeys]
      .map((key) => ({ key, nodes: down.map((d) => nodeAt(layout, key, d)) }))
      .sort((a, b) => a.nodes.map((node, i) => node - b.nodes[i]).find(Boolean) ?? 0)
      .map(({ key, nodes }) => ({
        headings: down.map((d, i) => headings[d][nodes[i]]),
        values: columns.map((_, node) => showingOf(cellAt(layout, key + node * (strides[across] ?? 0)))),
      })),
  };
}

export const headingText = ({ code, label }: Pick<Heading, 'code' | 'label'>): string =>
  label ? `${code} ${label}` : code;
