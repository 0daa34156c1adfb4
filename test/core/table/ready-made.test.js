import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { confidentialCsv } from '../../../core/service/tables/commands.ts';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { byCell, tableOf } from '../../support/tables.js';

const HEADER = 'a,v,n,top1,top2\n';
const read = async (rows, options) =>
  (await tableOf(HEADER + rows, { value: 'v', count: 'n', largest: ['top1', 'top2'], rules: 'P(15)', ...options }))
    .table;

test('a tabulated table reads back as the same problem', async () => {
  await fc.assert(
    fc.property(surveys, async (survey) => {
      const { table, job } = await tableOfSurvey(survey, { contributor: 'v' });
      const text = Buffer.concat(await Array.fromAsync(confidentialCsv(table, job))).toString();
      const { problem } = (
        await tableOf(text, {
          by: job.tables[0].by,
          variables: job.variables,
          value: 'value',
          count: 'contributors',
          largest: ['largest', 'second'],
          rules: 'P(20)',
        })
      ).table;
      expect(problem).toEqual(table.problem);
    }),
    { numRuns: 30 },
  );
});

test('missing totals are computed, with a caution, and a lone contributor needs no second', async () => {
  const table = await read('x,0.1,1,0.1,\ny,0.2,5,0.1,0.1\nz,-,0,,\n');
  expect(byCell(table)).toEqual({ Total: 3, x: 1, y: 2 });
  expect(table.notes).toEqual([expect.stringContaining('as if no contributor were in two cells')]);
});

test('totals that differ can be computed again or kept, and 0.1 + 0.2 is 0.3', async () => {
  const rows = (total) => `Total,${total},9,0.1,0.1\nx,0.1,4,0.1,0\ny,0.2,5,0.1,0.1\n`;
  expect((await read(rows(0.3))).notes).toEqual([]);
  expect(byCell(await read(rows(0.4), { totals: 'recompute' })).Total).toBe(3);
  const { problem, notes } = await read(rows(0.4), { totals: 'keep' });
  expect([problem.value[0], [...problem.equations.rhs], notes]).toEqual([
    4,
    [-1],
    [expect.stringContaining('1 total differed')],
  ]);
});

test('without a response, the counts are the table', async () => {
  const table = await read('x,9,2,5,4\ny,9,7,2,2\n', { value: undefined, rules: 'FREQ(3,30)' });
  expect([byCell(table), byCell(table, table.problem.status)]).toEqual([
    { Total: 9, x: 2, y: 7 },
    { Total: 0, x: 1, y: 0 },
  ]);
});

test.each([
  ['Total,31,9,5,5\nx,10,4,5,2\ny,20,5,5,5\n', {}, 'the cell "Total": it differs from the sum of its parts by 1.'],
  ['x,10,4,5,2\nx,10,4,5,2\n', {}, 'the cell "x": it is in the file twice'],
  ['x,10,4,5,\n', {}, '"top2" is blank'],
  ['x,,4,5,2\n', {}, '"v" is blank'],
  ['x,10,4,2,5\n', {}, 'not in descending order'],
  ['x,10,,5,2\n', {}, 'a value but no contributors'],
  ['x,10,4,0,0\n', {}, 'cannot add up to its value'],
  ['x,10,4,5,2\n', { largest: ['top1'] }, "needs each cell's 2 largest contributions"],
  [
    'x,10,4,5,2\n',
    { count: undefined, input: { format: 'table' }, rules: 'P(15)|FREQ(3,30)' },
    "FREQ(3,30) needs each cell's number of contributors",
  ],
  ['x,10,4,5,2\n', { count: undefined }, 'number of contributors. Name it (--count)'],
])('%j with %j is refused', (rows, options, message) => expect(read(rows, options)).rejects.toThrow(message));
