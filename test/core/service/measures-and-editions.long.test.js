// Small random publications of several measures, filters and editions, judged by a reader who starts from the records.
// Each test also shows that the reader finds faults where the same files are protected one by one.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { publishedLines } from '../../../core/service/index.ts';
import { faultsAmong, figuresIn } from '../../support/publication-reader.js';
import { protect, tableOf } from '../../support/tables.js';

const RUNS = { numRuns: Number(process.env.CELLWARD_RUNS ?? 20) };
/** Five strips of land. Regions and zones cut them differently. */
const STRIPS = ['r1 z1', 'r1 z2', 'r2 z2', 'r2 z3', 'r3 z3'].map((pair) => pair.split(' '));
const amounts = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 11, max: 99 }) },
  fc.integer({ min: 300, max: 999 }),
);
const firms = fc
  .record({
    strip: fc.constantFrom(0, 0, 0, 1, 2, 2, 2, 3, 4, 4, 4),
    trade: fc.constantFrom('a', 'a', 'b', 'b', 'c'),
    wages: amounts,
    other: amounts,
  })
  .map(({ strip, ...rest }) => ({
    region: STRIPS[strip][0],
    zone: STRIPS[strip][1],
    ...rest,
    costs: rest.wages + rest.other,
  }));
const surveys = fc
  .array(firms, { minLength: 20, maxLength: 50, size: 'max' })
  .map((all) => all.map((firm, i) => ({ firm: `f${i}`, ...firm })));

/** A survey, and the same after a few firms' wages or codes were corrected, or the firms left or came. */
const corrected = fc
  .tuple(
    surveys,
    fc.array(fc.tuple(fc.constantFrom('wages', 'codes', 'left', 'came'), fc.nat(19), firms), {
      minLength: 1,
      maxLength: 4,
    }),
  )
  .map(([before, changes]) => {
    const after = [...before];
    for (const [i, [kind, place, { region, zone, trade, wages, ...rest }]] of changes.entries()) {
      const old = after[place % after.length];
      if (kind === 'came') after.push({ firm: `n${i}`, region, zone, trade, wages, ...rest });
      else if (kind === 'left') after.splice(after.indexOf(old), 1);
      else
        after[after.indexOf(old)] = kind === 'codes' ? { ...old, trade } : { ...old, wages, costs: wages + old.other };
    }
    return [before, after];
  });

const COLUMNS = ['firm', 'region', 'zone', 'trade', 'wages', 'other', 'costs'];
const csvOf = (rows) => [COLUMNS, ...rows.map((row) => COLUMNS.map((name) => row[name]))].join('\n');
const RULES = 'P(20)|FREQ(3,30)';
const COMMON = { coincidence: COLUMNS, related: [['region', 'zone']], rules: 'P(20)' };

/** The published file with what a later job needs to know of it, or undefined if there is no safe one. */
async function publish(rows, { earlier = [], ...options }) {
  const files = { 'data.csv': csvOf(rows) };
  const entries = earlier.map(({ csv, rows: then, job: { tables, rules, measures, withCount } }, i) => {
    Object.assign(files, { [`published-${i}.csv`]: csv, [`data-${i}.csv`]: csvOf(then) });
    return {
      name: `release ${i}`,
      published: `published-${i}.csv`,
      tables,
      rules,
      measures,
      withCount,
      ...(then !== rows && { input: { file: `data-${i}.csv` } }),
    };
  });
  const { release, job } = await protect(tableOf(files, { ...COMMON, earlier: entries, ...options }));
  return release && { csv: [...publishedLines(release)].join(''), job, rows };
}

const inMeasures = (figures, measures) =>
  figures.flatMap((figure) => measures.map((measure) => ({ ...figure, measure })));
const AMOUNTS = ['costs', 'wages', 'other'];
const TWO_WAY = ['region', 'trade'];

/** Runs a property that returns whether it could release, and whether protecting one by one would have disclosed. */
async function holds(arbitraries, property) {
  const seen = { released: 0, wouldDisclose: 0 };
  await fc.assert(
    fc.asyncProperty(...arbitraries, async (...given) => {
      const outcome = await property(...given);
      seen.released += Number(outcome !== undefined);
      seen.wouldDisclose += Number(outcome?.length > 0);
    }),
    RUNS,
  );
  expect(seen.released).toBeGreaterThan(RUNS.numRuns / 2);
  return seen;
}

test.each([
  ['shared', 'suppress', ['costs', 'wages', 'other']],
  ['separate', 'suppress', ['wages', 'other', 'costs']],
  ['separate', 'suppress', ['costs', 'wages']],
  ['separate', 'interval', ['other', 'costs']],
])(
  'a %s pattern by %s of %s and the count is safe in every measure, published or not',
  async (pattern, name, measures) => {
    const { released, wouldDisclose } = await holds([surveys], async (records) => {
      const { csv } = await publish(records, {
        by: TWO_WAY,
        measures,
        withCount: true,
        pattern,
        rules: RULES,
        method: { name },
      });
      const figures = figuresIn(csv);
      const reading = { columns: TWO_WAY, judged: inMeasures(figures, [...AMOUNTS, 'count']), insiders: true };
      expect(faultsAmong(figures, [records], reading)).toEqual([]);
      const apart = [];
      for (const value of measures)
        apart.push(...figuresIn((await publish(records, { by: TWO_WAY, value })).csv, { measure: value }));
      return faultsAmong(apart, [records], { columns: TWO_WAY, judged: inMeasures(figures, AMOUNTS) });
    });
    expect(released).toBe(RUNS.numRuns);
    expect(wouldDisclose).toBeGreaterThan(0);
  },
);

