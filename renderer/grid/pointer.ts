import type { PointerEvent } from 'react';
import type { Pivot } from './pivot.ts';

/** Selects and folds as a spreadsheet does, on a press or a drag. */
export function selectByPointer(event: PointerEvent, pivot: Pivot): void {
  const { rows, columns } = pivot;
  const isPress = event.type === 'pointerdown';
  const isForMenu = isPress && event.button === 2;
  if (event.buttons !== 1 && !isForMenu) return;
  const target = event.target as HTMLElement;
  // ARIA counts from 1 and includes the headings, so a heading's place comes out as −1.
  const placeIn = (attribute: string) =>
    Number(target.closest(`[${attribute}]`)?.getAttribute(attribute) ?? Number.NaN) - 2;
  const [row, column] = [placeIn('aria-rowindex'), placeIn('aria-colindex')];
  const node = target.closest<HTMLElement>('[data-node]')?.dataset.node;
  // A right click inside the selection leaves it as it is, so that the context menu acts on all of it.
  const isSelected = pivot.isRowSelected(row) && pivot.isColumnSelected(column);
  if (Number.isNaN(row + column) || (isForMenu && (node || isSelected))) return;
  if (node) {
    if (isPress) pivot.toggle(row < 0 ? columns : rows, Number(node));
    return;
  }
  const start = isPress && !event.shiftKey ? { row, column } : pivot.anchor;
  pivot.select(
    { row: Math.max(0, row), column: Math.max(0, column) },
    {
      row: row < 0 && isPress ? rows.nodes.length - 1 : start.row,
      column: column < 0 && isPress ? columns.nodes.length - 1 : start.column,
    },
  );
}
