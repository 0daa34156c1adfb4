import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';
import { range, verdictsIn } from './findings.js';
import { paragraph, table } from './markdown.js';
import { renderPage, renderPart } from './page.js';
import { intervals } from './parts/intervals.js';
import { PAGE, pageText, storedResult, storeResult } from './results.js';

const part = {
  name: 'sums',
  title: 'Sums',
  about: ['What is measured.'],
  inputs: ['3⁵', 'b'],
  decimals: { Ratio: 2 },
  findings: (rows) => `There are ${rows.length} rows.`,
};
const result = {
  date: '2026-01-02',
  machine: '2 × Abacus',
  node: '24.0.0',
  cores: 1,
  busyCores: 1.9,
  seed: 1,
  seconds: 90,
  faults: [],
  rows: [
    { Table: '3⁵', Loss: 1234567, Seconds: 2 },
    { Table: 'τ → 10⁻³', Loss: 'proved', Seconds: 0.26, Ratio: 0.5, k: 'a|b' },
  ],
};
const failed = { ...result, faults: [{ input: 'b', fault: 'a judge found a result unsafe' }] };

function formatted(text, name) {
  const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
  const options = { cwd: ROOT, input: text, encoding: 'utf8' };
  return execFileSync(process.execPath, [biome, 'format', `--stdin-file-path=${name}`], options);
}

test('docs/benchmarks.md is what "npm run bench -- page" writes from the stored results', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(pageText());
});

test('a table has a column for every key of any row', () => {
  expect(table(result.rows, { Seconds: 1, Ratio: 2 }).split('\n')).toEqual([
    '| Table    | Loss      | Seconds | Ratio | k    |',
    '| -------- | --------- | ------- | ----- | ---- |',
    '| 3⁵       | 1,234,567 | 2.0     |       |      |',
    '| τ → 10⁻³ | proved    | 0.3     | 0.50  | a\\|b |',
  ]);
});

test('a paragraph is not broken where a line could start a list, nor inside code or a link', () => {
  const filler = 'x'.repeat(117);
  expect(paragraph(`${filler} 10. Then\n   more`)).toBe(`${filler} 10.\nThen more`);
  expect(paragraph(`${filler} \`a b\` [c\n  d](e.md)`)).toBe(`${filler}\n\`a b\` [c d](e.md)`);
});

test('a part shows its findings, and where and when it was measured', () => {
  const text = renderPart(part, result).replaceAll('\n', ' ');
  expect(text).toContain('There are 2 rows.');
  expect(text).toContain('2026-01-02 with seed 1, on 2 × Abacus and Node 24.0.0. It took 1.5 minutes');
});

test('a part without a stored result says so', () => {
  expect(renderPart(part, undefined)).toBe(
    '### Sums\n\nWhat is measured.\n\nThis part has no stored result. `npm run bench -- sums` measures it.',
  );
});

test('a part that failed shows its faults and its rows, and no findings', () => {
  const text = renderPart(part, failed);
  expect(text).toContain('**This part failed.** On b, a judge found a result unsafe.');
  expect(text).toContain('1,234,567');
  expect(text).not.toContain('There are 2 rows.');
});

test('findings are computed from the rows', () => {
  const row = (Ends, Loss) => ({ Ends, Loss, Judge: 'safe, all judged' });
  const rows = [row('bare', 100), row('padded', 140), row('bare', 10), row('padded', 15)];
  expect(intervals.findings(rows)).toBe('Padding adds 40 to 50% to the loss. Every verdict of the judges is "safe".');
  expect(range([2.1, 1.9])).toBe('2');
});

test('a judge that did not finish is not counted as having found a result safe', () => {
  expect(verdictsIn([{ Judge: 'safe, 2 judged' }, { Judge: 'did not finish' }, { Judge: '' }, {}])).toBe(
    'The judges\' verdict is "safe" in 1 of 2 checks, and 1 did not finish.',
  );
});

test('the formatter leaves a page and a stored result unchanged', () => {
  const page = renderPage([{ title: 'All', parts: [part, { ...part, name: 'other' }] }], (name) =>
    name === 'sums' ? result : failed,
  );
  expect(formatted(page, 'docs/benchmarks.md')).toBe(page);

  const { folder, read } = scratch();
  storeResult('sums', failed, folder);
  expect(formatted(read('sums.json'), 'test/bench/results/sums.json')).toBe(read('sums.json'));
  expect(storedResult('sums', folder)).toEqual(failed);
  expect(storedResult('other', folder)).toBeUndefined();
});
