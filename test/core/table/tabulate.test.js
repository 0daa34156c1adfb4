import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatUnits } from '../../../core/data/decimal.ts';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { byCell, tableOf } from '../../support/tables.js';

test('every cell holds what a plain sum over the records gives, and every equation holds exactly', async () => {
  await fc.assert(
    fc.property(surveys, fc.boolean(), async (survey, grouped) => {
      // The amount's own text stands in for a contributor's id: equal amounts belong to one contributor.
      const { table } = await tableOfSurvey(survey, { contributor: grouped ? 'v' : undefined });
      const { problem, contributions } = table;
      for (const [codes, cell] of Object.entries(byCell(table, [...problem.value.keys()]))) {
        const inside = survey.records.filter((record) =>
          codes.split('|').every((code, d) => code === 'Total' || record[d].startsWith(code)),
        );
        const groups = Map.groupBy(inside, (record, i) => (grouped ? record.at(-1) : i));
        const amounts = [...groups.values()]
          .map((group) => group.length * Math.round(group[0].at(-1) * 10 ** problem.decimals))
          .sort((a, b) => b - a);
        expect([
          problem.value[cell],
          contributions.count[cell],
          ...contributions.largest.subarray(3 * cell, 3 * cell + 3),
        ]).toEqual([amounts.reduce((sum, amount) => sum + amount), amounts.length, ...[...amounts, 0, 0].slice(0, 3)]);
      }
      const { rowCount, starts, columns, values } = problem.equations;
      for (let row = 0; row < rowCount; row++) {
        expect(
          values
            .subarray(starts[row], starts[row + 1])
            .reduce((sum, value, k) => sum + value * problem.value[columns[starts[row] + k]], 0),
        ).toBe(0);
      }
    }),
    { numRuns: 50 },
  );
});

test('0.1 + 0.2 is 0.3', async () => {
  const { problem } = (await tableOf('a,v\nx,0.1\ny,0.20\n', { value: 'v' })).table;
  expect([...problem.value].map((units) => formatUnits(units, problem.decimals))).toEqual(['0.3', '0.1', '0.2']);
});

test('a table too large for all its decimals drops some, says so, and still adds up', async () => {
  const { table } = await tableOf('a,v\nx,20000000000.123456\ny,0.30000000000000004\n', { value: 'v' });
  expect(byCell(table)).toEqual({ Total: 200000000004235, x: 200000000001235, y: 3000 });
  expect(table.notes).toEqual([expect.stringContaining('rounded to 4 decimals')]);
  await expect(tableOf('a,v\nx,1e16\n', { value: 'v' })).rejects.toThrow('thousands or millions');
});

test('memory follows the non-empty cells, not the product of the dimensions', async () => {
  const records = Array.from({ length: 1000 }, (_, i) => [i, i % 997, i % 991, i % 75, i % 10].join());
  const { layout, problem } = (await tableOf(`a,b,c,d,e\n${records.join('\n')}`, { by: ['a', 'b', 'c', 'd', 'e'] }))
    .table;
  expect(layout.size).toBe(1001 * 998 * 992 * 76 * 11);
  expect(problem.cellCount).toBeLessThanOrEqual(1000 * 2 ** 5);
});

test('costs are the value, the number of contributors, one, or a column', async () => {
  const costs = async (cost) => [
    ...(await tableOf('a,v,w\nx,1.5,7\nx,1,1\ny,-4,2\n', { value: 'v', cost })).table.problem.cost,
  ];
  expect(await Promise.all([undefined, 'count', 'unit', 'W'].map(costs))).toEqual([
    [1.5, 2.5, 4],
    [3, 2, 1],
    [1, 1, 1],
    [10, 8, 2],
  ]);
});

const withHrc = (hrc, codes) =>
  tableOf(
    { 'data.csv': `a\n${codes.join('\n')}`, 'a.hrc': hrc },
    { variables: [{ name: 'a', hierarchy: { file: 'a.hrc' } }] },
  );

test('branches may differ in depth, and a parent that shares its code with a leaf goes by its path', async () => {
  const { table } = await withHrc('a\nb\n@11\n@@11\n@@12\nc\n@c\n', ['a', '11', '12', '12', 'c']);
  expect(byCell(table)).toEqual({ Total: 5, a: 1, b: 3, 'b/11': 3, 11: 1, 12: 2, 'Total/c': 1, c: 1 });
});

test('hierarchies come from digits or from columns, and codes stay text in their natural order', async () => {
  const codes = async (hierarchy) =>
    (await tableOf('a,g\n010,k\n007,k\n250,j\n', { variables: [{ name: 'a', hierarchy }] })).table.layout.dimensions[0]
      .hierarchy.codes;
  expect(await codes(undefined)).toEqual(['Total', '007', '010', '250']);
  expect(await codes({ digits: [1, 2] })).toEqual(['Total', '0', '007', '010', '2', '250']);
  expect(await codes({ columns: ['g'] })).toEqual(['Total', 'j', '250', 'k', '007', '010']);
  await expect(codes({ digits: [2, 2] })).rejects.toThrow(
    'data.csv, line 2: the code "010" of "a" does not have the 4 characters',
  );
});

test.each([
  [
    'a code outside the hierarchy',
    () => withHrc('a\nb\n', ['a', 'q', 'r']),
    /data.csv, line 3: the code "q" of "a" is not a leaf of its hierarchy, a.hrc\. Add it.*"r"/,
  ],
  ['a parent used as a code', () => withHrc('a\n@b\n', ['a']), 'the code "a" of "a" is not a leaf'],
  [
    'one code under two parents',
    () => withHrc('a\n@x\nb\n@x\n', ['x']),
    'a.hrc, line 4: the code "x" is already on line 2',
  ],
  ['a skipped level', () => withHrc('a\n@@x\n', ['x']), 'a.hrc, line 2: "x" has no parent'],
  ['totals among the records', () => tableOf('a\nx\nTotal\n'), 'which is also its total'],
  ['a dimension named twice', () => tableOf('a\nx\n', { by: ['a', 'A'] }), '"a" is a dimension twice'],
  [
    'two parents in the columns',
    () => tableOf('a,g\nx,1\nx,2\n', { variables: [{ name: 'a', hierarchy: { columns: ['g'] } }] }),
    'only one parent',
  ],
])('%s is refused', (_, build, message) => expect(build()).rejects.toThrow(message));
