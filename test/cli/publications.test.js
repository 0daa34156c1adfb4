// Several measures, filters, corrections and periods, as the command line takes and reports them.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';

/** In A, one firm has nearly all of the other costs. Its costs and its wages are safe by themselves. */
const FIRMS = [
  ['A', 600, 900],
  ['A', 600, 12],
  ['A', 600, 8],
  ...[0, 1, 2].flatMap((i) => [
    ['B', 200 + i, 260],
    ['C', 450, 400 + i],
    ['D', 700 + 9 * i, 650],
  ]),
];
const dataOf = (firms, other = 'other') =>
  [`firm,row,costs,wages,${other}`, ...firms.map(([row, a, b], i) => [`f${i}`, row, a + b, a, b])].join('\n');

function inFolder(more) {
  const files = scratch({ 'data.csv': dataOf(FIRMS), ...more });
  const run = (command, ...args) =>
    cellward([command, 'data.csv', '--by', 'row', '--rule', 'P(15)', ...args], { cwd: files.folder });
  const hiddenIn = (name) => files.read(name).match(/^.*(?=,x$)/gm);
  return { ...files, run, hiddenIn };
}

test('measures that an identity ties are proved together, and each has its line', () => {
  const { run, hiddenIn } = inFolder();
  const { status, stderr } = run('protect', '--value', 'costs,wages', '--value', 'other', '--out', 'out.csv');
  expect(status).toBe(0);
  expect(hiddenIn('out.csv')).toEqual(['A,costs', 'A,wages', 'A,other', 'B,costs', 'B,wages', 'B,other']);
  expect(stderr).toContain('costs = wages + other');
  expect(stderr).toContain('  other: 1 sensitive, 1 secondary\n');
  // The loss of the other costs is the one hidden value of B.
  expect(stderr).not.toMatch(/loss \d|780/);
});

test("the audit fails each measure's own pattern, once they stand side by side", () => {
  const shown = {
    Total: [10733, 5880, 4853],
    A: [2720, 1800, 'x'],
    B: [1383, 603, 'x'],
    C: [2553, 1350, 1203],
    D: [4077, 2127, 1950],
  };
  const rows = Object.entries(shown).flatMap(([row, figures]) =>
    ['costs', 'wages', 'other'].map((measure, i) => [row, measure, figures[i]]),
  );
  const { run } = inFolder({ 'apart.csv': ['row,measure,value', ...rows].join('\n') });
  expect(run('audit', 'apart.csv', '--value', 'costs,wages,other')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('row=A, measure=other: can be worked out exactly'),
  });
});

test("a column's name may hold a comma, and the lists of --where add up", () => {
  const { run, read } = inFolder({ 'data.csv': dataOf(FIRMS, '"other, net"') });
  const where = ['--where', 'row=B', '--where', 'row=C'];
  expect(run('tabulate', '--value', 'other, net', '--with-count', ...where, '--out', 'true.csv').status).toBe(0);
  expect(read('true.csv')).toContain('Total,"other, net",1983,6,safe');
  expect(read('true.csv')).toContain('Total,count,6,6,safe');
});

test('a correction respects what is out, where a fresh run would give the hidden cell away', () => {
  const corrected = dataOf(FIRMS.with(3, ['B', 200, 1200]).with(6, ['B', 201, 1100]).with(9, ['B', 202, 1000]));
  const { run, hiddenIn } = inFolder({ 'corrected.csv': corrected });
  const protect = (out, ...flags) => run('protect', '--value', 'other', '--out', out, ...flags).status;
  expect(protect('first.csv')).toBe(0);
  expect(hiddenIn('first.csv')).toEqual(['A', 'B']);
  expect(protect('fresh.csv', '--data', 'corrected.csv')).toBe(0);
  // This shows B, and the first file shows C, so its total gives A.
  expect(hiddenIn('fresh.csv')).toEqual(['A', 'C']);
  expect(protect('second.csv', '--data', 'corrected.csv', '--corrects', 'first.csv')).toBe(0);
  expect(hiddenIn('second.csv')).toEqual(['A', 'B']);
});

test("the next period keeps last period's pattern, and says how many cells changed", () => {
  const { run, hiddenIn, read } = inFolder({ 'last.csv': 'row,value\nTotal,4800\nA,x\nB,770\nC,x\nE,30' });
  const flags = ['--value', 'other', '--previous', 'last.csv'];
  const { stderr } = run('protect', ...flags, '--out', 'out.csv', '--report', 'report.json');
  expect(hiddenIn('out.csv')).toEqual(['A', 'C']);
  expect(stderr).toContain('0 of 4 cells changed status');
  expect(JSON.parse(read('report.json'))).toMatchObject({ loss: 1203, previous: { new: 1, vanished: 1 } });
  expect(run('protect', ...flags, '--out', 'last.csv').status).toBe(2);
});

test.each([
  [['--value', 'costs,,wages'], '--value has an empty name'],
  [['--value', 'costs', '--previous-within', '5'], 'Name its CSV file with --previous'],
  [['--value', 'costs', '--previous', 'a.csv', '--previous-within', 'ten'], 'give a percentage above 0'],
  [['--value', 'costs', '--corrects', 'a.csv'], 'the corrected file as --data'],
])('%j is refused', (flags, fault) => {
  const { run, at } = inFolder();
  expect(run('protect', ...flags, '--out', 'out.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(fault),
  });
  expect(existsSync(at('out.csv'))).toBe(false);
});
