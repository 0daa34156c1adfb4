// τ-Argus a priori files: decisions about single cells.

import { shiftPoint } from '../../data/decimal.ts';
import { errorAt, type InputError } from '../../data/errors.ts';
import type { Hierarchy } from '../../data/hierarchy.ts';
import type { Job } from '../../job/job.ts';
import { quoted } from '../../messages/phrases.ts';
import { cellOfNodes } from '../../table/layout.ts';
import type { CellOverride, Table } from '../../table/table.ts';
import type { Files } from '../files.ts';
import { readNumber } from '../numbers.ts';
import { cleanField } from '../text.ts';
import { nodesByOwnCode } from './codes.ts';
import { linesOf, split } from './syntax.ts';

type Source = NonNullable<Job['apriori']>[number];
export type AprioriDecision = CellOverride & { onConflict(why: string): void };

const STATUSES = new Map<string, CellOverride['status']>([
  ['s', 'safe'],
  ['u', 'sensitive'],
  ['p', 'publish'],
  ['m', 'hide'],
  ['ml', 'hide'],
]);
const SEPARATORS = [',', ';', '\t'];

/** A line that cannot be applied goes to `onFault`, now or when its decision meets the cell's status. */
export async function readApriori(
  files: Files,
  source: Source,
  table: Table,
  onFault: (error: InputError) => void,
): Promise<AprioriDecision[]> {
  const { layout, problem } = table;
  const width = layout.dimensions.length;
  const lines = await linesOf(files, source.file);
  const fits = (mark: string) => lines.filter(({ text }) => split(text, mark).length > width).length;
  const separator = [source.separator ?? ',', ...SEPARATORS].reduce((best, mark) =>
    fits(mark) > fits(best) ? mark : best,
  );
  const finders = layout.dimensions.map(({ hierarchy }) => nodesByOwnCode(hierarchy));
  return lines.flatMap(({ text, line }) => {
    const fault = (message: string): never[] => {
      onFault(errorAt(source.file, line, message));
      return [];
    };
    const fields = split(text, separator).map(cleanField);
    if (fields.every((field) => field === '')) return [];
    // Lines are trimmed, which takes the tab after an empty first code with it.
    if (separator === '\t' && STATUSES.has(fields.at(-1)?.toLowerCase() ?? ''))
      while (fields.length <= width) fields.unshift('');
    const codes = fields.slice(0, width);
    const change = changeIn(fields.slice(width), problem.decimals);
    if (typeof change === 'string') return fault(`after ${width} codes, ${change}`);
    const candidates = codes.map((code, d) => (code === '' ? [0] : (finders[d].get(code) ?? [])));
    const unknown = candidates.findIndex((nodes) => nodes.length === 0);
    if (unknown >= 0)
      return fault(
        `${quoted(layout.dimensions[unknown].name)} has no code ${quoted(codes[unknown])} in this table. Correct it.`,
      );
    const positions = candidates.reduce<number[][]>(
      (all, [node], d) => {
        const same = source.expandTrivial ? trivialChain(layout.dimensions[d].hierarchy, node) : [node];
        return all.flatMap((position) => same.map((own) => [...position, own]));
      },
      [[]],
    );
    const cells = positions.map((nodes) => cellOfNodes(layout, nodes));
    const onConflict = (why: string) =>
      void fault(`the cell ${codes.map(quoted).join(', ')} cannot be changed so: ${why}. Remove the line.`);
    // An empty cell is published as empty, and stays so.
    if (cells[0] < 0 && change.status === 'sensitive') onConflict('it is empty');
    return cells.filter((cell) => cell >= 0).map((cell) => ({ ...change, cell, onConflict }));
  });
}

function changeIn([action = '', ...rest]: string[], decimals: number): Omit<CellOverride, 'cell'> | string {
  const name = action.toLowerCase();
  const [first, second] = [0, 1].map((i) =>
    readNumber(rest[i] ?? '', rest[i]?.includes(',') && !rest[i].includes('.') ? ',' : '.'),
  );
  if (STATUSES.has(name)) return { status: STATUSES.get(name) };
  if (name === 'c' || name === 'w')
    return first >= 0 ? { cost: first || 1 } : `${name} needs a cost of 0 or more. Correct this line.`;
  if (name === 'pl') {
    if (!(first >= 0 && second >= 0) || rest.slice(2).some(Boolean))
      return 'pl needs two levels of 0 or more. Correct this line.';
    return { lowerLevel: shiftPoint(first, decimals), upperLevel: shiftPoint(second, decimals) };
  }
  if (name === 'ab') return 'ab sets bounds, which τ-Argus refuses too. Remove the line.';
  return 'there must be one of s, u, p, m, ml, c, w or pl. Correct this line, or the separator.';
}

/** A node, and those that are the same number because each parent among them has only one child. */
function trivialChain({ parent }: Hierarchy, node: number): number[] {
  const isOnlyChild = (own: number) => parent[own] === own - 1 && own > 0 && parent.lastIndexOf(own - 1) === own;
  let top = node;
  while (isOnlyChild(top)) top--;
  const chain = [top];
  while (isOnlyChild(top + chain.length)) chain.push(top + chain.length);
  return chain;
}
