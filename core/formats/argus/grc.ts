// τ-Argus recode files.
import { errorAt, inputError } from '../../data/errors.ts';
import { allNodes, codesHeld, type TreeNode } from '../../data/hierarchy.ts';
import { paddedOrder } from '../../data/trees.ts';
import { message } from '../../messages/message.ts';
import type { Files } from '../files.ts';
import { cleanField } from '../text.ts';
import { keywordIn, type Line, linesOf, split, tokens } from './syntax.ts';

export interface Recoded {
  readonly tree: TreeNode[];
  /** The code list that the file names, if any. */
  readonly labels?: string | undefined;
}

/** Applies a recode file to a variable's tree, in which the `missing` codes stand under the total. */
export async function recoded(
  files: Files,
  name: string,
  tree: TreeNode[],
  missing: readonly string[],
): Promise<Recoded> {
  const lines = await linesOf(files, name);
  if (lines.length === 0) throw inputError('grc.empty', { file: name });
  if (keywordIn(lines[0].text)?.keyword === 'TREERECODE') return { tree: collapsed(name, lines.slice(1), tree) };
  if (tree.some((node) => node.children?.length)) throw errorAt(name, lines[0].line, message('grc.needs-tree-recode'));
  return regrouped(name, lines, tree, missing);
}

function collapsed(name: string, lines: readonly Line[], original: TreeNode[]): TreeNode[] {
  const tree = structuredClone(original);
  const nodesWith = Map.groupBy(allNodes(tree), ({ code }) => code);
  for (const { text, line } of lines) {
    const nodes = nodesWith.get(cleanField(text));
    if (!nodes) throw errorAt(name, line, message('grc.unknown-code', { code: cleanField(text) }));
    for (const node of nodes) node.collapsed = Boolean(node.children?.length);
  }
  return tree;
}

function regrouped(name: string, lines: readonly Line[], tree: TreeNode[], oldMissing: readonly string[]): Recoded {
  const newCodeOf = new Map<TreeNode, string>();
  const valid = tree.filter(({ code }) => !oldMissing.includes(code));
  let missing = oldMissing;
  let labels: string | undefined;
  for (const { text, line } of lines) {
    const found = keywordIn(text);
    if (found?.keyword === 'MISSING' && found.rest)
      missing = tokens(found.rest)
        .map((code) => code.trim())
        .filter(Boolean);
    else if (found?.keyword === 'CODELIST' && found.rest) labels = tokens(found.rest).join(' ');
    else {
      const [code, items, more] = split(text, ':');
      if (found || !cleanField(code) || !items || more !== undefined)
        throw errorAt(name, line, message('grc.malformed-line'));
      for (const item of split(items.replaceAll(';', ','), ',').filter(Boolean)) {
        for (const node of covered(item, valid)) {
          if ((newCodeOf.get(node) ?? cleanField(code)) !== cleanField(code))
            throw errorAt(
              name,
              line,
              message('grc.recoded-twice', { code: node.code, newCode: newCodeOf.get(node) ?? '' }),
            );
          newCodeOf.set(node, cleanField(code));
        }
      }
    }
  }
  const codeOf = (node: TreeNode) => {
    const place = oldMissing.indexOf(node.code);
    return place < 0 ? (newCodeOf.get(node) ?? node.code) : (missing[place] ?? missing[0] ?? node.code);
  };
  const groups = [...Map.groupBy(tree, codeOf)].sort(
    ([a], [b]) => missing.indexOf(a) - missing.indexOf(b) || paddedOrder(a, b),
  );
  return { tree: groups.map(([code, nodes]) => ({ code, holds: nodes.flatMap(codesHeld) })), labels };
}

/** The nodes that an item `a`, `a-b`, `-b` or `a-` covers. A range compares codes as if padded with spaces on the left. */
function covered(item: string, nodes: readonly TreeNode[]): TreeNode[] {
  const itself = nodes.filter(({ code }) => code === cleanField(item));
  const ends = split(item, '-').map(cleanField);
  if (itself.length > 0 || ends.length !== 2) return itself;
  return nodes.filter(
    ({ code }) => (!ends[0] || paddedOrder(ends[0], code) <= 0) && (!ends[1] || paddedOrder(code, ends[1]) <= 0),
  );
}
