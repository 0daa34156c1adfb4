import { errorAt, inputError } from '../../data/errors.ts';
import { message } from '../../messages/message.ts';
import type { Files } from '../files.ts';
import { cleanField, readLines } from '../text.ts';

/** A code list: `code,label` lines. The label may itself hold commas. */
export async function readCodeList(files: Files, name: string): Promise<Map<string, string>> {
  const labels = new Map<string, string>();
  await readLines(files, name, (text, line) => {
    const match = /^(\s*"[^"]*" *|[^,;\t]*)[,;\t](.*)$/s.exec(text);
    if (!match) throw errorAt(name, line, message('cdl.malformed-line'));
    labels.set(cleanField(match[1]), cleanField(match[2]).replaceAll('""', '"'));
  });
  if (labels.size === 0) throw inputError('cdl.empty', { file: name });
  return labels;
}
