// The nested headings of a grid, for a workbook and a page alike.
//
//   ┌──────────┬───────────────────────────────────────────────────────┐
//   │          │ region                                                │  the dimension across
//   │          ├─────────────┬─────────────────────────────────────────┤
//   │ activity │             │ N North                                 │  a row for each level of its hierarchy
//   │          │ Total       ├─────────────┬─────────────┬─────────────┤
//   │          │             │ Total       │ N1 Upland   │ N2 Coast    │
//   │          ├──────┬──────┼──────┬──────┼──────┬──────┼──────┬──────┤
//   │          │ pay  │ jobs │ pay  │ jobs │ pay  │ jobs │ pay  │ jobs │  the series, if there are several
//   └──────────┴──────┴──────┴──────┴──────┴──────┴──────┴──────┴──────┘

import type { Hierarchy } from '../../data/hierarchy.ts';
import { headingAt, headingText, type PublishedGrid } from './grid.ts';
import type { Published } from './published.ts';

export interface HeadingCell {
  /** A series has its unit on a second line, unless all have the same one. */
  readonly lines: readonly string[];
  readonly row: number;
  readonly column: number;
  readonly height: number;
  readonly width: number;
}

export interface Headings {
  /** By rows, and within a row from left to right. */
  readonly cells: readonly HeadingCell[];
  readonly rowCount: number;
  /** The number of columns of codes and labels. */
  readonly stubWidth: number;
}

export function headingsOf({ down, across, columns }: PublishedGrid, published: Published): Headings {
  const { layout, series, commonUnitLabel } = published;
  const hierarchy = across && layout.dimensions[across.dimension].hierarchy;
  const levels = hierarchy ? columns.reduce((most, { node }) => Math.max(most, hierarchy.depth[node]), 1) : 0;
  const namesSeries = !across || series.length > 1;
  const rowCount = (across ? 1 + levels : 0) + Number(namesSeries);

  const cells: HeadingCell[] = [];
  let stubWidth = 0;
  for (const { label, hasLabels } of down) {
    const width = hasLabels ? 2 : 1;
    cells.push({ lines: [label], row: 0, column: stubWidth, height: rowCount, width });
    stubWidth += width;
  }
  if (across) cells.push({ lines: [across.label], row: 0, column: stubWidth, height: 1, width: columns.length });
  for (let level = 1; hierarchy && level <= levels; level++) {
    const groups = Map.groupBy(columns.keys(), (c) => ancestorAt(hierarchy, columns[c].node, level));
    for (const [node, places] of groups) {
      const { depth, isTotal } = headingAt(hierarchy, node);
      // A node above this level is either a parent, whose own column is headed as a total, or a leaf, which has its heading.
      const isOwnTotal = depth === level - 1 && (isTotal || node === 0);
      if (depth < level && !isOwnTotal) continue;
      cells.push({
        lines: [isOwnTotal && node > 0 ? hierarchy.codes[0] : headingText(headingAt(hierarchy, node))],
        row: level,
        column: stubWidth + places[0],
        height: isTotal && !isOwnTotal ? 1 : levels - level + 1,
        width: places.length,
      });
    }
  }
  for (const [c, column] of namesSeries ? columns.entries() : []) {
    const { label, unitLabel } = series[column.series];
    const lines = unitLabel && !commonUnitLabel ? [label, `(${unitLabel})`] : [label];
    cells.push({ lines, row: rowCount - 1, column: stubWidth + c, height: 1, width: 1 });
  }
  return { cells, rowCount, stubWidth };
}

/** The node itself, if it lies no deeper than the level. */
function ancestorAt({ parent, depth }: Hierarchy, node: number, level: number): number {
  let ancestor = node;
  while (depth[ancestor] > level) ancestor = parent[ancestor];
  return ancestor;
}
