import { BLANK_CODE } from '../../data/columns.ts';
import { errorAt } from '../../data/errors.ts';
import { flatten, type Hierarchy } from '../../data/hierarchy.ts';
import { excerptOf } from '../../messages/excerpt.ts';
import { message } from '../../messages/message.ts';
import type { VariableTree } from './variable-trees.ts';

/** Turns a variable's tree into a table's hierarchy. It refuses data with a code that the tree lacks. */
export function hierarchyOf(file: string, { column, tree, total, missing, source, strays }: VariableTree): Hierarchy {
  if (strays.length > 0) {
    const [code, ...others] = strays.map((stray) => column.codes[stray]);
    const fault = message('hierarchy.code-not-a-leaf', {
      variable: column.name,
      code,
      source,
      others: excerptOf(others),
    });
    throw errorAt(file, column.firstLine[strays[0]], fault);
  }
  const hierarchy = flatten(column.name, tree, total);
  // An unknown code that has been merged with known ones is no longer unknown.
  const unknown = new Set([...missing, BLANK_CODE]);
  const known = new Set(hierarchy.leafOf.entries().flatMap(([code, node]) => (unknown.has(code) ? [] : [node])));
  return { ...hierarchy, missing: new Set(hierarchy.leafOf.values()).difference(known) };
}
