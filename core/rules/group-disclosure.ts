import { type Message, message } from '../messages/message.ts';
import { cellAt, cellName, nodeAt } from '../table/layout.ts';
import type { Table } from '../table/table.ts';

/** A count that is all of its total tells of everyone in that total, however many they are. No rule covers that. */
export function groupDisclosureNote({ layout, problem }: Table): Message | undefined {
  if (!problem.isCounts) return undefined;
  const choices = layout.dimensions.map(({ hierarchy: { parent } }) => {
    const parents = new Set(parent);
    const leaves = new Set(parent.keys().filter((node) => !parents.has(node)));
    return leaves.size > 1 ? leaves : undefined;
  });
  let [count, first] = [0, -1];
  for (const [cell, key] of layout.keys.entries()) {
    const isWhole = (leaves: Set<number> | undefined, d: number) => {
      const node = nodeAt(layout, key, d);
      return leaves?.has(node) && problem.value[cellAt(layout, key - node * layout.strides[d])] === problem.value[cell];
    };
    if (!choices.some(isWhole)) continue;
    if (count++ === 0) first = cell;
  }
  if (count === 0) return undefined;
  return message('marking.group-disclosure', { cell: cellName(layout, first), others: count - 1 });
}
