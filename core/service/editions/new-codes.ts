// Places the codes of a new edition that a job's hierarchies lack.

import { isSameName } from '../../data/columns.ts';
import { allNodes, codesHeld, type TreeNode } from '../../data/hierarchy.ts';
import { naturalOrder } from '../../data/trees.ts';
import { dimensionsOf, type Job } from '../../job/job.ts';
import type { Variable } from '../../job/variable.ts';
import type { Dataset } from '../input/dataset.ts';
import type { VariableTree } from '../input/variable-trees.ts';
import { recordsOf } from '../tables/building/filters.ts';
import { holdsCells } from '../tables/building/spec.ts';

/** An empty `parent` stands for the total. */
export interface Placement {
  readonly column: string;
  readonly code: string;
  readonly parent: string;
}

/** The new codes of one hierarchy, and the groups that could take them. */
export interface NewCodes {
  readonly column: string;
  readonly total: string;
  readonly groups: readonly { readonly code: string; readonly label: string }[];
  readonly placements: readonly Placement[];
}

const groupsIn = (tree: readonly TreeNode[]) => allNodes(tree).filter(({ children }) => children?.length);

function commonStart([first, ...others]: readonly string[]): string {
  let length = 0;
  while (length < first.length && others.every((code) => code[length] === first[length])) length++;
  return first.slice(0, length);
}

/** The group that shares the longest start with a code: its own code, or what all the codes in it begin with. */
function likelyGroup(groups: readonly TreeNode[], code: string): TreeNode | undefined {
  let best: { group?: TreeNode; length: number } = { length: 0 };
  for (const group of groups) {
    const held = codesHeld(group);
    const start = code.startsWith(group.code) || held.length < 2 ? group.code : commonStart(held);
    if (code.startsWith(start) && start.length > best.length) best = { group, length: start.length };
  }
  return best.group;
}

function withStraysPlaced({ tree: given, column, strays }: VariableTree, chosen: readonly Placement[]) {
  const tree = structuredClone(given);
  const groups = groupsIn(tree);
  const codes = strays.map((stray) => column.codes[stray]).sort(naturalOrder);
  const parents = codes.map((code) => {
    const wanted = chosen.find((one) => isSameName(one.column, column.name) && one.code === code)?.parent;
    return wanted === '' ? undefined : (groups.findLast((group) => group.code === wanted) ?? likelyGroup(groups, code));
  });
  for (const [i, code] of codes.entries()) {
    const siblings = parents[i]?.children ?? tree;
    const last = siblings.findLastIndex((sibling) => naturalOrder(sibling.code, code) < 0);
    siblings.splice(last + 1, 0, { code });
  }
  return {
    tree,
    groups,
    placements: codes.map((code, i) => ({ column: column.name, code, parent: parents[i]?.code ?? '' })),
  };
}

/** A job's variables with every code of its data in them. A code goes where it was `chosen` to, or else where it seems to belong. */
export async function withNewCodes(
  file: Dataset,
  job: Job,
  chosen: readonly Placement[],
): Promise<{ variables: Variable[]; newCodes: NewCodes[] }> {
  const dataset = await recordsOf(file, job);
  let { variables } = job;
  const newCodes: NewCodes[] = [];
  for (const name of dimensionsOf(job)) {
    const trees = () => dataset.groupings(name, variables, holdsCells(dataset, job));
    const change = (changes: Partial<Variable>) => {
      const old = dataset.variable(name, variables);
      variables = [...variables.filter((variable) => variable !== old), { name, ...old, ...changes }];
    };
    const [main] = await trees();
    if (main.strays.length > 0) {
      const { tree, groups, placements } = withStraysPlaced(main, chosen);
      // The tree has its recode applied already.
      change({ hierarchy: { tree }, recode: undefined });
      const named = groups.map(({ code, label = '' }) => ({ code, label }));
      newCodes.push({ column: main.column.name, total: main.total, groups: named, placements });
    }
    const [, ...further] = await trees();
    if (further.some(({ strays }) => strays.length > 0))
      change({ groupings: further.map((grouping) => ({ tree: withStraysPlaced(grouping, []).tree })) });
  }
  return { variables, newCodes };
}
