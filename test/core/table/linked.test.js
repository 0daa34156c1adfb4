import * as fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { jjLines } from '../../../core/formats/jj/write.ts';
import { publicReportHtml } from '../../../core/formats/published/page.ts';
import { publishedWorkbook } from '../../../core/formats/published/workbook.ts';
import { auditPattern, parseJob, publishedLines } from '../../../core/service/index.ts';
import { EquationsBuilder } from '../../../core/table/equations.ts';
import { codesAt } from '../../../core/table/layout.ts';
import { cellsWithStatus, Status } from '../../../core/table/problem.ts';
import { hasItsLevels } from '../../support/reader.js';
import { byCell, crowd, hiddenIn, hiding, jjTable, protect, tableOf } from '../../support/tables.js';

async function isSafe(building, names) {
  const { table, job } = await building;
  return (await auditPattern(table, job, hiding(table, names))).safe;
}

test('two tables share their margin, and are published as one file, one workbook and one report', async () => {
  const records = ['x,p,s,90', ...crowd('x,q,t,10', 'y,p,s,20', 'y,q,t,30', 'y,q,s,9')];
  const result = await protect(
    tableOf(`a,b,c,v\n${records.join('\n')}`, { by: ['a', 'b'], linked: [['c', 'a']], value: 'v', rules: 'P(15)' }),
  );
  const { report, release, table } = result;
  expect(report).toMatchObject({ safe: true, dimensions: ['a', 'b', 'c'], cells: 15, empty: 0, sensitive: 2 });
  const lines = [...publishedLines(release)];
  expect([lines.length, lines[0], lines[1]]).toEqual([16, 'a,b,c,value\n', 'Total,Total,Total,435\n']);
  expect(lines).toEqual(expect.arrayContaining(['x,p,Total,x\n', 'x,Total,s,x\n', 'x,q,Total,50\n']));
  expect(
    Object.keys(unzipSync(await publishedWorkbook(release))).filter((name) => /sheet\d\.xml$/.test(name)),
  ).toHaveLength(3);
  expect(publicReportHtml(release)).toMatch(/<h2>v by a × b<\/h2>.*<h2>v by c × a<\/h2>/s);
  expect((await jjTable([...jjLines(table)].join(''))).table.problem.value).toEqual(table.problem.value);
});

test('a district table and a state × type table are linked, though no column is in both', async () => {
  const records = ['d1,N,t,90', ...crowd('d2,N,u,40', 'd3,S,t,5', 'd4,S,t,30', 'd4,S,u,30', 'd2,N,t,40')];
  const table = tableOf(`district,state,type,v\n${records.join('\n')}`, {
    by: ['district'],
    linked: [['state', 'type']],
    value: 'v',
    rules: 'P(15)',
  });
  // Alone, the district table would hide the cheap d3; but state N is d1 + d2.
  expect(await isSafe(table, ['d1|Total|Total', 'd3|Total|Total'])).toBe(false);
  expect(hiddenIn(await protect(table))).toEqual(['d1|Total|Total', 'd2|Total|Total']);
});

const GROUPED = {
  'data.csv': `a,v\na,90\n${crowd('b,20', 'c,30', 'd,10').join('\n')}`,
  'one.hrc': 'ab\n@a\n@b\nc\nd',
  'two.hrc': 'bc\n@b\n@c',
};
const grouped = (files) =>
  tableOf(
    { ...GROUPED, ...files },
    {
      value: 'v',
      rules: 'P(15)',
      variables: [{ name: 'a', hierarchy: { file: 'one.hrc' }, groupings: [{ file: 'two.hrc' }] }],
    },
  );

test('a + b and b + c are one dimension, and protected together', async () => {
  const { table } = await grouped();
  expect(byCell(table)).toEqual({ Total: 390, ab: 190, a: 90, b: 100, c: 150, d: 50, bc: 250 });
  expect(await isSafe(grouped(), ['a', 'b'])).toBe(false);
  expect(hiddenIn(await protect(grouped()))).toEqual(['ab', 'a', 'd']);
});

