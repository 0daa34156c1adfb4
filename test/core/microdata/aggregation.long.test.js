import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mdav, variableMdav } from '../../../core/microdata/aggregation/mdav.ts';
import { SquaredError } from '../../../core/microdata/aggregation/squared-error.ts';
import { generateColumns } from '../../../core/microdata/column-generation/generation.ts';
import { KdTree } from '../../../core/microdata/kd-tree.ts';
import { Budget } from '../../../core/solve/budget.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { memoryFiles } from '../../support/files.js';
import { paperCase } from '../../support/papers.js';
import {
  classesIn,
  csvOf,
  leastCost,
  loadedFrom,
  normalRecords,
  quadraticMdav,
  released,
  sortedGroups,
} from '../../support/records.js';
import { hasReference } from '../../support/reference.js';

const costOf = (records) => new SquaredError({ width: records[0].length, values: Float64Array.from(records.flat()) });
const contextFor = (k) => ({ k, budget: new Budget(), report() {} });

function averaged(records, method, hooks) {
  const names = records[0].map((_, d) => `x${d}`);
  const files = memoryFiles({ 'data.csv': csvOf(names, records) }, 4096);
  return released(loadedFrom(files, names, { name: 'microaggregate', ...method }), hooks);
}

function squaredError(records, members) {
  return records[0].reduce((sum, _, d) => {
    const mean = members.reduce((total, record) => total + records[record][d], 0) / members.length;
    return sum + members.reduce((total, record) => total + (records[record][d] - mean) ** 2, 0);
  }, 0);
}

const smallFiles = (width) =>
  fc.array(fc.array(fc.integer({ min: 0, max: 30 }), { minLength: width, maxLength: width }), {
    minLength: 4,
    maxLength: 11,
  });

test('the spatial index finds the nearest and the farthest of the points that are left', () => {
  const records = normalRecords(400, 3, 1);
  const tree = new KdTree(costOf(records).points);
  const left = new Set(records.keys());
  for (const point of normalRecords(390, 3, 2)) {
    const away = (record) => Math.hypot(...point.map((coordinate, d) => coordinate - records[record][d]));
    const order = [...left].sort((a, b) => away(a) - away(b));
    expect([...tree.nearest(Float64Array.from(point), 4).ids]).toEqual(order.slice(0, 4));
    expect(tree.farthest(Float64Array.from(point))).toBe(order.at(-1));
    const gone = order[left.size % 2 ? 0 : order.length - 1];
    tree.remove(gone);
    left.delete(gone);
  }
});

test.each([
  [500, 4, 3],
  [301, 2, 5],
  [23, 7, 4],
])('MDAV on the index makes the groups of a plain MDAV: %i × %i, k = %i', (count, width, k) => {
  const records = normalRecords(count, width, count);
  expect(sortedGroups(mdav(costOf(records), contextFor(k)))).toEqual(sortedGroups(quadraticMdav(records, k)));
});

test('V-MDAV keeps a cluster of four together, where MDAV tears it', () => {
  const records = [0, 1, 2, 3, 100, 101, 102, 103, 104].map((x) => [x, x % 2]);
  expect(sortedGroups(variableMdav(costOf(records), 1.1, contextFor(3)))[0]).toEqual([0, 1, 2, 3]);
  expect(sortedGroups(mdav(costOf(records), contextFor(3)))[0]).toEqual([0, 1, 2]);
});

test('the shortest path gives the least loss of one column', () =>
  fc.assert(
    fc.asyncProperty(smallFiles(1), fc.integer({ min: 2, max: 4 }), async (records, k) => {
      const { report } = await averaged(records, { algorithm: 'shortest-path', k, scale: 'none' });
      expect(report.sse).toBeCloseTo(
        leastCost(records.length, k, (members) => squaredError(records, members)),
        4,
      );
      expect(report.optimal).toBe(true);
    }),
    { numRuns: 40 },
  ));

test.each(['column-generation', 'auto'])('the bound of %s never passes the least loss', (algorithm) =>
  fc.assert(
    fc.asyncProperty(smallFiles(2), fc.integer({ min: 2, max: 3 }), async (records, k) => {
      const { report } = await averaged(records, { algorithm, k, scale: 'none' });
      const least = leastCost(records.length, k, (members) => squaredError(records, members));
      const percent = (100 * least) / (squaredError(records, [...records.keys()]) || 1);
      expect(report.lowerBound).not.toBeNull();
      expect(report.lowerBound).toBeLessThanOrEqual(percent + 1e-6);
      expect(report.loss).toBeGreaterThanOrEqual(percent - 1e-6);
    }),
    { numRuns: 15 },
  ),
);

test('auto loses less than MDAV, publishes true means, and repeats itself', async () => {
  const records = normalRecords(130, 3, 5);
  const [plain, auto, again] = await Promise.all(
    ['mdav', 'auto', 'auto'].map((algorithm) => averaged(records, { algorithm })),
  );
  expect(auto.report.loss).toBeLessThan(0.9 * plain.report.loss);
  expect(again.rows).toEqual(auto.rows);
  for (const members of classesIn(auto.rows)) {
    const mean = members.reduce((sum, record) => sum + records[record][1], 0) / members.length;
    expect(Number(auto.rows[members[0]][1])).toBeCloseTo(mean, 9);
  }
});

test('a run that is stopped keeps its best result, and its work limit replays it', async () => {
  const records = normalRecords(300, 3, 6);
  let polls = 0;
  const stopped = await averaged(records, {}, { cancelled: () => ++polls > 400 });
  expect(stopped.report).toMatchObject({ safe: true, stopped: 'cancelled' });
  expect((await averaged(records, { workLimit: stopped.report.work })).rows).toEqual(stopped.rows);
});

test('the unit of a column changes no group, unless the scale is left as it is', async () => {
  const records = normalRecords(60, 2, 7);
  const stretched = records.map(([x, y]) => [(1000 * x).toFixed(2), y]);
  const groupsOf = async (data, scale) => classesIn((await averaged(data, { algorithm: 'mdav', scale })).rows);
  expect(await groupsOf(stretched, 'standard')).toEqual(await groupsOf(records, 'standard'));
  expect(await groupsOf(stretched, 'none')).not.toEqual(await groupsOf(records, 'none'));
});

describe.skipIf(!hasReference)('the example of Gentile, Spagnolo-Arrizabalaga and Castro', () => {
  test('gives its centroid and its squared error', async () => {
    const { records, k, expected } = paperCase('microagg-010-table1');
    const { report, rows } = await averaged(records, { algorithm: 'column-generation', k, scale: 'none' });
    expect(rows.map((row) => row.map(Number))).toEqual(records.map(() => expected.centroids[0]));
    expect(report.sse).toBeCloseTo(expected.sse, 6);
  });

  test("gives its columns' costs and, without our limit on the number of groups, its bound", async () => {
    const { records, k, expected } = paperCase('microagg-010-table1');
    const cost = costOf(records);
    for (const column of expected.columnCosts) expect(cost.of(column.cluster)).toBeCloseTo(column.cost, 6);
    const context = { ...contextFor(k), highs: await loadHighs() };
    const { bound } = generateColumns(cost, [expected.clusters], context, { work: 1e9, limitsCount: false });
    expect(bound).toBeCloseTo(expected.lpBound, 2);
  });
});
