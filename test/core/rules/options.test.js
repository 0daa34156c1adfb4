// Weights, holdings, shadows, requests, missing codes and costs.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditPattern } from '../../../core/service/index.ts';
import { findingsIn } from '../../../core/service/tables/building/build.ts';
import { byCell, hiding, protect, tableOf } from '../../support/tables.js';

/** One cell of these records (firm, v, w, other), beside a large and safe one. */
const beside = (records, options) =>
  tableOf(
    [
      'a,firm,v,w,other',
      ...records.map((record) => `cell,${record}`),
      ...Array.from({ length: 60 }, (_, i) => `rest,r${i},9000,1,9000`),
    ].join('\n'),
    { value: 'v', ...options },
  );

test.each([
  [
    'weights: T(2) takes 1.5 of the 100 and 0.5 of the 40',
    ['f,100,1.5,0', 'g,40,3,0'],
    { weight: 'w', rules: 'NK(2,50)' },
    70,
  ],
  [
    'a frequency rule sums the weights',
    [...'fghij'].map((firm) => `${firm},10,2.2,0`),
    { weight: 'w', rules: 'FREQ(10,30)' },
    'safe',
  ],
  [
    'or counts the records, if asked',
    [...'fghij'].map((firm) => `${firm},10,2.2,0`),
    { weight: 'w', rules: 'FREQ(10,30):unweighted' },
    33,
  ],
  [
    'a holding is added up wherever its records are',
    ['f,50,1,0', 'g,10,1,0', 'f,40,1,0'],
    { contributor: 'firm', rules: 'NK(1,75)' },
    20,
  ],
  [
    'a record rule beside it still sees records',
    ['f,50,1,0', 'g,10,1,0', 'f,40,1,0'],
    { contributor: 'firm', rules: 'NK(1,75):record' },
    'safe',
  ],
  [
    'a weighted holding of 60 + 2 × 30 is 4/3 of one of 90',
    ['f,60,1,0', 'f,30,2,0', 'g,5,2,0', 'h,20,1,0'],
    { contributor: 'firm', weight: 'w', rules: 'NK(1,50)' },
    30,
  ],
  [
    'a shadow decides, and its share sets the level',
    ['f,10,1,90', 'g,10,1,10'],
    { shadow: 'other', rules: 'NK(1,75)' },
    4,
  ],
  [
    'a shadow that is even clears a dominated cell',
    ['f,90,1,5', 'g,10,1,5'],
    { shadow: 'other', rules: 'NK(1,75)' },
    'safe',
  ],
  [
    'a request by the second code',
    ['f,60,1,no', 'g,40,1,B'],
    { request: { column: 'other', codes: ['A', 'B'] }, rules: 'REQ(50,30,0,10)' },
    10,
  ],
  [
    'a request below its share',
    ['f,60,1,no', 'g,40,1,A'],
    { request: { column: 'other', codes: ['A', 'B'] }, rules: 'REQ(50,30,0,10)' },
    'safe',
  ],
  [
    'a request among too few',
    ['f,60,1,no', 'g,40,1,A'],
    { request: { column: 'other', codes: ['A'] }, rules: 'REQ(50,30,3,10)' },
    10,
  ],
  [
    'a missing code, where that is safe',
    ['f,100,1,0'],
    { missingIsSafe: true, variables: [{ name: 'a', missing: ['cell'] }], rules: 'P(10)' },
    'safe',
  ],
  ['a manual range', ['f,100,1,0'], { manualRange: 35, overrides: [{ cell: ['cell'], status: 'sensitive' }] }, 35],
  ['negative amounts, by their size', ['f,-10,1,0', 'g,-10,1,0', 'h,-10,1,0'], { rules: 'P(10)' }, 'safe'],
  [
    "negative amounts, in τ-Argus's way",
    ['f,-10,1,0', 'g,-10,1,0', 'h,-10,1,0'],
    { rules: 'P(10)', conventions: 'tau-argus' },
    51,
  ],
])('%s', async (_, records, options, expected) => {
  const { table } = await beside(records, options);
  const cell = Object.keys(byCell(table)).indexOf('cell');
  const found =
    table.problem.status[cell] === 1 ? table.problem.upperLevel[cell] / 10 ** table.problem.decimals : 'safe';
  expect(found).toEqual(expected === 'safe' ? expected : expect.closeTo(expected, 9));
});

