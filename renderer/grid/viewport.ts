import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef } from 'react';
import type { Pivot } from './pivot.ts';
import { HEADER_HEIGHT, ROW_HEIGHT } from './sizes.ts';

/** Finds the rows and columns that are scrolled into view, and scrolls to the cursor whenever that moves. */
export function useViewport({ rows, columns, cursor }: Pivot, columnWidth: number, headingWidth: number) {
  const scroller = useRef<HTMLDivElement>(null);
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

  // biome-ignore lint/correctness/useExhaustiveDependencies: the virtualizer must be told that its sizes have changed.
  useEffect(() => across.measure(), [columnWidth, headingWidth]);
  useEffect(() => {
    down.scrollToIndex(cursor.row);
    across.scrollToIndex(cursor.column);
  }, [down, across, cursor.row, cursor.column]);

  return { scroller, shownRows, shownColumns, height: down.getTotalSize() };
}
