// Each format is read back by a parser that shares no code with Cellward, and compared with the plain CSV.
import JSONstat from 'jsonstat-toolkit';
import Papa from 'papaparse';
import Px from 'px';
import { describe, expect, test } from 'vitest';
import { jsonStatText } from '../../../core/formats/dissemination/json-stat.ts';
import { pxLines } from '../../../core/formats/dissemination/px.ts';
import { sdmxLines } from '../../../core/formats/dissemination/sdmx.ts';
import { publishedLines } from '../../../core/service/index.ts';
import { patternOutputs } from '../../../core/service/tables/protecting/publish.ts';
import { byCell, crowd, hiddenIn, protect, tableOf } from '../../support/tables.js';

const RECORDS = [
  'a,b,c,v',
  '11,m,s,912.5',
  ...crowd('11,n,s,200', '12,m,t,300', '12,n,s,400', '21,m,t,5123', '21,o,s,70', '11,o,t,80'),
].join('\n');

const protectIt = (options, records = RECORDS) =>
  protect(
    tableOf(records, {
      by: ['a', 'b'],
      value: 'v',
      rules: 'P(15)',
      variables: [{ name: 'a', hierarchy: { digits: [1, 1] } }],
      ...options,
    }),
  );

const textOf = (pieces) => [...pieces].join('');
const rowsIn = (pieces) => Papa.parse(textOf(pieces).trim(), { header: true }).data;

/** What the plain CSV shows, by the codes of each cell. A hidden cell is null. */
function plainValues(release, presentation) {
  const names = release.layout.dimensions.map(({ name }) => name);
  return new Map(
    rowsIn(publishedLines(release, presentation)).map((row) => [
      names.map((name) => row[name]).join('|'),
      row.value === 'x' ? null : Number(row.value),
    ]),
  );
}

const SHAPES = [
  ['hidden cells', {}],
  ['intervals', { method: { name: 'interval' } }],
  ['a rounding', { method: { name: 'round', base: 500 } }],
  ['one dimension', { by: ['a'] }],
  ['three dimensions', { by: ['a', 'b', 'c'] }],
  ['linked tables', { linked: [['a', 'c']] }],
];

describe.each(SHAPES)('with %s', (_, options) => {
  const presentation = { unit: 10, decimals: 1, period: '2024' };
  const protecting = async () => {
    const { release } = await protectIt(options);
    return {
      release,
      expected: plainValues(release, presentation),
      names: release.layout.dimensions.map(({ name }) => name),
    };
  };

  test('SDMX-CSV has the same cells, and one flag for all that are hidden', async () => {
    const { release, expected, names } = await protecting();
    const rows = rowsIn(sdmxLines(release, presentation));
    const nameOf = (row) => names.map((name) => row[name.toUpperCase()].replace(/^_T$/, 'Total')).join('|');
    expect(new Map(rows.map((row) => [nameOf(row), row.OBS_VALUE === '' ? null : Number(row.OBS_VALUE)]))).toEqual(
      expected,
    );
    for (const row of rows) expect(row.OBS_STATUS + row.CONF_STATUS).toBe(row.OBS_VALUE === '' ? 'QC' : 'AF');
  });

  test('JSON-stat has the same cells, and one status for all that are hidden', async () => {
    const { release, expected, names } = await protecting();
    const parsed = JSONstat(JSON.parse(textOf(jsonStatText(release, presentation))));
    const datasets = parsed.class === 'dataset' ? [parsed] : parsed.link.item.map((item) => JSONstat(item));
    const seen = new Set();
    for (const dataset of datasets) {
      for (const row of dataset.toTable({ type: 'arrobj', content: 'id', status: true })) {
        const name = names.map((name) => row[name] ?? 'Total').join('|');
        seen.add(name);
        expect([name, row.value, row.status]).toEqual(
          expected.get(name) === null ? [name, null, 'c'] : [name, expected.get(name) ?? 0, null],
        );
      }
    }
    expect([...expected.keys()].filter((name) => !seen.has(name))).toEqual([]);
  });

  test('PX has the same cells', async () => {
    const { release, expected, names } = await protecting();
    const px = new Px(textOf(pxLines(release, presentation)));
    expect(px.variables()).toEqual(names);
    const found = px
      .entries()
      .filter(({ num }) => num !== '"-"' && num !== '"."')
      .map((entry) => [names.map((name) => entry[name]).join('|'), entry.num === '".."' ? null : Number(entry.num)]);
    expect(new Map(found)).toEqual(expected);
  });
});

test("SDMX-CSV takes the receiver's columns and codes", async () => {
  const { release } = await protectIt();
  const sdmx = {
    dataflow: 'AT:SBS(1.0)',
    columns: [{ dimension: 'A', id: 'ACTIVITY' }],
    constants: [{ id: 'FREQ', value: 'A' }],
    total: 'TOTAL',
    flags: [{ for: 'hidden', code: 'N' }],
  };
  const lines = [...sdmxLines(release, { sdmx, period: '2024', unit: 1000, decimals: 0 })];
  expect(lines.slice(0, 2)).toEqual([
    'STRUCTURE,STRUCTURE_ID,ACTION,ACTIVITY,B,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,CONF_STATUS,UNIT_MULT\n',
    'dataflow,AT:SBS(1.0),I,TOTAL,TOTAL,A,2024,32,A,F,3\n',
  ]);
  expect(lines).toContain('dataflow,AT:SBS(1.0),I,11,m,A,2024,,Q,N,3\n');
  expect(sdmxLines(release, { sdmx: { version: 1 } }).next().value).toBe(
    'DATAFLOW,A,B,OBS_VALUE,OBS_STATUS,CONF_STATUS\n',
  );
});