test('a weight of 2 is two copies of the record, for every rule and every total', async () => {
  const record = fc.tuple(
    fc.constantFrom('x', 'y'),
    fc.constantFrom('p', 'q'),
    fc.constantFrom(1, 7, 30, 200),
    fc.integer({ min: 1, max: 3 }),
  );
  await fc.assert(
    fc.property(
      fc.array(record, { minLength: 1, maxLength: 14 }),
      fc.constantFrom('P(25)', 'NK(1,85)', 'NK(3,80)', 'FREQ(4,30)'),
      async (records, rules) => {
        // A column of ones makes counts, and weights that are all 2 then tell a reader that every count is even.
        fc.pre(records.some(([, , v, w]) => v > 1 || w === 1));
        const table = async (rows, weight) =>
          (await tableOf(`a,b,v,w\n${rows.join('\n')}`, { by: ['a', 'b'], value: 'v', weight, rules })).table.problem;
        expect(await table(records, 'w')).toEqual(
          await table(records.flatMap((record) => Array(record[3]).fill(record))),
        );
      },
    ),
  );
});

test('weighted totals keep every decimal, and so add up', async () => {
  const { table } = await tableOf('a,v,w\nx,1.25,1.25\ny,1.25,1.25\nz,1.25,1.25', { value: 'v', weight: 'w' });
  expect([table.problem.decimals, byCell(table)]).toEqual([4, { Total: 46875, x: 15625, y: 15625, z: 15625 }]);
  await expect(tableOf('a,v,w\nx,1,1\ny,1,0', { value: 'v', weight: 'w' })).rejects.toThrow(
    'line 3: the weight in "w" is not above 0',
  );
});

test("a negative grand total is protected in either convention, and τ-Argus's comes with a warning", async () => {
  for (const conventions of ['cellward', 'tau-argus']) {
    const { report } = await protect(tableOf('a,v\nx,-10\ny,-20\nz,5', { value: 'v', rules: 'P(15)', conventions }));
    expect([report.safe, /As in τ-Argus/.test(report.notes.join())]).toEqual([true, conventions === 'tau-argus']);
  }
});

test('every rule that fired is listed, for records and for holdings', async () => {
  const { table, job } = await beside(['f,85,1,0', 'f,10,1,0', 'g,5,1,0'], {
    contributor: 'firm',
    rules: 'NK(1,90):record|NK(1,90)|FREQ(3,9)|FREQ(3,9):record',
  });
  expect(findingsIn(table, job, 1).map(({ rule }) => job.rules.indexOf(rule))).toEqual([1, 2]);
});

test('a union is judged with its weights', async () => {
  const table = (weight) =>
    tableOf(`a,v,w\nx,100,1\ny,20,${weight}\n${'z,50,1\n'.repeat(9)}`, { value: 'v', weight: 'w', rules: 'FREQ(4,5)' });
  const unions = async (weight) => {
    const built = await table(weight);
    return (await auditPattern(built.table, built.job, hiding(built.table, ['x', 'y']))).exposedUnions;
  };
  expect([await unions(2.5), await unions(3)]).toEqual([1, 0]);
});

test('λ flattens costs, and distance costs grow away from the sensitive cell', async () => {
  const text = ['a,v', 'b,100', ...[...'acde'].flatMap((code) => Array(4).fill(`${code},16`))].join('\n');
  const costs = async (options) => {
    const { table } = await tableOf(text, { value: 'v', rules: 'P(10)', ...options });
    return byCell(table, table.problem.cost);
  };
  expect(await costs({ lambda: 0.5 })).toMatchObject({ a: 8, b: 10 });
  expect((await costs({ lambda: 0 })).a).toBeCloseTo(Math.log(65));
  expect(await costs({ cost: 'distance', variables: [{ name: 'a', distance: [2, 7] }] })).toMatchObject({
    a: 2,
    c: 2,
    d: 7,
    e: 7,
    Total: 8,
  });
});
