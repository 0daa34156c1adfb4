// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be virtualized in both directions.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus, and names its active cell.

import { useVirtualizer } from '@tanstack/react-virtual';
import { type CSSProperties, type PointerEvent, useEffect, useMemo, useRef } from 'react';
import type { Shape } from '../client/client.ts';
import { useIsNarrow } from '../shell/panels.tsx';
import { figure } from '../ui/format.ts';
import { openContextMenu } from '../ui/menu.tsx';
import { copySelection } from './actions.ts';
import { CELL_MENU } from './cell-menu.tsx';
import { Cell, Heading } from './cells.tsx';
import { moveByKey } from './keys.ts';
import { hasChildren, type Pivot } from './pivot.ts';
import { useTiles } from './tiles.ts';

const ROW_HEIGHT = 26;
const HEADER_HEIGHT = 46;
/** Beside a value, a cell has its mark and its padding. */
const CELL_MARGIN = 23;
const ruler = document.createElement('canvas').getContext('2d');

/** As a total shows it. The font is the system's, so it must be measured. */
function widthOf(text: string, fontSize: number): number {
  if (ruler) ruler.font = `600 ${fontSize}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler?.measureText(text.replace(/\d/g, '0')).width ?? 0.7 * fontSize * text.length;
}

interface Props {
  table: number;
  shape: Shape;
  pivot: Pivot;
  view: 'true' | 'published';
  hasRanges: boolean;
  /** Cells to light up, with the way each moves. */
  witness?: { nodes: number[]; change: number }[] | undefined;
}

export function Grid({ table, shape, pivot, view, hasRanges, witness }: Props) {
  const { rows, columns, cursor, range } = pivot;
  const scroller = useRef<HTMLDivElement>(null);
  const isNarrow = useIsNarrow();
  const fontSize = isNarrow ? 12 : 13;
  const widest = `${figure(Math.round(shape.largestValue))}${shape.decimals ? `.${'0'.repeat(shape.decimals)}` : ''}`;
  const columnWidth = useMemo(
    () =>
      Math.ceil(
        Math.max(isNarrow ? 84 : 104, widthOf(hasRanges ? `${widest} to ${widest}` : widest, fontSize) + CELL_MARGIN),
      ),
    [isNarrow, hasRanges, widest, fontSize],
  );
  const headingWidth = useMemo(() => {
    const { dimension } = rows;
    const widest = dimension.codes.reduce(
      (most, _, node) =>
        Math.max(
          most,
          dimension.codes[node].length * 8.6 + dimension.labels[node].length * 6.8 + dimension.depth[node] * 12,
        ),
      0,
    );
    return isNarrow ? 130 : Math.round(Math.min(240, Math.max(150, widest + 46)));
  }, [rows, isNarrow]);
  const shared = { getScrollElement: () => scroller.current, useFlushSync: false };
  const down = useVirtualizer({
    ...shared,
    count: rows.nodes.length,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    paddingStart: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
  });
  const across = useVirtualizer({
    ...shared,
    horizontal: true,
    count: columns.nodes.length,
    estimateSize: () => columnWidth,
    overscan: 1,
    paddingStart: headingWidth,
    scrollPaddingStart: headingWidth,
  });
  const [shownRows, shownColumns] = [down, across].map((virtualizer) =>
    virtualizer.getVirtualItems().map(({ index }) => index),
  );
  const span = (places: number[]) => [places[0] ?? 0, places.at(-1) ?? 0] as const;
  const cellAt = useTiles(table, view, pivot, span(shownRows), span(shownColumns));

  // biome-ignore lint/correctness/useExhaustiveDependencies: the virtualizer must be told that its sizes have changed.
  useEffect(() => across.measure(), [columnWidth, headingWidth]);
  useEffect(() => {
    down.scrollToIndex(cursor.row);
    across.scrollToIndex(cursor.column);
  }, [down, across, cursor.row, cursor.column]);

  const moves = useMemo(() => {
    const inSlice = (nodes: number[]) =>
      nodes.every((node, d) => d === rows.d || d === columns.d || node === pivot.at[d]);
    return new Map(
      witness
        ?.filter(({ nodes }) => inSlice(nodes))
        .map(({ nodes, change }) => [`${nodes[rows.d]} ${nodes[columns.d] ?? 0}`, change > 0 ? 'rises' : 'falls']),
    );
  }, [witness, rows.d, columns.d, pivot.at]);

  function onPointer(event: PointerEvent) {
    const isPress = event.type === 'pointerdown';
    const isForMenu = isPress && event.button === 2;
    if (event.buttons !== 1 && !isForMenu) return;
    const target = event.target as HTMLElement;
    // Headings are at −1.
    const placeIn = (attribute: string) =>
      Number(target.closest(`[${attribute}]`)?.getAttribute(attribute) ?? Number.NaN) - 2;
    const [row, column] = [placeIn('aria-rowindex'), placeIn('aria-colindex')];
    const node = target.closest<HTMLElement>('[data-node]')?.dataset.node;
    // A click for the menu keeps the selection that it falls in.
    if (Number.isNaN(row + column) || (isForMenu && (node || (inRows(row) && inColumns(column))))) return;
    if (node) return isPress && pivot.toggle(row < 0 ? columns : rows, Number(node));
    const start = isPress && !event.shiftKey ? { row, column } : pivot.anchor;
    pivot.select(
      { row: Math.max(0, row), column: Math.max(0, column) },
      {
        row: row < 0 && isPress ? rows.nodes.length - 1 : start.row,
        column: column < 0 && isPress ? columns.nodes.length - 1 : start.column,
      },
    );
  }

  const inRows = (row: number) => row >= range.top && row <= range.bottom;
  const inColumns = (column: number) => column >= range.left && column <= range.right;
  const isCursorShown = shownRows.includes(cursor.row) && shownColumns.includes(cursor.column);
  const gap = <div className="gap" style={{ width: (shownColumns[0] ?? 0) * columnWidth }} />;
  const sizes = {
    fontSize,
    '--row': `${ROW_HEIGHT}px`,
    '--header': `${HEADER_HEIGHT}px`,
    '--column': `${columnWidth}px`,
    '--heading': `${headingWidth}px`,
  };
  return (
    <div
      ref={scroller}
      role="grid"
      className="grid"
      tabIndex={0}
      aria-label={view === 'true' ? 'Table, with true values' : 'Table, as published'}
      aria-rowcount={rows.nodes.length + 1}
      aria-colcount={columns.nodes.length + 1}
      aria-multiselectable
      aria-activedescendant={isCursorShown ? 'cursor' : undefined}
      style={sizes as CSSProperties}
      onPointerDown={onPointer}
      onContextMenu={(event) => openContextMenu(event, CELL_MENU)}
      onPointerOver={(event) => document.activeElement === scroller.current && onPointer(event)}
      onCopy={() => copySelection(table, pivot, 'published')}
      onKeyDown={(event) => {
        const isCopy = (event.ctrlKey || event.metaKey) && event.key === 'c';
        if (isCopy) void copySelection(table, pivot, 'published');
        if (isCopy || moveByKey(event, pivot, Math.max(1, shownRows.length - 10))) event.preventDefault();
      }}
    >
      <div
        role="rowgroup"
        style={{ height: down.getTotalSize(), width: headingWidth + columns.nodes.length * columnWidth }}
      >
        <div role="row" className="header" aria-rowindex={1}>
          <div role="columnheader" className="heading corner" aria-colindex={1}>
            <span className="name">
              {[rows, columns]
                .map(({ dimension }) => dimension.name)
                .filter(Boolean)
                .join(' by ')}
            </span>
          </div>
          {gap}
          {shownColumns.map((column) => (
            <Heading key={column} axis={columns} place={column} isRow={false} isLit={inColumns(column)} />
          ))}
        </div>
        {shownRows.map((row) => (
          <div
            key={row}
            role="row"
            className={`line ${hasChildren(rows.dimension, rows.nodes[row]) ? 'total' : ''}`}
            aria-rowindex={row + 2}
            style={{ top: HEADER_HEIGHT + row * ROW_HEIGHT }}
          >
            <Heading axis={rows} place={row} isRow isLit={inRows(row)} />
            {gap}
            {shownColumns.map((column) => (
              <Cell
                key={column}
                cell={cellAt(row, column)}
                column={column}
                look={`${hasChildren(columns.dimension, columns.nodes[column]) ? 'total' : ''} ${moves.get(`${rows.nodes[row]} ${columns.nodes[column]}`) ?? ''}`}
                isSelected={inRows(row) && inColumns(column)}
                isCursor={row === cursor.row && column === cursor.column}
              />
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
