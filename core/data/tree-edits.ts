import { inputError } from './errors.ts';
import type { TreeNode } from './hierarchy.ts';

/** A node's place: its number among its siblings at each level. The total is the empty path. */
type TreePath = readonly number[];

export type TreeEdit =
  | { kind: 'add'; parent: TreePath; codes: string[] }
  | { kind: 'rename'; node: TreePath; code: string; label: string }
  /** Puts the nodes before the child that is now at `index`, or by default after all the children. */
  | { kind: 'move'; nodes: TreePath[]; parent: TreePath; index?: number | undefined }
  /** Puts the nodes under a new parent. If that is collapsed, the nodes are merged into one code. */
  | { kind: 'group'; nodes: TreePath[]; code: string; label: string; collapsed: boolean }
  | { kind: 'collapse'; nodes: TreePath[]; collapsed: boolean }
  /** Shows this many levels on every branch, whatever was collapsed before. */
  | { kind: 'levels'; levels: number }
  /** When a parent is removed, its children take its place. */
  | { kind: 'remove'; nodes: TreePath[] };

const isWithin = (path: TreePath, ancestor: TreePath) => ancestor.every((step, level) => path[level] === step);

/** `inData` says whether the records use a code. */
export function editTree(tree: readonly TreeNode[], edit: TreeEdit, inData: (code: string) => boolean): TreeNode[] {
  const root: TreeNode = { code: '', holds: [], children: structuredClone(tree) as TreeNode[] };
  const at = (path: TreePath): TreeNode => {
    const node = path.reduce<TreeNode | undefined>((parent, step) => parent?.children?.[step], root);
    if (!node) throw inputError('hierarchy.changed-meanwhile');
    return node;
  };
  /** The outermost of the chosen nodes, in the tree's order, each with its parent. */
  const chosen = (paths: TreePath[]) =>
    [...new Map(paths.map((path) => [path.join(), path])).values()]
      .filter(
        (path) =>
          path.length > 0 &&
          !paths.some((other) => other.length > 0 && other.length < path.length && isWithin(path, other)),
      )
      .sort((a, b) => a.map((step, level) => step - b[level]).find(Boolean) ?? 0)
      .map((path) => ({ path, node: at(path), parent: at(path.slice(0, -1)) }));

  switch (edit.kind) {
    case 'add':
      childrenOf(at(edit.parent), inData).push(...edit.codes.map((code) => ({ code })));
      break;
    case 'rename':
      rename(at(edit.node), edit.code, edit.label);
      break;
    case 'move': {
      const moved = chosen(edit.nodes);
      const inside = moved.find(({ path }) => isWithin(edit.parent, path));
      if (inside) throw inputError('hierarchy.moved-into-itself', { code: inside.node.code });
      const siblings = childrenOf(at(edit.parent), inData);
      const next = siblings
        .slice(edit.index ?? Infinity)
        .find((sibling) => !moved.some(({ node }) => node === sibling));
      for (const { node, parent } of moved) replace(parent, node, []);
      siblings.splice(next ? siblings.indexOf(next) : siblings.length, 0, ...moved.map(({ node }) => node));
      break;
    }
    case 'group': {
      const members = chosen(edit.nodes);
      const group = {
        code: edit.code,
        ...(edit.label && { label: edit.label }),
        children: members.map(({ node }) => node),
        ...(edit.collapsed && { collapsed: true }),
      };
      for (const [i, { node, parent }] of members.entries()) replace(parent, node, i === 0 ? [group] : []);
      break;
    }
    case 'collapse':
      for (const node of edit.nodes.map(at))
        node.collapsed = (edit.collapsed && Boolean(node.children?.length)) || undefined;
      break;
    case 'levels':
      showLevels(root, edit.levels);
      break;
    case 'remove':
      for (const { node, parent } of chosen(edit.nodes)) replace(parent, node, node.children ?? []);
  }
  return root.children ?? [];
}

/** A leaf that becomes a parent passes its records to a new child, which is a copy of the leaf. */
function childrenOf(node: TreeNode, inData: (code: string) => boolean): TreeNode[] {
  if (!node.children?.length) {
    const { children: _, collapsed: __, ...leaf } = node;
    node.children = (node.holds ?? [node.code]).some(inData) ? [leaf] : [];
    node.holds = undefined;
  }
  return node.children;
}

function replace(parent: TreeNode, node: TreeNode, others: TreeNode[]): void {
  const siblings = parent.children as TreeNode[];
  siblings.splice(siblings.indexOf(node), 1, ...others);
  // A parent without children becomes a leaf, which must not start to collect the records that have its code.
  if (siblings.length === 0) parent.holds = [];
}

function rename(node: TreeNode, code: string, label: string): void {
  if (!node.children?.length && code !== node.code) node.holds ??= [node.code];
  node.code = code;
  node.label = label;
}

function showLevels(node: TreeNode, levels: number): void {
  node.collapsed = (levels === 0 && Boolean(node.children?.length)) || undefined;
  for (const child of node.children ?? []) showLevels(child, levels - 1);
}
