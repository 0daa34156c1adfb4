import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

/** The package's own folder, whether this runs from the source or from `dist/`. */
const ROOT = join(import.meta.dirname, extname(import.meta.url) === '.ts' ? '../..' : '../../..');

export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}
