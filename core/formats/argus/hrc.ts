import { errorAt, InputError } from '../../data/errors.ts';
import type { TreeNode } from '../../data/hierarchy.ts';
import { MOST } from '../../data/limits.ts';
import { quoted } from '../../messages/phrases.ts';
import type { Files } from '../files.ts';
import { cleanField, readLines } from '../text.ts';

/** The codes that a hierarchy file writes with spaces in front, which τ-Argus takes for part of them. */
export async function readSpellings(files: Files, name: string, lead = '@'): Promise<Map<string, string>> {
  const spellings = new Map<string, string>();
  await readLines(files, name, (text) => {
    let code = text.trimEnd();
    while (lead && code.startsWith(lead)) code = code.slice(lead.length);
    spellings.set(code.trim(), code);
  });
  return spellings;
}

/** A hierarchy file: one code a line, with one `lead` in front for each level down. */
export async function readHierarchy(files: Files, name: string, statedLead?: string): Promise<TreeNode[]> {
  const lines: { text: string; line: number }[] = [];
  await readLines(
    files,
    name,
    (text, line) => void lines.push({ text: statedLead?.trim() === '' ? text : cleanField(text), line }),
  );
  if (lines.length === 0) throw new InputError(`${name} lists no codes. Check that this is the right file.`);
  const lead = statedLead ?? (lines.some(({ text }) => text.startsWith('@')) ? '@' : '.');

  const top: TreeNode = { code: '' };
  const path = [top];
  const nodes = lines.map(({ text, line }) => {
    let depth = 0;
    while (text.startsWith(lead, depth * lead.length)) depth++;
    const node: TreeNode = { code: cleanField(text.slice(depth * lead.length)) };
    if (node.code === '')
      throw errorAt(name, line, `there is no code after ${quoted(text)}. Add it, or remove the line.`);
    if (depth >= MOST.levels)
      throw errorAt(name, line, `the hierarchy is more than ${MOST.levels} levels deep. Remove some levels.`);
    if (depth >= path.length) {
      throw errorAt(
        name,
        line,
        `${quoted(node.code)} has no parent: it is more than one level below the line before. Remove a ${quoted(lead)}, or add the parent.`,
      );
    }
    const parent = path[depth];
    parent.children ??= [];
    parent.children.push(node);
    path.splice(depth + 1, Infinity, node);
    return { node, line };
  });

  const leafLines = new Map<string, number>();
  for (const { node, line } of nodes.filter(({ node }) => !node.children)) {
    const earlier = leafLines.get(node.code);
    if (earlier)
      throw errorAt(name, line, `the code ${quoted(node.code)} is already on line ${earlier}. Keep one of them.`);
    leafLines.set(node.code, line);
  }
  return top.children ?? [];
}
