// Reads a model in the MPS format, free or in fixed columns, with ranges, integer variables and a diagonal quadratic
// objective.

import { InputError } from '../../data/errors.ts';
import type { Files } from '../files.ts';
import { readLines } from '../text.ts';
import { modelOf, type NamedModel } from './mps/contents.ts';
import { MpsParser } from './mps/parser.ts';

/**
 * Fixed columns allow blank names and names with spaces, so a file that fails in free format is read again in fixed.
 * If both fail, the error comes from the attempt that got further.
 */
export async function readMps(files: Files, name: string): Promise<NamedModel> {
  const failures: { error: InputError; line: number }[] = [];
  for (const isFixed of [false, true]) {
    const parser = new MpsParser(name, isFixed);
    try {
      await readLines(files, name, (text, line) => parser.take(text, line));
      return modelOf(parser.finish(), name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ error, line: parser.line });
    }
  }
  const [free, fixed] = failures;
  throw (fixed.line > free.line ? fixed : free).error;
}
