import { existsSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { crowd } from '../support/tables.js';

const DATA = ['a,v,ok', 'p,900,no', 'w,800,yes', ...crowd('q,410,no', 'r,730,no')].join('\n');
const TABLE = ['data.csv', '--by', 'a', '--value', 'v', '--rule', 'P(15)', '--waiver', 'ok=yes'];

function inFolder() {
  const files = scratch({ 'data.csv': DATA });
  return { ...files, run: (command, ...args) => cellward([command, ...TABLE, ...args], { cwd: files.folder }) };
}

test('a presented file passes the audit under the same flags, and only under those', () => {
  const { run, read } = inFolder();
  const figures = ['--unit', '1000', '--decimals', '1', '--hidden-mark', 'c', '--out-decimal-mark', ','];
  expect(run('protect', '--out', 'out.csv', '--out-separator', 'tab', ...figures).status).toBe(0);
  expect(read('out.csv')).toBe('a\tvalue\nTotal\t7,4\np\tc\nq\tc\nr\t3,7\nw\t0,8\n');
  expect(run('audit', 'out.csv', ...figures).status).toBe(0);
  expect(run('audit', 'out.csv', '--hidden-mark', 'c')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the unit and the decimals'),
  });
});

test('a rounding can be audited in hundreds, and an adjustment cannot', () => {
  const { run } = inFolder();
  const audited = (...flags) => {
    expect(run('protect', '--out', 'out.csv', '--unit', '100', ...flags).status).toBe(0);
    return run('audit', 'out.csv', '--unit', '100', ...flags);
  };
  expect(audited('--method', 'round', '--base', '500').status).toBe(0);
  expect(audited('--method', 'cta')).toMatchObject({ status: 2, stderr: expect.stringContaining('all their digits') });
});

test('one run writes the public SDMX file, and two confidential files that only their owner reads', () => {
  const { run, read, at } = inFolder();
  const sdmx = ['--layout', 'sdmx', '--dataflow', 'XX:SBS(1.0)', '--sdmx-column', 'a=GEO'];
  const { status, stderr } = run(
    'protect',
    '--out',
    'out.csv',
    ...sdmx,
    '--transmission',
    't.csv',
    '--apriori-out',
    'a.hst',
  );
  expect([status, stderr.match(/is confidential/g).length]).toEqual([0, 2]);
  expect(read('out.csv')).toContain('dataflow,XX:SBS(1.0),I,p,,Q,C\ndataflow,XX:SBS(1.0),I,q,,Q,C\n');
  expect(read('t.csv')).toContain('I,p,900,A,M\ndataflow,XX:SBS(1.0),I,q,2050,A,D\n');
  expect(read('a.hst')).toBe('"p";u\n"p";pl;135;135\n"q";ml\n');
  if (process.platform !== 'win32')
    for (const name of ['t.csv', 'a.hst']) expect(statSync(at(name)).mode & 0o077).toBe(0);
});

test.each([
  [['--unit', '250'], '--unit: use 1, 10, 100'],
  [['--out-decimal-mark', ',', '--out-separator', ','], '--out-separator: with a decimal comma'],
  [['--sdmx-column', 'a=1st'], '--sdmx-column: use a letter'],
  [['--layout', 'sdmx'], 'End its name in .csv'],
  [['--waiver', 'ok'], 'give the column\'s name, "=" and its codes'],
  [['--method', 'round', '--transmission', 't.csv'], 'this method hides none'],
  [['--apriori-out', 'data.csv'], 'already uses that file'],
])('%j is refused, and nothing is written', (flags, fault) => {
  const { run, at } = inFolder();
  expect(run('protect', '--out', 'out.px', ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(fault),
  });
  expect(existsSync(at('out.px'))).toBe(false);
});