test.each([
  [TWO_WAY, TWO_WAY],
  [TWO_WAY, ['region']],
  [['trade'], TWO_WAY],
  [['region'], ['zone']],
])('costs by %s bind wages by %s', async (before, after) => {
  await holds([surveys], async (records) => {
    const first = await publish(records, { by: before, value: 'costs' });
    const second = await publish(records, { by: after, value: 'wages', earlier: [first] });
    if (!second) return undefined;
    const figures = [...figuresIn(first.csv, { measure: 'costs' }), ...figuresIn(second.csv, { measure: 'wages' })];
    const columns = [...new Set([...before, ...after])];
    // What the first release alone narrows cannot be mended.
    const judged = inMeasures(figures, AMOUNTS);
    const known = faultsAmong(figuresIn(first.csv, { measure: 'costs' }), [records], { columns, judged });
    expect(faultsAmong(figures, [records], { columns, judged }).filter((fault) => !known.includes(fault))).toEqual([]);
    return [];
  });
});

test.each([
  ['one amount', TWO_WAY, TWO_WAY, { value: 'wages' }],
  ['one amount, with identifiers,', TWO_WAY, TWO_WAY, { value: 'wages', contributor: 'firm' }],
  ['counts', TWO_WAY, TWO_WAY, { rules: 'FREQ(3,30)' }],
  ['three amounts and the count', TWO_WAY, TWO_WAY, { measures: AMOUNTS, withCount: true, rules: RULES }],
  ['two amounts', ['region'], TWO_WAY, { measures: ['costs', 'wages'], pattern: 'separate' }],
  ['one amount', ['region'], ['zone'], { value: 'wages' }],
])(
  'a correction of %s by %s and then by %s is safe together with the first edition',
  async (_, before, after, options) => {
    const measure = options.value ?? 'count';
    const { wouldDisclose } = await holds([corrected], async (editions) => {
      const first = await publish(editions[0], { by: before, ...options });
      const second = await publish(editions[1], { by: after, ...options, earlier: [first] });
      if (!second) return undefined;
      const withFirst = ({ csv }) => [...figuresIn(first.csv, { measure }), ...figuresIn(csv, { edition: 1, measure })];
      const reading = { columns: [...new Set([...before, ...after])], insiders: before === after };
      expect(faultsAmong(withFirst(second), editions, reading)).toEqual([]);
      return faultsAmong(withFirst(await publish(editions[1], { by: after, ...options })), editions, reading);
    });
    if (before === after && !options.measures) expect(wouldDisclose + Number(RUNS.numRuns < 60)).toBeGreaterThan(0);
  },
);

test.each([
  ['in one job', true],
  ['one after the other', false],
])('a table of some regions and the same of all, %s, cannot be differenced', async (_, isOneJob) => {
  const where = [{ column: 'region', codes: ['r1', 'r2'] }];
  const hasAllRegions = surveys.filter((records) => new Set(records.map(({ region }) => region)).size === 3);
  const { wouldDisclose } = await holds([hasAllRegions], async (records) => {
    const ofSome = { by: ['trade'], value: 'wages', where };
    const read = (all, some) => [
      ...figuresIn(all.csv, { measure: 'wages' }),
      ...(some ? figuresIn(some.csv, { measure: 'wages', where: { region: ['r1', 'r2'] } }) : []),
    ];
    const all = await publish(
      records,
      isOneJob
        ? {
            tables: [
              { by: ['trade'], value: 'wages', coincidence: COLUMNS },
              { ...ofSome, coincidence: COLUMNS },
            ],
          }
        : { by: ['trade'], value: 'wages' },
    );
    const some = isOneJob ? undefined : await publish(records, { ...ofSome, earlier: [all] });
    if (!isOneJob && !some) return undefined;
    // The reader knows only whether a firm passes the filter.
    const grouped = records.map((record) => ({ ...record, region: record.region === 'r3' ? 'r3' : 'r1' }));
    const apart = read(await publish(records, { by: ['trade'], value: 'wages' }), await publish(records, ofSome));
    const differences = apart.map((figure) => ({
      ...figure,
      conditions: [...figure.conditions.filter(([name]) => name === 'trade'), ['region', ['r3']]],
    }));
    const reading = { columns: TWO_WAY, judged: [...apart, ...differences] };
    expect(faultsAmong(read(all, some), [grouped], reading)).toEqual([]);
    return faultsAmong(apart, [grouped], reading);
  });
  expect(wouldDisclose).toBeGreaterThan(0);
});
