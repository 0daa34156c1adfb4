import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { hasWine, windowsNode } from '../windows/wine.js';

export const BIN = join(import.meta.dirname, '../../cli/cellward.js');

const isUnderWine = hasWine && process.env.CELLWARD_UNDER_WINE === '1';

/** Windows has none: there, a file takes its folder's permissions. */
export const hasFileModes = process.platform !== 'win32' && !isUnderWine;

/** Runs the built command line with no standard input. */
export function cellward(args, options = {}) {
  const { status, stdout, stderr } = isUnderWine
    ? windowsNode([BIN, ...args], options)
    : spawnSync(process.execPath, [BIN, ...args], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'pipe'],
        maxBuffer: 1 << 28,
        ...options,
      });
  return { status, stdout, stderr };
}
