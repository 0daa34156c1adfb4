import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { RECORDS } from '../support/publication.js';

const TABLES = [
  'data.csv',
  '--by',
  'a,b',
  '--by',
  'exports',
  '--value',
  'sales,pay',
  '--with-count',
  '--rule',
  'P(15)',
];

function inFolder() {
  const files = scratch({ 'data.csv': RECORDS });
  return { ...files, run: (command, ...flags) => cellward([command, ...TABLES, ...flags], { cwd: files.folder }) };
}

test('one command writes several forms, with derived figures, and the audit reads them back', () => {
  const { run, read } = inFolder();
  const flags = [
    ...['--mean', 'average=sales', '--share', 'pay/exports', '--percentage', 'pay/sales'],
    ...['--measure-decimals', 'average=0', '--measure-unit', 'pay=100', '--measure-label', 'pay=Löhne'],
    ...['--dimension-label', 'b=Gebiet', '--table-title', 'b,a=Erste = 1'],
  ];
  expect(run('protect', ...flags, '--out', 'out.csv', '--out', 'out.html').stderr).toMatch(
    /Wrote out.csv.\s+Wrote out.html/,
  );
  // The 24 records of exporters have sales of 9,630 and a pay of 2,250.
  expect(read('out.csv').match(/(?<=^Total,Total,yes,).*/gm)).toEqual([
    ...['sales,9630', 'pay,23', 'count,24'],
    ...['average,401', 'pay_share_exports,25.3', 'pay_per_sales,23.88'],
  ]);
  expect(read('out.html')).toMatch(/<h2>Erste = 1<.*>Gebiet<.*>Löhne<br>/s);
  expect(run('audit', 'out.html', ...flags, '--ranges', 'failing').status).toBe(0);
});

test('a preview is written in place of a release, under a name that says what it is', () => {
  const { run, at } = inFolder();
  expect(run('protect', '--preview', 'confidential.csv').stderr).toContain('It is confidential, and is not a release');
  expect(run('audit', 'confidential.csv', '--ranges', 'failing')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('is a preview'),
  });
  expect(run('protect', '--preview', 'confidential.xlsx', '--out', 'out.csv').status).toBe(2);
  expect(existsSync(at('out.csv'))).toBe(false);
});

test.each([
  [[], "required option '--out <file>'"],
  [['--preview', 'draft.csv'], 'Put "CONFIDENTIAL" in it'],
  [['--preview', 'confidential.csv', '--layout', 'sdmx'], 'A preview is a workbook, a page or a plain CSV'],
  [['--out', 'out.csv', '--ratio', 'pay'], '--ratio: name the measure that divides'],
  [['--out', 'out.csv', '--share', 'pay'], '--share: a share, and only a share'],
  [['--out', 'out.csv', '--measure-unit', 'pay=5'], '--measure-unit: use 1, 10, 100'],
])('%j is refused', (flags, fault) => {
  const { status, stderr } = inFolder().run('protect', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(fault)]);
});
