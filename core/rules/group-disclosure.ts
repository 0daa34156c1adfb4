import { type Message, message } from '../messages/message.ts';
import { cellAt, cellName, nodeAt } from '../table/layout.ts';
import type { Table } from '../table/table.ts';

/**
 * Group disclosure: if a count equals its total along some dimension, readers learn the category of everyone in that
 * total, however many they are. No sensitivity rule covers that, so such cells get a note.
 */
export function groupDisclosureNote({ layout, problem }: Table): Message | undefined {
  if (!problem.isCounts) return undefined;
  // The leaves of each dimension. A dimension with only one leaf tells nothing.
  const choices = layout.dimensions.map(({ hierarchy: { parent } }) => {
    const parents = new Set(parent);
    const leaves = new Set(parent.keys().filter((node) => !parents.has(node)));
    return leaves.size > 1 ? leaves : undefined;
  });
  let [count, first] = [0, -1];
  for (const [cell, key] of layout.keys.entries()) {
    const holdsEntireTotal = (leaves: Set<number> | undefined, d: number) => {
      const node = nodeAt(layout, key, d);
      return leaves?.has(node) && problem.value[cellAt(layout, key - node * layout.strides[d])] === problem.value[cell];
    };
    if (!choices.some(holdsEntireTotal)) continue;
    if (count++ === 0) first = cell;
  }
  if (count === 0) return undefined;
  return message('marking.group-disclosure', { cell: cellName(layout, first), others: count - 1 });
}
