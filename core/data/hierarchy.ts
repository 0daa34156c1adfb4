import { inputError } from './errors.ts';
import { MOST } from './limits.ts';

export const DEFAULT_TOTAL = 'Total';

/** A hierarchy as people write it, without its total. */
export interface TreeNode {
  code: string;
  label?: string | undefined;
  children?: TreeNode[] | undefined;
  /** The table shows this node alone: everything beneath it is counted in it. */
  collapsed?: boolean | undefined;
  /** For a leaf, the data's codes that it stands for, if they differ from `code`. */
  holds?: string[] | undefined;
}

/** A hierarchy as a table uses it: nodes in depth-first order, the total first. */
export interface Hierarchy {
  /** These are unique: a parent that shares its code with another node is named by its path instead. */
  readonly codes: readonly string[];
  /** The codes as the user wrote them, without such paths. They need not be unique. */
  readonly bareCodes?: readonly string[];
  readonly labels: readonly string[];
  /** Each node's parent, or −1 if it has none. */
  readonly parent: Int32Array;
  readonly depth: Uint8Array;
  /** The node in which each of the data's codes is counted. */
  readonly leafOf: ReadonlyMap<string, number>;
  /** The nodes that stand for "unknown". */
  readonly missing?: ReadonlySet<number>;
}

/** The data's codes that are counted in a node or beneath it. */
export function codesHeld(node: TreeNode): string[] {
  return node.children?.length ? node.children.flatMap(codesHeld) : (node.holds ?? [node.code]);
}

export function allNodes(tree: readonly TreeNode[]): TreeNode[] {
  return tree.flatMap((node) => [node, ...allNodes(node.children ?? [])]);
}

/** The nodes that a table shows with nothing beneath them. */
export function leavesOf(tree: readonly TreeNode[]): TreeNode[] {
  return tree.flatMap((node) => (node.children?.length && !node.collapsed ? leavesOf(node.children) : [node]));
}

export function flatten(variable: string, tree: readonly TreeNode[], total = DEFAULT_TOTAL): Hierarchy {
  const nodes = [{ code: total, label: '', path: total, parent: -1, depth: 0, isLeaf: false }];
  const leafOf = new Map<string, number>();

  function visit(node: TreeNode, parent: number, stem: string): void {
    const place = nodes.length;
    const depth = nodes[parent].depth + 1;
    if (depth > MOST.levels) throw inputError('hierarchy.too-deep', { variable, most: MOST.levels });
    const children = node.collapsed ? [] : (node.children ?? []);
    const path = `${stem || total}/${node.code}`;
    nodes.push({ code: node.code, label: node.label ?? '', path, parent, depth, isLeaf: children.length === 0 });
    for (const child of children) visit(child, place, stem ? path : node.code);
    if (children.length > 0) return;
    for (const code of codesHeld(node)) {
      if (leafOf.has(code)) throw inputError('hierarchy.code-counted-twice', { variable, code });
      leafOf.set(code, place);
    }
  }
  for (const node of tree) visit(node, 0, '');

  const uses = Map.groupBy(nodes, (node) => node.code);
  const codes = nodes.map((node) =>
    node.isLeaf || node.depth === 0 || uses.get(node.code)?.length === 1 ? node.code : node.path,
  );
  const seen = new Set<string>();
  for (const code of codes) {
    if (code === total && seen.has(code)) throw inputError('hierarchy.code-is-total', { variable, code });
    if (seen.has(code)) throw inputError('hierarchy.code-names-two-nodes', { variable, code });
    seen.add(code);
  }
  return {
    codes,
    bareCodes: nodes.map((node) => node.code),
    labels: nodes.map((node) => node.label),
    parent: Int32Array.from(nodes, (node) => node.parent),
    depth: Uint8Array.from(nodes, (node) => node.depth),
    leafOf,
  };
}

/** Codes side by side with no total above them, such as the cell numbers of a JJ problem. */
export function plainList(codes: readonly string[]): Hierarchy {
  return {
    codes,
    labels: codes.map(() => ''),
    parent: new Int32Array(codes.length).fill(-1),
    depth: new Uint8Array(codes.length),
    leafOf: new Map(),
  };
}

export const isPlainList = ({ parent }: Hierarchy): boolean => parent.at(-1) === -1;

export function withLabels(tree: readonly TreeNode[], labels: ReadonlyMap<string, string>): TreeNode[] {
  return tree.map((node) => {
    const label = node.label ?? labels.get(node.code);
    return { ...node, ...(label && { label }), ...(node.children && { children: withLabels(node.children, labels) }) };
  });
}
