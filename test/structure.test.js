// The rules of docs/architecture.md that the import checker cannot see.
import { globSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { SECTIONS } from '../core/messages/english/index.ts';
import { METHODS_FOR_RECORDS } from '../core/methods/records/index.ts';
import { TABLE_METHODS } from '../core/methods/tables/index.ts';

const ROOT = join(import.meta.dirname, '..');
const SOURCES = globSync('{core,cli,electron,renderer}/**/*.{ts,tsx}', { cwd: ROOT }).map((path) => ({
  path: path.replaceAll(sep, '/'),
  text: readFileSync(join(ROOT, path), 'utf8'),
}));
const CODES = Object.values(SECTIONS).flatMap(Object.keys);

const pathsMatching = (pattern, sources = SOURCES) =>
  sources.filter(({ text }) => pattern.test(text)).map(({ path }) => path);

test("only the entries, the claims' types and the translation from τ-Argus name a method", () => {
  const names = [...TABLE_METHODS, ...METHODS_FOR_RECORDS].map(({ name }) => name);
  const outside = SOURCES.filter(({ path }) => !path.startsWith('core/methods/'));
  expect(pathsMatching(new RegExp(`'(${names.join('|')})'`), outside).sort()).toEqual([
    'core/rules/claim.ts',
    'core/service/batch/argus-methods.ts',
  ]);
});

test('no error is made from bare text', () => {
  expect(pathsMatching(/new InputError\(\s*['"`]/)).toEqual([]);
});

test('no two sections of the catalogue have one code', () => {
  expect(CODES.filter((code, place) => CODES.indexOf(code) !== place)).toEqual([]);
});

test('every message of the catalogue is used', () => {
  const used = SOURCES.filter(({ path }) => !path.startsWith('core/messages/english/'))
    .map(({ text }) => text)
    .join('\n');
  expect(CODES.filter((code) => !used.includes(`'${code}'`) && !used.includes(`"${code}"`))).toEqual([]);
});
