import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditPattern } from '../../../core/service/index.ts';
import { jjRow } from '../../support/jj.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { byCell, jjTable, protect, tableOf } from '../../support/tables.js';

const pattern = async (text, options) => [...(await protect(jjTable(text, options))).claim.hidden];

test('a cell marked sensitive by hand is never published, whatever the algorithm', async () => {
  const records = ['11,1.25', '12,2.5', '21,3.75', '22,0.5'].flatMap((record) => Array(6).fill(record));
  for (const algorithm of ['auto', 'optimal', 'paths', 'three-phase', 'benders']) {
    const { table, claim } = await protect(
      tableOf(`a,v\n${records.join('\n')}`, {
        value: 'v',
        rules: 'P(15)',
        variables: [{ name: 'a', hierarchy: { digits: [1, 1] } }],
        overrides: [{ cell: ['21'], status: 'sensitive' }],
        method: { algorithm },
      }),
    );
    expect(byCell(table, claim.hidden)).toMatchObject({ 21: 1 });
  }
});

test('a parent and its only child share one fate', async () => {
  const records = ['11,9', ...['12,5', '21,7', '31,8', '32,9'].flatMap((record) => Array(5).fill(record))];
  const { table, claim } = await protect(
    tableOf(`a,v\n${records.join('\n')}`, {
      value: 'v',
      rules: 'P(15)',
      variables: [{ name: 'a', hierarchy: { digits: [1, 1] } }],
      overrides: [{ cell: ['21'], status: 'hide' }],
    }),
  );
  expect(byCell(table, claim.hidden)).toMatchObject({ 2: 1, 21: 1, 3: 0 });
});

test('the cheapest neighbour that is large enough is hidden', async () => {
  expect(await pattern(jjRow([[100, 'u', 10], [1, 's', 0, 5], [50], [60]]))).toEqual([1, 0, 1, 0, 0]);
  expect(await pattern(jjRow([[2, 'u', 1], [50], [60, 's', 0, 1]]))).toEqual([1, 0, 1, 0]);
});

test('cells that are already hidden stay hidden and are used, and fixed cells stay published', async () => {
  expect(await pattern(jjRow([[10, 'u', 2], [20], [30, 'm'], [40, 'm']]))).toEqual([1, 0, 1, 1, 0]);
  expect(await pattern(jjRow([[10, 'u', 2], [20, 'z'], [30]]))).toEqual([1, 0, 1, 0]);
});

test('a sliding level is met from whichever side has the room', async () => {
  // Upward the cell can take only the 3 of its neighbour; the other 9 must come from below.
  const text = jjRow([[10, 'u', 1], [3]], ['z']).replace('130 1 1 0', '130 1 1 12');
  expect(await pattern(text)).toEqual([1, 1, 0]);
  expect((await protect(jjTable(text.replace('1 1 12', '1 1 14')))).report.safe).toBe(false);
});

test('with levels of 0, a cell that cannot rise is protected downward', async () => {
  expect(await pattern(jjRow([[10, 'u', 0], [0]], ['z']))).toEqual([1, 1, 0]);
});

test('a cell that no pattern protects is named with the cells that block it', async () => {
  const { report, release, obstacles } = await protect(jjTable(jjRow([[10, 'u', 4], [1], [30, 'z']], ['z'])));
  expect(release).toBeUndefined();
  expect(obstacles).toEqual([{ cell: 0, direction: 'up', needed: 4, possible: 1, blockers: [3, 2] }]);
  expect(report.reason).toMatch(/cell id=0: .* only 25% as far up .* \(id=3\), \(id=2\)\. Let one of them be hidden/);
});

test('a level stated beyond the bounds is a failure, not cut', async () => {
  expect((await protect(jjTable(jjRow([[10, 'u', 11], [50]])))).obstacles).toMatchObject([
    { direction: 'down', possible: 10 },
  ]);
});

test('in a table of counts, 1 + 1 hidden under a known 2 is not left standing', async () => {
  const { table, claim } = await protect(tableOf(`a\nx\ny\n${'z\n'.repeat(7)}`, { rules: 'FREQ(2,30)' }));
  expect(byCell(table, claim.hidden)).toEqual({ Total: 0, x: 1, y: 1, z: 1 });
});

test('one table can hold 0.01 and 2×10¹⁰', async () => {
  const records = [
    'x,p,0.01',
    'x,q,20000000000',
    'y,p,15000000000',
    'y,q,0.02',
    ...'xy'.split('').flatMap((a) => Array(9).fill(`${a},r,7e9`)),
  ];
  const { report } = await protect(
    tableOf(`a,b,v\n${records.join('\n')}`, { by: ['a', 'b'], value: 'v', rules: 'P(15)' }),
  );
  expect(report).toMatchObject({ safe: true, sensitive: 6 });
});

test('bounds of 10³⁰ serve as no bounds', async () => {
  const { table, job, claim } = await protect(jjTable(jjRow([[10, 'u', 2], [20], [30]]).replaceAll(' 600 ', ' 1e30 ')));
  expect((await auditPattern(table, job, claim.hidden)).ranges).toMatchObject([
    { lower: 0, upper: 30, protected: true },
  ]);
  expect((await auditPattern(table, job, Uint8Array.of(1, 0, 0, 1))).ranges).toMatchObject([{ lower: 0, upper: 1e30 }]);
});

test('a table with no sensitive cell is released whole', async () => {
  const { report } = await protect(tableOf('a\nx\nx\nx\n', { rules: 'FREQ(3,30)' }));
  expect(report).toMatchObject({ safe: true, sensitive: 0, secondary: 0, optimal: true, lowerBound: 0 });
});

test('renaming the codes does not change the pattern', async () => {
  await fc.assert(
    fc.property(surveys, async ({ dimensions, records }) => {
      const flat = dimensions.map((dimension) => ({ ...dimension, nested: false }));
      const renamed = records.map((record) =>
        record.map((field, i) => (i < flat.length ? `code ${field}`.padEnd(Number(field), 'x') : field)),
      );
      const [plain, other] = await Promise.all(
        [records, renamed].map((records) => protect(tableOfSurvey({ dimensions: flat, records }))),
      );
      expect(other.claim.hidden).toEqual(plain.claim.hidden);
    }),
    { numRuns: 10 },
  );
});
