import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../support/files.js';
import { paperCase } from '../../support/papers.js';
import {
  classesIn,
  csvOf,
  leastCost,
  loadedFrom,
  normalRecords,
  released,
  sortedGroups,
} from '../../support/records.js';
import { hasReference } from '../../support/reference.js';

const anonymized = (text, columns, method, rest, others) =>
  released(loadedFrom(memoryFiles({ 'data.csv': text, ...others }, 4096), columns, method, rest));

function solvedCase({ columns, records, weights, lower, upper, k }, algorithm) {
  const keys = columns.map((name, j) => ({ name, weight: weights[j], bounds: [lower[j], upper[j]] }));
  return anonymized(csvOf(columns, records), keys, { algorithm, k });
}

const endsOf = (text) => (text.startsWith('[') ? text.slice(1, -1).split('..') : [text, text]).map(Number);

describe.skipIf(!hasReference)('the examples of Liang and Samavi', () => {
  const names = ['table1', 'table2', 'table4c', 'table5', 'table6', 'table7', 'appc-split-carry'];
  const algorithms = { optimal: 'optimal', 'greedy-search': 'greedy', 'split-and-carry': 'split-carry' };

  test.each(names)('%s gives its classes, ranges and loss', async (name) => {
    const example = paperCase(`kanon-013-${name}`);
    const { report, rows } = await solvedCase(example, algorithms[example.algorithm]);
    expect(classesIn(rows)).toEqual(sortedGroups(example.expected.classes));
    expect(rows.map((row) => row.map(endsOf))).toEqual(example.expected.generalized);
    expect(report.loss).toBeCloseTo(example.expected.loss, 8);
    expect(report.optimal).toBe(example.algorithm === 'optimal');
  });

  test.each(['table2', 'table4c'])('%s has another optimum under other bounds', async (name) => {
    const example = paperCase(`kanon-013-${name}`);
    const { lower, upper, loss } = example.expected.withAgeBounds0To100;
    expect((await solvedCase({ ...example, lower, upper }, 'optimal')).report.loss).toBeCloseTo(loss, 8);
  });

  test("the sorted start is the paper's, and auto finds the optimum", async () => {
    const example = paperCase('kanon-013-table2');
    const { classes, loss } = example.expected.initialSolution;
    const start = await solvedCase(example, 'sorted');
    expect([classesIn(start.rows), start.report.loss]).toEqual([sortedGroups(classes), expect.closeTo(loss, 8)]);
    expect((await solvedCase(example, 'auto')).report.loss).toBeCloseTo(example.expected.loss, 8);
  });
});

test('the optimum is the least loss of all partitions', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(20), fc.nat(20)), { minLength: 4, maxLength: 10 }),
      fc.integer({ min: 2, max: 3 }),
      async (records, k) => {
        const keys = ['a', 'b'].map((name, j) => ({ name, weight: 1 + j, bounds: [0, 20] }));
        const { report } = await anonymized(csvOf(['a', 'b'], records), keys, { algorithm: 'optimal', k });
        const width = (members, j) =>
          Math.max(...members.map((i) => records[i][j])) - Math.min(...members.map((i) => records[i][j]));
        const costOf = (members) => (members.length * (width(members, 0) + 2 * width(members, 1))) / 20;
        expect([report.loss, report.optimal]).toEqual([expect.closeTo(leastCost(records.length, k, costOf), 8), true]);
      },
    ),
    { numRuns: 15 },
  ));

test.each(['auto', 'greedy', 'split-carry', 'sorted'])(
  '%s publishes only what holds each true value, k times',
  (algorithm) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom('a', 'b', 'c', 'd'), fc.nat()), {
          minLength: 4,
          maxLength: 30,
        }),
        fc.integer({ min: 2, max: 4 }),
        async (records, k) => {
          const { rows } = await anonymized(csvOf(['n', 'c', 'rest'], records), ['n', 'c'], { algorithm, k });
          expect(classesIn(rows, [0, 1]).filter(({ length }) => length < k)).toEqual([]);
          for (const [record, [number, code, rest]] of records.entries()) {
            const [low, high] = endsOf(rows[record][0]);
            expect(low <= number && number <= high).toBe(true);
            expect(rows[record][1]).toMatch(new RegExp(`${code}|\\*`));
            expect(rows[record][2]).toBe(String(rest));
          }
        },
      ),
      { numRuns: 12 },
    ),
);

test('auto loses less than Greedy Search, which loses less than the sorted start', async () => {
  const text = csvOf(['a', 'b', 'c'], normalRecords(150, 3, 1));
  const [auto, greedy, sorted] = await Promise.all(
    ['auto', 'greedy', 'sorted'].map(
      async (algorithm) => (await anonymized(text, ['a', 'b', 'c'], { algorithm })).report.loss,
    ),
  );
  expect(auto).toBeLessThan(greedy);
  expect(greedy).toBeLessThan(sorted);
});

test('a category climbs its hierarchy, or becomes a set', async () => {
  const text = 'place\nN1\nS1\nN2\nS2\nS3\nN1\nW1\nW1\nW1\n';
  const variables = [{ name: 'place', hierarchy: { file: 'place.hrc' } }];
  const tree = { 'place.hrc': 'N\n@N1\n@N2\nS\n@S1\n@S2\n@S3\nW\n@W1\n' };
  const shown = async (kind) =>
    (await anonymized(text, [{ name: 'place', kind }], { k: 3 }, { variables }, tree)).rows.flat();
  expect(await shown()).toEqual(['N', 'S', 'N', 'S', 'S', 'N', 'W1', 'W1', 'W1']);
  expect((await shown('set'))[0]).toMatch(/^\{N1\|..\}$/);
});

test('the heavier key keeps its detail', async () => {
  const shown = async (weight) =>
    (await anonymized('a,b\n1,1\n1,2\n2,1\n2,2\n', [{ name: 'a', weight }, 'b'], { k: 2 })).rows[0];
  expect(await shown(5)).toEqual(['1', '[1..2]']);
  expect(await shown(0.2)).toEqual(['[1..2]', '1']);
});

test('an algorithm that does not fit names one that does', async () => {
  const text = csvOf(['a'], normalRecords(201, 1, 1));
  await expect(anonymized(text, ['a'], { algorithm: 'optimal' })).rejects.toThrow(
    'up to 200 records, and here are 201. Use "auto"',
  );
  await expect(anonymized(text, ['a'], { algorithm: 'split-carry', k: 7 })).rejects.toThrow('Use "greedy"');
});
