// Small random publications, handed over in every equivalent way, and judged by a reader who starts from the records.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { publishedLines } from '../../../core/service/index.ts';
import { faultsIn, rowsOf } from '../../support/outsider.js';
import { protect, tableOf } from '../../support/tables.js';

/** Five strips of land. Regions and zones cut them differently, and share no sum. */
const STRIPS = [
  ['r1', 'z1'],
  ['r1', 'z2'],
  ['r2', 'z2'],
  ['r2', 'z3'],
  ['r3', 'z3'],
];
const surveys = fc
  .array(
    fc.record({
      strip: fc.constantFrom(0, 0, 0, 1, 2, 2, 2, 3, 4, 4, 4),
      trade: fc.constantFrom('a', 'a', 'b', 'b', 'c'),
      v: fc.oneof({ weight: 5, arbitrary: fc.integer({ min: 11, max: 99 }) }, fc.integer({ min: 300, max: 999 })),
    }),
    { minLength: 15, maxLength: 45, size: 'max' },
  )
  .map((records) =>
    records.map(({ strip, ...rest }, i) => ({
      firm: `f${i}`,
      region: STRIPS[strip][0],
      zone: STRIPS[strip][1],
      ...rest,
    })),
  );

const csvOf = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');
const summedBy = (records, columns) =>
  [...Map.groupBy(records, (record) => columns.map((name) => record[name]).join()).values()].map((group) => {
    const sizes = group.map(({ v }) => v).sort((a, b) => b - a);
    const codes = Object.fromEntries(columns.map((name) => [name, group[0][name]]));
    const v = sizes.reduce((sum, size) => sum + size);
    return { ...codes, n: group.length, again: group.length, v, first: sizes[0], second: sizes[1] ?? 0 };
  });
const withOnes = (records) => records.map((record) => ({ ...record, one: 1 }));
const inTwoRows = (records) => [
  ...records.map((record) => ({ ...record, v: record.v - 5 })),
  ...records.map((record) => ({ ...record, v: 5 })),
];

/** Each way to hand the same data over: its rows, and the options that say what they are. */
function guisesOf(records, columns, isCounts) {
  const cells = summedBy(records, columns);
  return isCounts
    ? {
        records: [records, {}],
        'a column of ones': [withOnes(records), { value: 'one' }],
        'weights of 1': [withOnes(records), { weight: 'one' }],
        'frequency weights': [cells, { weight: 'n' }],
        'ready-made counts': [cells, { count: 'n' }],
        'ready-made values that are the counts': [cells, { count: 'n', value: 'again' }],
      }
    : {
        records: [records, { value: 'v' }],
        'two rows for each firm': [inTwoRows(records), { value: 'v', contributor: 'firm' }],
        'weights of 1': [withOnes(records), { value: 'v', weight: 'one' }],
        'ready-made amounts': [cells, { value: 'v', count: 'n', largest: ['first', 'second'] }],
      };
}

/** The published file, or undefined if there is no safe one. */
async function publish(rows, options, files = {}) {
  const coincidence = Object.keys(rows[0]);
  const { release } = await protect(tableOf({ 'data.csv': csvOf(rows), ...files }, { coincidence, ...options }));
  return release && [...publishedLines(release)].join('');
}

const KINDS = [
  ['counts', true, 'FREQ(3,30)', 'suppress'],
  ['amounts', false, 'P(20)', 'suppress'],
  ['amounts', false, 'P(20)', 'interval'],
];
const quick = (name) => ({ name, effort: 'fast' });

test.each(KINDS)('one table of %s (%s, %s) by %s is safe in every guise', async (_, isCounts, rules, name) => {
  const columns = ['region', 'trade'];
  await fc.assert(
    fc.asyncProperty(surveys, async (records) => {
      for (const [guise, [rows, options]] of Object.entries(guisesOf(records, columns, isCounts))) {
        const file = await publish(rows, { by: columns, rules, method: quick(name), ...options });
        expect(faultsIn(rowsOf(file), records, { columns, isCounts, insiders: true }), guise).toEqual([]);
      }
    }),
    { numRuns: 8 },
  );
});

test.each(KINDS)(
  '%s (%s, %s) by region and by zone, by %s, cannot be differenced',
  async (_, isCounts, rules, name) => {
    let faultsWithoutCrossing = 0;
    await fc.assert(
      fc.asyncProperty(surveys, fc.constantFrom([], ['trade']), async (records, shared) => {
        const columns = ['region', 'zone', ...shared];
        const tables = { by: ['region', ...shared], linked: [['zone', ...shared]], rules, method: quick(name) };
        const faults = (file) => faultsIn(rowsOf(file), records, { columns, isCounts, insiders: true });
        const guises = Object.entries(guisesOf(records, columns, isCounts)).filter(([, [, { count }]]) => !count);
        for (const [guise, [rows, options]] of guises)
          expect(faults(await publish(rows, { ...tables, ...options })), guise).toEqual([]);
        const [rows, options] = guises[0][1];
        faultsWithoutCrossing += faults(
          await publish(rows, { ...tables, ...options, unrelated: [['region', 'zone']] }),
        ).length;
      }),
      { numRuns: 6 },
    );
    // The judge sees a fault in the model: here, a crossing that was left out on purpose.
    expect(faultsWithoutCrossing).toBeGreaterThan(0);
  },
);

test.each(KINDS.slice(0, 2))(
  '%s by zone, after the same by region, are safe or refused',
  async (_, isCounts, rules) => {
    let released = 0;
    await fc.assert(
      fc.asyncProperty(surveys, fc.nat(), fc.nat(), async (records, before, after) => {
        const columns = ['region', 'zone'];
        const guises = isCounts
          ? [{}, { value: 'one' }, { weight: 'one' }]
          : [{ value: 'v' }, { value: 'v', weight: 'one' }];
        const [then, now] = [before, after].map((choice) => guises[choice % guises.length]);
        const rows = withOnes(records);
        const first = await publish(rows, { by: ['region'], rules, ...then });
        const { job } = await tableOf(csvOf(rows), { by: ['region'], rules, coincidence: ['region', 'v'], ...then });
        const earlier = [{ name: 'regions', published: 'first.csv', tables: job.tables, rules: job.rules }];
        const second = await publish(rows, { by: ['zone'], rules, earlier, ...now }, { 'first.csv': first });
        if (!second) return;
        released++;
        expect(faultsIn([first, second].flatMap(rowsOf), records, { columns, isCounts })).toEqual([]);
      }),
      { numRuns: 25 },
    );
    expect(released).toBeGreaterThan(5);
  },
);
