// Plain JavaScript, so that any Node can run it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const manifest = createRequire(import.meta.url)('../package.json');
export const NEEDED = manifest.engines.node.replace('>=', '');
/** The tests run the TypeScript source as it is, which takes a later Node than the compiled product does. */
export const NEEDED_FOR_SOURCE = /\d+/.exec(manifest.optionalDependencies.node)[0];
/** Where a clone gets conda-forge's build, if micromamba is there to fetch it. */
export const CONDA_FOLDER = fileURLToPath(new URL('../node_modules/.conda-node', import.meta.url));
const PROGRAM = process.platform === 'win32' ? 'node.exe' : 'node';

export const isSuitable = (version, needed = NEEDED) =>
  version.replace(/^v/, '').localeCompare(needed, 'en', { numeric: true }) >= 0;

function packagedNode() {
  try {
    return [join(dirname(createRequire(import.meta.url).resolve('node/package.json')), 'bin')];
  } catch {
    return [];
  }
}

/** A Node that is new enough: conda-forge's, one on the PATH or, last, the copy in the npm package `node`. */
export function findNode() {
  const onPath = (process.env.PATH || '').split(delimiter).filter((folder) => isAbsolute(folder));
  return [join(CONDA_FOLDER, 'bin'), ...onPath, ...packagedNode()]
    .map((folder) => join(folder, PROGRAM))
    .filter((path) => existsSync(path))
    .find((path) => isSuitable(spawnSync(path, ['--version'], { encoding: 'utf8' }).stdout || ''));
}
