// What the documentation shows is run as it stands.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';

const ROOT = join(import.meta.dirname, '../..');
const page = (name) => readFileSync(join(ROOT, name), 'utf8');

test("the README's commands succeed", () => {
  const { folder, at } = scratch();
  cpSync(join(ROOT, 'assets'), at('assets'), { recursive: true });
  const commands = page('README.md').match(/(?<=^npx cellward ).*/gm);
  expect(commands.map((line) => cellward(line.replaceAll("'", '').split(' '), { cwd: folder }).status)).toEqual([0, 0]);
});

test('the example job runs on the sample', () => {
  const { folder, at } = scratch({ 'example.json': /```json\n(.*?)```/s.exec(page('docs/command-line.md'))[1] });
  cpSync(join(ROOT, 'assets/sample'), folder, { recursive: true });
  expect(cellward(['protect', at('example.json'), '--out', at('out.xlsx')]).status).toBe(0);
});
