import type { TreeView } from '../../core/service/app/operations/trees.ts';

export interface Item extends Omit<TreeView, 'children'> {
  /** Made from the node's code, so that it stays selected and open when it moves. */
  readonly key: string;
  readonly path: number[];
  readonly parent: Item | undefined;
  readonly children: Item[];
}

/** Every node, depth first, the total first. */
export function itemsOf(root: TreeView): Item[] {
  const items: Item[] = [];
  const uses = new Map<string, number>();
  function visit(node: TreeView, path: number[], parent?: Item): Item {
    const use = (uses.get(node.code) ?? 0) + 1;
    uses.set(node.code, use);
    const item: Item = { ...node, key: `${use}:${encodeURIComponent(node.code)}`, path, parent, children: [] };
    items.push(item);
    for (const [place, child] of node.children.entries()) item.children.push(visit(child, [...path, place], item));
    return item;
  }
  visit(root, []);
  return items;
}
