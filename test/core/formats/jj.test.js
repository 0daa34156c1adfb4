import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { jjLines } from '../../../core/formats/jj/write.ts';
import { InputError } from '../../../core/service/index.ts';
import { Status } from '../../../core/table/problem.ts';
import { jjRow } from '../../support/jj.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable } from '../../support/tables.js';

const ROW = jjRow([[10, 'u', 2], [20]]);
const written = (table) => [...jjLines(table)].join('');

test('a table written as JJ reads back with the same cells, and its empty ones fixed', async () => {
  await fc.assert(
    fc.property(surveys, async (survey) => {
      const { table } = await tableOfSurvey(survey);
      const { problem } = (await jjTable(written(table))).table;
      expect(problem.cellCount).toBe(table.layout.size);
      const kept = (column) => [...column].filter((_, cell) => problem.status[cell] !== Status.fixed);
      expect(kept(problem.status)).toEqual([...table.problem.status]);
      for (const name of ['value', 'upper', 'upperLevel']) {
        const scale = 10 ** (table.problem.decimals - problem.decimals);
        expect(kept(problem[name]).map((units) => units * scale)).toEqual(
          [...table.problem[name]].map((units) => expect.closeTo(units, 3)),
        );
      }
    }),
    { numRuns: 25 },
  );
});

test('a JJ problem is written as it was read', async () => {
  expect(written((await jjTable(ROW)).table)).toBe(ROW);
});

test("sdcTable's early dialect, and cells numbered from 1, are read", async () => {
  const { problem, layout } = (
    await jjTable('0\n2\n1 0.07 5 0 9 1 1 0\n2 0.07 5 0 9 1 1 0\n1\n0.0 2 : 1 ( -1 ) 2 ( 1 )')
  ).table;
  expect([[...problem.value], problem.decimals, layout.dimensions[0].hierarchy.codes]).toEqual([[7, 7], 2, ['1', '2']]);
});

test('a problem written twice is read once, but only if the copy is exact', async () => {
  expect(written((await jjTable(ROW + ROW)).table)).toBe(ROW);
  await expect(jjTable(ROW + ROW.replace(' u ', ' s '))).rejects.toThrow('line 8: there is more after the 1 relations');
});

test('a cost option replaces the costs in the file', async () => {
  expect([...(await jjTable(ROW, { cost: 'unit' })).table.problem.cost]).toEqual([1, 1, 1]);
});

test.each([
  ['2 30 30', '2 31 30', 'p.jj, line 7: the relation for cell 2 does not add up: it is off by 1.'],
  ['1 20 20 s', '1 20 20 q', 'line 4: "q" is not a status'],
  ['1 20 20 s 0', '1 20 20 s 25', 'line 4: the value of cell 1 lies outside its bounds'],
  ['1 20 20', '1 2,0 20', 'line 4: the value of cell 1 is not a number'],
  ['1 20 20', '7 20 20', 'line 4: cell 1 should come next'],
  ['300 2 2', '300 -2 2', 'line 3: a protection level of cell 0 is negative'],
  [' 1 (1)', ' 5 (1)', 'line 7: the relation names a cell "5"'],
  ['0\n3\n', '0\n2\n', 'line 5: the number of relations should follow'],
  ['0\n3\n', '0\n9999\n', 'line 6: cell 4 of 9999 should have 9 fields'],
  ['\n1\n0 3', '\n2\n0 3', 'the file ends after 1 of 2 relations. It is cut short'],
])('with %j changed to %j, it is refused', (from, to, message) =>
  expect(jjTable(ROW.replace(from, to))).rejects.toThrow(message),
);

test('cut short anywhere, it is refused', async () => {
  for (let length = 0; length < ROW.trimEnd().length; length++)
    await expect(jjTable(ROW.slice(0, length))).rejects.toThrow(InputError);
});