test('a code that means two things, and linked tables of different columns, are refused by name', async () => {
  await expect(grouped({ 'two.hrc': 'ab\n@b\n@c' })).rejects.toThrow(
    '"ab" stands for different codes in two groupings of "a"',
  );
  const tables = [
    { by: ['a'], value: 'v' },
    { by: ['b'], value: 'w' },
  ];
  expect(() => parseJob({ input: { file: 'data.csv' }, tables })).toThrow(
    'tables[1].value: linked tables may differ only in "by"',
  );
});

/** The same cells as sums of the full crossing, empty places included: all that any reader could reason with. */
function asSumsOfTheCrossing({ problem, layout }, places, records) {
  const count = layout.keys.length;
  const equations = new EquationsBuilder();
  for (const [cell, key] of layout.keys.entries()) {
    const holds = (place) =>
      codesAt(layout, key).every(
        (code, d) => code === 'Total' || code === place['abcd'.indexOf(layout.dimensions[d].name)],
      );
    equations.addSum(
      cell,
      [...places.keys()].filter((i) => holds(places[i])).map((i) => count + i),
    );
  }
  const inner = places.map((place) =>
    records.reduce((sum, record) => sum + (record.slice(0, 4).join() === place.join() ? record[4] : 0), 0),
  );
  const extended = (figure, rest) => [...figure.subarray(0, count), ...inner.map(rest)];
  return {
    ...problem,
    equations: equations.build(count + places.length),
    value: extended(problem.value, (v) => v),
    lower: extended(problem.lower, () => 0),
    upper: extended(problem.upper, () => 1e6),
  };
}

test.each([
  [
    'a chain',
    [
      ['a', 'b'],
      ['b', 'c'],
    ],
  ],
  [
    'a cycle',
    [
      ['a', 'b'],
      ['b', 'c'],
      ['a', 'c'],
    ],
  ],
  [
    'a table and its own margin',
    [
      ['a', 'b', 'c'],
      ['c', 'a'],
    ],
  ],
  [
    'a column that another determines',
    [
      ['a', 'b'],
      ['d', 'c'],
    ],
  ],
  [
    'a cycle through such a column',
    [
      ['a', 'b'],
      ['b', 'c'],
      ['c', 'd'],
    ],
  ],
])('linked tables that form %s are safe from a reader of the entire crossing', async (_, [by, ...linked]) => {
  const withD = ([a, b, c, ...rest]) => [a, b, c, a < 'c' ? 'low' : 'high', ...rest];
  const places = [...'abcd'].flatMap((a) => [...'pq'].flatMap((b) => [...'st'].map((c) => withD([a, b, c]))));
  const record = fc
    .tuple(
      fc.constantFrom(...'abcd'),
      fc.constantFrom(...'pq'),
      fc.constantFrom(...'st'),
      fc.constantFrom(3, 8, 10, 12, 300),
    )
    .map(withD);
  await fc.assert(
    fc.property(fc.array(fc.noBias(record), { minLength: 25, maxLength: 70 }), async (records) => {
      const text = `a,b,c,d,v\n${records.join('\n')}`;
      const { table, claim, report } = await protect(tableOf(text, { by, linked, value: 'v', rules: 'P(20)' }));
      expect(report.reason).toBeUndefined();
      // Readers know which published cells are empty.
      const isShown = (place) =>
        [by, ...linked].every((names) =>
          records.some((record) => names.every((name) => record['abcd'.indexOf(name)] === place['abcd'.indexOf(name)])),
        );
      const possible = places.filter(isShown);
      const problem = asSumsOfTheCrossing(table, possible, records);
      const hidden = Uint8Array.from([...claim.hidden.subarray(0, table.layout.keys.length), ...possible.map(() => 1)]);
      for (const cell of cellsWithStatus(table.problem, Status.sensitive))
        expect(hasItsLevels(problem, hidden, cell)).toBe(true);
      expect(
        (await protect(tableOf(text, { by, linked, rules: 'FREQ(4,50)', method: { effort: 'fast' } }))).report.reason,
      ).toBeUndefined();
    }),
    { numRuns: 20 },
  );
});
