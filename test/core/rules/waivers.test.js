import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { explainFailure } from '../../../core/formats/report/rule-words.ts';
import { exposuresOf } from '../../../core/rules/exposures.ts';
import { checkBatchCanSay } from '../../../core/service/batch/export.ts';
import { auditPattern, publishedLines } from '../../../core/service/index.ts';
import { Status } from '../../../core/table/problem.ts';
import { contributionsTo } from '../../../core/table/table.ts';
import { faultsIn, rowsOf } from '../../support/outsider.js';
import { byCell, crowd, hiding, jjTable, protect, tableOf } from '../../support/tables.js';

const waiver = { column: 'consent', codes: ['yes'] };

/** One cell beside a large safe one. An amount that ends in "w" has a waiver. */
const oneCell = (amounts, options) =>
  tableOf(
    [
      'a,v,consent',
      ...amounts.split(' ').map((amount) => `c,${Number.parseInt(amount, 10)},${amount.endsWith('w') ? 'yes' : 'no'}`),
      ...crowd('other,1000,no'),
    ].join('\n'),
    { value: 'v', waiver, ...options },
  );

const levelOf = ({ table }, name = 'c') =>
  byCell(table, table.problem.status)[name] === Status.sensitive
    ? byCell(table, table.problem.upperLevel)[name]
    : 'safe';

test.each([
  ['P(15)', '100 40 5 3', 7],
  ['P(15)', '100w 40 5 3', 'safe'],
  ['P(15)', '100 40w 5 3', 7],
  ['P(15)', '100w 40 5', 1],
  ['P(15)', '100w 80w 40', 'safe'],
  ['P(15)', '100w 4w 40', 2],
  ['P(15)', '100w 40w', 'safe'],
  ['P(15,2)', '100w 80w 40 1', 5],
  ['NK(1,80)', '100 4 1', 20],
  ['NK(1,80)', '100w 4 1', 'safe'],
  ['NK(2,80)', '100w 60w 20', 'safe'],
  ['NK(2,80)', '100w 20 10', 20],
  ['FREQ(3,10)', '100w 40', 14],
  ['FREQ(3,10)', '100w 40w', 'safe'],
  ['ZERO(5)', '0w', 'safe'],
])('under %s, a cell of %s has the level %s', async (rules, amounts, level) => {
  expect(levelOf(await oneCell(amounts, { rules }))).toBe(level);
});

test('a request for protection outranks a waiver', async () => {
  const request = { column: 'consent', codes: ['yes'] };
  expect(levelOf(await oneCell('100w', { rules: 'REQ(70,70,0,20)', request }))).toBe(20);
});

test('a contributor waives in a cell only if all their records there do', async () => {
  const records = ['a,firm,v,consent', 'c,F,100,yes', 'd,F,5,no', 'd,G,1,no', 'd,H,1,no', 'd,I,1,no'].join('\n');
  const built = await tableOf(records, { value: 'v', contributor: 'firm', rules: 'P(15)', waiver });
  expect(['c', 'd', 'Total'].map((name) => levelOf(built, name))).toEqual(['safe', 'safe', 13.75]);
  expect(built.table.notes.join()).toContain('only some of their records: 1');
});

test('the inspector explains the level by the largest contributor without a waiver', async () => {
  const { table, job } = await oneCell('100w 40 5', { rules: 'P(15)' });
  const cell = contributionsTo(table.problem, table.contributions, Object.keys(byCell(table)).indexOf('c'));
  expect(explainFailure(job.rules[0], cell, 0).arithmetic).toBe(
    'Apart from the largest without a waiver and the largest other, the rest give 5. That is less than 15% of 40, which is 6.',
  );
});

describe('a contributor with a waiver is still an intruder', () => {
  const rows = ['a,v,consent', 'big,1000,yes', 'small,100,no', ...crowd('many,30,no', 'more,900,no')].join('\n');
  const building = () => tableOf(rows, { value: 'v', rules: 'P(15)', waiver });

  test('hiding only their cell beside a sensitive one fails the audit', async () => {
    const { table, job } = await building();
    expect(levelOf({ table }, 'big')).toBe('safe');
    const report = await auditPattern(table, job, hiding(table, ['big', 'small']));
    expect(report).toMatchObject({ safe: false, exposedToInsider: 1, exposedUnions: 1 });
  });

  test('the levels are excused against the target, and not against the larger contributor', async () => {
    const { table } = await oneCell('100w 40', { rules: 'P(15)' });
    expect(byCell(table, exposuresOf(table, 'full').dominant).c).toBe(1);
  });

  test('of two equal targets, neither is excused', async () => {
    const { table } = await oneCell('100w 40 40', { rules: 'FREQ(4,10)' });
    expect(byCell(table, exposuresOf(table, 'full').dominant).c).toBe(-1);
  });
});

test('a code that no record has protects everyone, and says so', async () => {
  const built = await oneCell('100w 40', { rules: 'P(15)', waiver: { column: 'consent', codes: ['Yes'] } });
  expect(levelOf(built)).toBe(15);
  expect(built.table.notes.join()).toContain('No record has the waiver code "Yes"');
});

test('inputs without records, and batch files, take no waivers', async () => {
  await expect(tableOf('a,n,consent\nc,1,yes', { count: 'n', waiver })).rejects.toThrow('has no waiver column');
  await expect(jjTable('0\n1\n0 5 5 u 0 9 1 1 0\n0\n', { waiver })).rejects.toThrow('JJ');
  const { job } = await oneCell('1', { rules: 'P(15)' });
  expect(() => checkBatchCanSay(job)).toThrow('cannot describe waivers');
});

const surveys = fc
  .array(
    fc.record({
      region: fc.constantFrom('r1', 'r2', 'r3'),
      trade: fc.constantFrom('a', 'a', 'b', 'b', 'c'),
      v: fc.oneof({ weight: 3, arbitrary: fc.integer({ min: 11, max: 99 }) }, fc.integer({ min: 300, max: 999 })),
      consent: fc.constantFrom('no', 'no', 'yes'),
    }),
    { minLength: 12, maxLength: 30, size: 'max' },
  )
  .map((records) => records.map((record, i) => ({ firm: `f${i}`, ...record })));

test.each([
  ['one record a firm', (records) => records, {}],
  [
    'two records a firm',
    (records) => records.flatMap((record) => [5, record.v - 5].map((v) => ({ ...record, v }))),
    { contributor: 'firm' },
  ],
  ['linked tables', (records) => records, { linked: [['region'], ['trade']] }],
])('from %s, no outsider or insider narrows anyone without a waiver', async (_, rowsFrom, options) => {
  const columns = ['region', 'trade'];
  let released = 0;
  await fc.assert(
    fc.asyncProperty(surveys, async (records) => {
      const rows = rowsFrom(records);
      const text = [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');
      const { release } = await protect(
        tableOf(text, { by: columns, value: 'v', rules: 'P(20)', waiver, coincidence: columns, ...options }),
      );
      if (!release) return;
      released++;
      const published = rowsOf([...publishedLines(release)].join(''));
      expect(faultsIn(published, records, { columns, isCounts: false, insiders: true })).toEqual([]);
    }),
    { numRuns: 15 },
  );
  expect(released).toBeGreaterThan(10);
});
