// What the documentation shows is run as it stands.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { referenceText } from '../../build/reference.js';
import { MOST } from '../../core/data/limits.ts';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const page = (name) => readFileSync(join(ROOT, name), 'utf8');
/** A synopsis has words in capitals, and is no command. */
const commandsIn = (name) =>
  page(name)
    .match(/(?<=^cellward ).*/gm)
    ?.filter((line) => !/\b[A-Z]{3,}\b(?!\()/.test(line)) ?? [];

test.each(PAGES.filter((name) => commandsIn(name).length > 0))('the commands in %s succeed', (name) => {
  const { folder } = scratch();
  cpSync(join(ROOT, 'docs/examples'), folder, { recursive: true });
  if (!commandsIn(name).includes('sample')) cellward(['sample'], { cwd: folder });
  for (const line of commandsIn(name)) {
    const { status, stderr } = cellward(line.replaceAll("'", '').split(' '), { cwd: folder });
    expect(status, `${line}\n${stderr}`).toBe(0);
  }
});

test('no command could fetch a package named cellward from a registry', () => {
  for (const name of PAGES)
    expect(page(name), name).not.toMatch(/(npx|npm (exec|i|install|add)( -\S+)*) cellward(\s|@|`|$)/m);
});

test('the example job runs on the sample', () => {
  const { folder, at } = scratch({ 'example.json': /```json\n(.*?)```/s.exec(page('docs/command-line.md'))[1] });
  cpSync(join(ROOT, 'assets/sample'), folder, { recursive: true });
  expect(cellward(['protect', at('example.json'), '--out', at('out.xlsx')]).status).toBe(0);
});

test('the reference is what "npm run reference" writes', () => {
  const unpadded = (text) => text.replace(/([ -])\1+/g, '$1');
  expect(unpadded(page('docs/reference.md'))).toBe(unpadded(referenceText()));
});

test('every limit is stated', () => {
  for (const limit of Object.values(MOST)) expect(page('docs/files.md')).toContain(` ${limit.toLocaleString('en')} `);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-');
  const broken = PAGES.flatMap((name) =>
    [...page(name).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, part]) => {
      const target = file ? join(dirname(name), file) : name;
      const isThere =
        existsSync(join(ROOT, target)) &&
        (!part ||
          page(target)
            .match(/(?<=^#+ ).*/gm)
            .map(anchor)
            .includes(part));
      return isThere ? [] : [`${name}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
