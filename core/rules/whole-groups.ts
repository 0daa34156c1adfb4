import { cellAt, cellName, nodeAt } from '../table/layout.ts';
import type { Table } from '../table/table.ts';

/** A count that is all of its total tells of everyone in that total, however many they are. No rule covers that. */
export function wholeGroupNotes({ layout, problem }: Table): string[] {
  if (!problem.isCounts) return [];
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
  if (count === 0) return [];
  const others = count > 1 ? ` So it is with ${(count - 1).toLocaleString('en')} more.` : '';
  return [
    `The cell ${cellName(layout, first)} holds all of a total, so it tells of everyone in that total (group disclosure).${others} Hiding such a cell does not prevent that, for the empty cells beside it show the same. No guard covers it.`,
  ];
}
