// Reads a τ-Argus batch file. Each command is parsed by itself: core/service/batch checks that they fit together.

import { errorAt, InputError } from '../../../data/errors.ts';
import { message } from '../../../messages/message.ts';
import type { Files } from '../../files.ts';
import { keywordIn, linesOf } from '../syntax.ts';
import type { Command } from './commands.ts';
import { parseCommand } from './parse.ts';

/** These are ignored: they choose a solver, steer the runs that τ-Argus starts internally, or do nothing. */
const IGNORED_COMMANDS = ['SOLVER', 'COMMENT', 'COVER', 'ANCO', 'JJ'];

/** Reads the commands up to the end of the file, or up to <GOINTERACTIVE>. */
export async function readBatch(
  files: Files,
  name: string,
): Promise<{ commands: (Command & { readonly line: number })[]; goesInteractive: boolean }> {
  const commands = [];
  for (const { text, line } of await linesOf(files, name)) {
    const found = keywordIn(text);
    if (found?.keyword === 'GOINTERACTIVE') return { commands, goesInteractive: true };
    if (!found) throw errorAt(name, line, message('arb.no-command'));
    if (IGNORED_COMMANDS.includes(found.keyword)) continue;
    try {
      commands.push({ ...parseCommand(found.keyword, found.rest), line });
    } catch (error) {
      throw error instanceof InputError ? errorAt(name, line, error.fault) : error;
    }
  }
  return { commands, goesInteractive: false };
}
