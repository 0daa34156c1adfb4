// The stored result of each part, and the page that is rendered from them.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { renderPage } from './page.js';
import { SECTIONS } from './parts/index.js';

const RESULTS = join(import.meta.dirname, 'results');
export const PAGE = join(import.meta.dirname, '../../docs/benchmarks.md');

/** A part in another process may read the file at any moment, so it is replaced in one step. */
function replaceFile(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

export function storeResult(name, result, folder = RESULTS) {
  replaceFile(join(folder, `${name}.json`), `${JSON.stringify(result, undefined, 2)}\n`);
}

export function storedResult(name, folder = RESULTS) {
  const path = join(folder, `${name}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

export const pageText = () => renderPage(SECTIONS, (name) => storedResult(name));

export function writePage() {
  // If another process stores a result meanwhile, this one may overwrite its newer page, and must then write again.
  for (let written; written !== pageText(); ) {
    written = pageText();
    replaceFile(PAGE, written);
  }
}
