import { expect, test } from 'vitest';
import { auditPattern, publishedLines } from '../../../core/service/index.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { seemRelated } from '../../../core/table/linked/related.ts';
import { SEED } from '../../support/seed.js';
import { byCell, hiddenIn, hiding, protect, tableOf } from '../../support/tables.js';

/** The region N is the zone up, and one more firm. */
const SLIVER = 'region,zone,v\nN,up,510\nN,up,420\nN,up,330\nN,low,777\nS,low,640\nS,low,550\nS,low,460';
const both = (data, options) =>
  tableOf(data, { by: ['region'], linked: [['zone']], value: 'v', rules: 'P(15)', ...options });
const after = async (files, releases, options) => {
  const { job } = await both(SLIVER);
  const earlier = releases.map((by) => ({
    name: by,
    published: by,
    tables: [{ by: [by], value: 'v' }],
    rules: job.rules,
  }));
  return protect(
    tableOf({ 'data.csv': SLIVER, ...files }, { by: ['zone'], value: 'v', rules: 'P(15)', earlier, ...options }),
  );
};
const REGIONS = 'region,value\nTotal,3687\nN,2037\nS,1650';

test('a difference of one firm is protected, though no table has a sensitive cell', async () => {
  const result = await protect(both(SLIVER));
  expect([result.report.sensitive, result.report.secondary]).toEqual([0, 2]);
  expect(result.report.notes.join()).toMatch(
    /"region" and "zone" seem to classify one thing.*differences between the tables: 1\./,
  );
  expect(await auditPattern(result.table, result.job, hiding(result.table, []))).toMatchObject({
    safe: false,
    ranges: [{ cell: 'region=N, zone=low in the crossing of the tables', lower: 777, upper: 777 }],
  });
  expect([...publishedLines(result.release)]).toHaveLength(6);
});

test('a zone within a region is no larger than the region', async () => {
  const data = 'region,zone,v\nN,up,1000\nN,low,11\nN,low,10\nN,low,9\nS,low,640\nS,low,550\nS,low,460';
  expect(hiddenIn(await protect(both(data, { rules: 'FREQ(3,15)' })))).toContain('N|Total');
});

test('the user can deny what was detected, and confirm what was not', async () => {
  const denied = await protect(both(SLIVER, { unrelated: [['ZONE', 'region']] }));
  expect([hiddenIn(denied), denied.report.notes]).toEqual([[], [expect.stringContaining('are unrelated, as stated')]]);
  const everyPair = `${SLIVER}\nS,up,2\nS,up,3\nS,up,4`;
  expect(hiddenIn(await protect(both(everyPair)))).toEqual([]);
  expect(hiddenIn(await protect(both(everyPair, { related: [['region', 'zone']] })))).not.toEqual([]);
  expect((await both(SLIVER, { related: [['region', 'size']] })).table.notes.join()).toContain('has no effect');
});

test('a cell that the user declared safe is not protected after all in the crossing', async () => {
  const data = 'region,zone,v\nN,up,1000\nN,low,300\nN,low,310\nN,low,320\nS,low,640\nS,low,550\nS,low,460';
  expect(hiddenIn(await protect(both(data, { overrides: [{ cell: ['Total', 'up'], status: 'safe' }] })))).toEqual([]);
});

test('a later table by zone respects the earlier one by region, or is refused', async () => {
  expect(hiddenIn(await after({ region: REGIONS }, ['region']))).toEqual(['low', 'up']);
  const { report } = await after({ region: REGIONS }, ['region'], { overrides: [{ cell: ['up'], status: 'publish' }] });
  expect(report.reason).toMatch(/region=N in the crossing of the tables.*published already/);
});

test('what earlier releases gave away by themselves does not block a later table, and a note says so', async () => {
  const zone = 'zone,value\nTotal,3687\nlow,2427\nup,1260';
  const { report } = await after({ region: REGIONS, zone }, ['region', 'zone']);
  expect(report).toMatchObject({ safe: true, secondary: 0 });
  expect(report.notes.join()).toContain('leaves 1 sensitive cell with less protection than was asked');
});

test('two recodings of one column are crossed too', async () => {
  const data = 'a,v\n1,510\n1,420\n1,330\n2,777\n3,640\n3,550\n3,460';
  const bands = (...groups) => [{ name: 'a', hierarchy: { tree: groups.map((code) => ({ code, holds: [...code] })) } }];
  const first = await protect(tableOf(data, { value: 'v', rules: 'P(15)', variables: bands('12', '3') }));
  const { variables, tables, rules } = first.job;
  const files = { 'data.csv': data, 'first.csv': [...publishedLines(first.release)].join('') };
  const earlier = [{ name: 'first', published: 'first.csv', variables, tables, rules }];
  expect(
    hiddenIn(await protect(tableOf(files, { value: 'v', rules: 'P(15)', variables: bands('1', '23'), earlier }))),
  ).toEqual(['1', '23']);
});

test.each(['cta', 'round'])('%s moves the difference too, and counts only published cells as changed', async (name) => {
  const { table, claim, report } = await protect(both(SLIVER, { method: { name } }));
  const shown = byCell(table, claim.published);
  const changed = Object.entries(byCell(table)).filter(([cell, value]) => shown[cell] !== value);
  expect([report.safe, report.changed]).toEqual([true, changed.length]);
  expect(Math.abs(shown['N|Total'] - shown['Total|up'] - 777)).toBeGreaterThanOrEqual(name === 'cta' ? 117 : 1);
});

test('independent columns are not taken for one thing, even where most pairs are empty; two maps are', () => {
  const random = randomNumbers(SEED);
  const column = (count, classOf) => ({
    count,
    index: Int32Array.from({ length: 400 }, (_, record) => classOf(record)),
  });
  const independent = (count) => column(count, () => Math.floor(count * random()));
  expect([seemRelated(independent(5), independent(3)), seemRelated(independent(150), independent(120))]).toEqual([
    false,
    false,
  ]);
  const grid = (side, shift) =>
    column((side + 1) ** 2, (record) =>
      [record % 20, Math.floor(record / 20)].reduce(
        (cell, x) => cell * (side + 1) + Math.floor(((x + shift) * side) / 20),
        0,
      ),
    );
  expect(seemRelated(grid(5, 0), grid(4, 2))).toBe(true);
});
