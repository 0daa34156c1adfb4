import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

/** The package's own folder, whether this runs from the source or from `dist/`. */
const ROOT = join(import.meta.dirname, extname(import.meta.url) === '.ts' ? '../..' : '../../..');

export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

// Read once, with the code: the folder may be replaced or out of reach by the time a file is written.
const { version, engines } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
  engines?: { node: string };
};

/** The manifest alone states it. That of an installed application may not, for it brings its own Node. */
export const oldestNode = (): string => engines?.node.replace('>=', '') ?? '0';

export function packageVersion(): string {
  return version;
}
