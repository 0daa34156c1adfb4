import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

/** The package's root folder, whether this runs from the source or from `dist/`. */
const ROOT = join(import.meta.dirname, extname(import.meta.url) === '.ts' ? '../..' : '../../..');

export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

// The manifest is read once, when the code is loaded: the folder may be replaced or out of reach by the time a file is written.
const { version, engines } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
  engines?: { node: string };
};

/** The oldest Node that runs Cellward. An installed application includes Node, so its manifest may state none. */
export const oldestNode = (): string => engines?.node.replace('>=', '') ?? '0';

export function packageVersion(): string {
  return version;
}
