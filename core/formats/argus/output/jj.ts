// τ-Argus's output type 6: a JJ problem with τ-Argus's conventions, and the frequencies that go with it.
import { largestOf, leastOf } from '../../../data/arrays.ts';
import { formatUnits, fromUnits } from '../../../data/decimal.ts';
import type { Hierarchy } from '../../../data/hierarchy.ts';
import { Status } from '../../../table/problem.ts';
import type { Patterned } from './confidential.ts';
import { rowsOf, type Style } from './rows.ts';

/** Costs are scaled to integers from 1 to this. */
const LARGEST_COST = 20_000;

/**
 * Each node's children. An only child has the same value as its parent, which τ-Argus calls a trivial level. If those
 * are dropped, such a child is replaced by its children, and has no entry.
 */
function childrenOf({ parent }: Hierarchy, dropsTrivial: boolean): Map<number, number[]> {
  const direct = Map.groupBy(parent.keys(), (node) => parent[node]);
  const children = new Map<number, number[]>();
  for (const queue = [0]; queue.length > 0; ) {
    const node = queue.pop() as number;
    let below = direct.get(node) ?? [];
    while (dropsTrivial && below.length === 1) below = direct.get(below[0]) ?? [];
    children.set(node, below);
    for (const child of below) queue.push(child);
  }
  return children;
}

export function argusJj(
  { table, hidden }: Patterned,
  { options }: Style,
): { problem: string[]; frequencies: string[] } {
  const { layout, problem, contributions } = table;
  const { value, cost, status, decimals } = problem;
  const trees = layout.dimensions.map(({ hierarchy }) => childrenOf(hierarchy, options.has('TR')));
  const rows = rowsOf(layout, true)
    .filter(({ nodes }) => nodes.every((node, d) => trees[d].has(node)))
    .toArray();
  const numberOf = new Map(rows.map(({ nodes }, id) => [nodes.join(), id]));
  const [least, most] = [leastOf(cost), largestOf(cost)];
  const amount = (units: number) => Number(fromUnits(units, decimals).toPrecision(15));

  const cells = rows.map(({ cell }, id) => {
    if (cell < 0) return `${id} ${formatUnits(0, decimals)} 1 z 0 ${amount(problem.upper[0])} 0 ${amount(1)} 0`;
    const isSensitive = status[cell] === Status.sensitive;
    const letter = isSensitive ? 'u' : status[cell] === Status.fixed ? 'z' : hidden[cell] ? 'm' : 's';
    const scaled = least === most ? 1 : Math.max(1, Math.round((LARGEST_COST * cost[cell]) / most));
    const lowerLevel = Math.max(
      0,
      Math.min(isSensitive ? problem.lowerLevel[cell] : 1, value[cell] - problem.lower[cell] - 0.1),
    );
    const figures = [
      problem.lower[cell],
      problem.upper[cell],
      lowerLevel,
      Math.max(1, isSensitive ? problem.upperLevel[cell] : 1),
      0,
    ];
    return `${id} ${formatUnits(value[cell], decimals)} ${scaled} ${letter} ${figures.map(amount).join(' ')}`;
  });
  const valueAt = (id: number) => value[rows[id].cell] ?? 0;
  const relations = trees.flatMap((tree, d) =>
    rows.flatMap(({ nodes }, total) => {
      const parts = (tree.get(nodes[d]) ?? []).map((child) => numberOf.get(nodes.with(d, child).join()) as number);
      const difference = parts.reduce((sum, part) => sum + valueAt(part), -valueAt(total));
      return parts.length === 0
        ? []
        : [`${amount(difference)} ${parts.length + 1} : ${total} (-1) ${parts.map((part) => `${part} (1)`).join(' ')}`];
    }),
  );
  const frequencies = rows.map(({ cell }) => {
    if (cell < 0) return '0 0';
    if (!contributions || contributions.lacksCounts) return '1 0';
    return contributions.perRecord
      ? `${contributions.perRecord.count[cell]} ${contributions.count[cell]}`
      : `${contributions.count[cell]} 0`;
  });
  return { problem: ['0', String(cells.length)].concat(cells, String(relations.length), relations), frequencies };
}