test.each([
  [{ columns: [{ dimension: 'z', id: 'Z' }] }, '"z", which is not a dimension'],
  [{ columns: [{ dimension: 'a', id: 'B' }] }, 'two columns "B"'],
  [{ total: 'm' }, '"b" has a code "m" already'],
])('SDMX-CSV refuses %j', async (sdmx, fault) => {
  const { release } = await protectIt();
  expect(() => textOf(sdmxLines(release, { sdmx }))).toThrow(fault);
});

test('a PX file stays well-formed whatever its texts hold', async () => {
  const { release } = await protectIt();
  const title = `A "quoted" title${' that goes on'.repeat(30)}`;
  const text = textOf(
    pxLines(release, { title, hiddenMark: '...', totalLabel: 'Alle', source: 'Amt', footnotes: ['Note'] }),
  );
  const px = new Px(text);
  expect(px.keyword('TITLE').replace(/ +/g, ' ')).toBe(title.replaceAll('"', '”'));
  expect([px.values('a')[0], px.codes('a')[0], px.keyword('SOURCE')]).toEqual(['Alle', 'Total', 'Amt']);
  expect(px.data).toContain('"..."');
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(256);
});

test('JSON-stat carries the hierarchy, the unit and the notes', async () => {
  const { release } = await protectIt();
  const presentation = {
    unitLabel: 'euros',
    decimals: 0,
    period: '2024',
    footnotes: ['Provisional'],
    source: 'Office',
  };
  const dataset = JSONstat(JSON.parse(textOf(jsonStatText(release, presentation))));
  expect(dataset).toMatchObject({ source: 'Office', note: ['Provisional'] });
  expect(dataset.Dimension('a').Category('1').id).toEqual(['11', '12']);
  expect(dataset.Dimension({ role: 'metric' })[0].Category(0).unit).toEqual({ label: 'euros', decimals: 0 });
});

test('a code that JavaScript gives a meaning stays a code in JSON-stat', async () => {
  const { release } = await protectIt({}, RECORDS.replaceAll(',o,', ',__proto__,'));
  const { index, label } = JSON.parse(textOf(jsonStatText(release))).dimension.b.category;
  expect(Object.keys(label)).toEqual(index);
  expect(index).toContain('__proto__');
});

test('the transmission file has every true value, flagged by the rule that sets its level', async () => {
  const records = [
    'a,v',
    ...['few,10', 'few,10', 'one,900', 'one,10', 'one,10', 'two,500', 'two,480', 'two,20'],
    ...crowd('hand,70', 'asked,60', 'free,1000'),
  ].join('\n');
  const flagsUnder = async (rules) => {
    const overrides = [
      { cell: ['hand'], status: 'sensitive' },
      { cell: ['asked'], status: 'hide' },
    ];
    const { table, job, claim } = await protectIt({ by: ['a'], variables: [], rules, overrides }, records);
    const [{ content, confidential }] = patternOutputs(table, job, claim.hidden, 'transmission', 'out.csv');
    const rows = rowsIn(content);
    expect(confidential).toBe(true);
    expect(rows.map(({ OBS_VALUE }) => Number(OBS_VALUE))).toEqual(Object.values(byCell(table)));
    return Object.fromEntries(rows.map((row) => [row.A, row.CONF_STATUS]));
  };
  const common = { _T: 'F', hand: 'C', asked: 'D' };
  expect(await flagsUnder('NK(1,85)|FREQ(3,10)')).toMatchObject({ ...common, few: 'A', one: 'O' });
  expect(await flagsUnder('NK(2,90)')).toMatchObject({ ...common, two: 'T' });
  expect(await flagsUnder('P(15)')).toMatchObject({ ...common, one: 'M' });
});

test('an a priori file gives the same pattern and levels again, without the rules', async () => {
  const first = await protectIt();
  const file = textOf(patternOutputs(first.table, first.job, first.claim.hidden, 'apriori', 'out.hst')[0].content);
  const again = await protectIt(
    { rules: '', apriori: [{ file: 'out.hst' }] },
    { 'data.csv': RECORDS, 'out.hst': file },
  );
  expect(hiddenIn(again)).toEqual(hiddenIn(first));
  expect(again.table.problem.upperLevel).toEqual(first.table.problem.upperLevel);
});

test('a method that hides nothing has neither file', async () => {
  const { table, job, claim } = await protectIt({ method: { name: 'cta' } });
  expect(() => patternOutputs(table, job, claim.hidden, 'transmission', 'out.csv')).toThrow('this method hides none');
});
