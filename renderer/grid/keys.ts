import type { KeyboardEvent } from 'react';
import { type Axis, hasChildren, type Pivot } from './pivot.ts';

/** Moves, selects and folds with a spreadsheet's keys. Returns false if the key does none of that. */
export function moveByKey(event: KeyboardEvent, pivot: Pivot, pageRows: number): boolean {
  const { cursor, anchor, rows, columns } = pivot;
  const last = { row: rows.nodes.length - 1, column: columns.nodes.length - 1 };
  const isFar = event.ctrlKey || event.metaKey;
  const step = isFar ? Infinity : 1;
  const moves: Record<string, [number, number] | undefined> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-pageRows, 0],
    PageDown: [pageRows, 0],
    Home: [isFar ? -Infinity : 0, -Infinity],
    End: [isFar ? Infinity : 0, Infinity],
  };
  const move = moves[event.key];
  const fold = (axis: Axis, place: number) =>
    hasChildren(axis.dimension, axis.nodes[place]) && pivot.toggle(axis, axis.nodes[place]);
  if (move) {
    const to = {
      row: Math.max(0, Math.min(last.row, cursor.row + move[0])),
      column: Math.max(0, Math.min(last.column, cursor.column + move[1])),
    };
    pivot.select(to, event.shiftKey ? anchor : to);
  } else if (isFar && event.key.toLowerCase() === 'a') pivot.select({ row: 0, column: 0 }, last);
  else if (event.key === ' ' && event.shiftKey) fold(columns, cursor.column);
  else if (event.key === ' ') fold(rows, cursor.row);
  else if (event.key === 'Escape') pivot.select(cursor);
  else return false;
  return true;
}
