import { errorAt, InputError } from '../../data/errors.ts';
import type { Files } from '../files.ts';
import { cleanField, readLines } from '../text.ts';

/** A code list: `code,label` lines. The label may hold commas of its own. */
export async function readCodeList(files: Files, name: string): Promise<Map<string, string>> {
  const labels = new Map<string, string>();
  await readLines(files, name, (text, line) => {
    const match = /^(\s*"[^"]*" *|[^,;\t]*)[,;\t](.*)$/s.exec(text);
    if (!match)
      throw errorAt(name, line, 'a code list has a code, a comma and a label on each line. Correct this one.');
    labels.set(cleanField(match[1]), cleanField(match[2]).replaceAll('""', '"'));
  });
  if (labels.size === 0) throw new InputError(`${name} lists no labels. Check that this is the right file.`);
  return labels;
}
