import { BLANK_CODE } from '../../data/columns.ts';
import { errorAt } from '../../data/errors.ts';
import { flatten, type Hierarchy } from '../../data/hierarchy.ts';
import { listed, quoted } from '../../messages/phrases.ts';
import type { VariableTree } from './dataset.ts';

export function hierarchyOf(file: string, { column, tree, total, missing, source, strays }: VariableTree): Hierarchy {
  if (strays.length > 0) {
    const [first, ...others] = strays.map((stray) => quoted(column.codes[stray]));
    const more = others.length > 0 ? ` The same goes for ${listed(others)}.` : '';
    const message = `the code ${first} of ${quoted(column.name)} is not a leaf of its hierarchy${source ? `, ${source}` : ''}. Add it there, or correct the record.${more}`;
    throw errorAt(file, column.firstLine[strays[0]], message);
  }
  const hierarchy = flatten(column.name, tree, total);
  // An unknown code that has been merged with known ones is no longer unknown.
  const unknown = new Set([...missing, BLANK_CODE]);
  const known = new Set(hierarchy.leafOf.entries().flatMap(([code, node]) => (unknown.has(code) ? [] : [node])));
  return { ...hierarchy, missing: new Set(hierarchy.leafOf.values()).difference(known) };
}
