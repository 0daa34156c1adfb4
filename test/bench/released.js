// The released commit, which is run beside today's program so that a ratio of times does not depend on the machine.
import { execFileSync, spawnSync } from 'node:child_process';
import { realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/reference.js';
import { cachedFolder } from './cache.js';
import { fixed } from './markdown.js';
import { measured } from './timing.js';

export const RELEASED_COMMIT = '3f2ea20';

/** The released commit's names for the guards that it has. */
export const RELEASED_GUARDS = { intervals: 'intervals', singletons: 'full' };

export const TIME_RATIO = 'Time ratio';
export const NOT_COMPARED = { 'Released loss': '', [TIME_RATIO]: '' };

/** Why this commit cannot be taken from this checkout, or undefined if it can. */
export function whyUnavailable(commit, checkout = ROOT) {
  for (const tool of ['git', 'tar'])
    if (spawnSync(tool, ['--version']).error) return `The program ${tool} is not on the PATH. Install it.`;
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: checkout }).status !== 0)
    return `This checkout does not have the commit ${commit}. Use a full clone, or run "git fetch --unshallow".`;
  return undefined;
}

/** Compiles the commit's command line against the checkout's packages. */
function build(folder) {
  execFileSync('git', ['archive', '--output', join(folder, 'source.tar'), RELEASED_COMMIT], { cwd: ROOT });
  execFileSync('tar', ['-xf', 'source.tar'], { cwd: folder });
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(folder, 'node_modules'), 'junction');
  // Its types are not checked, because the packages' typings may have changed since.
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { cwd: folder });
  return folder;
}

/**
 * Runs the released commit with `args`, and gives the columns that set today's `run` against it. It leaves the file
 * `out` as it is. If it is stopped after `mostSeconds`, the ratio is only an upper limit.
 */
export function againstReleased(run, args, out, mostSeconds) {
  const obstacle = whyUnavailable(RELEASED_COMMIT);
  if (obstacle) {
    console.error(`This row is not compared with the released commit. ${obstacle}`);
    return NOT_COMPARED;
  }
  const program = join(cachedFolder('released', build), 'cli/cellward.js');
  const released = measured(args, `${out}.released.csv`, { program, mostSeconds });
  if (!released) return { ...NOT_COMPARED, [TIME_RATIO]: `under ${fixed(run.seconds / mostSeconds, 2)}` };
  return { 'Released loss': released.report?.loss, [TIME_RATIO]: run.seconds / released.seconds };
}
