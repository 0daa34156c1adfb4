// Several measures, filters and derived figures in the formats for dissemination. Each is read back by a parser that
// shares no code with Cellward, and compared with the plain CSV.
import * as fc from 'fast-check';
import JSONstat from 'jsonstat-toolkit';
import Px from 'px';
import { beforeAll, describe, expect, test } from 'vitest';
import { jsonStatText } from '../../../core/formats/dissemination/json-stat.ts';
import { pxLines } from '../../../core/formats/dissemination/px.ts';
import { sdmxLines } from '../../../core/formats/dissemination/sdmx.ts';
import { derive } from '../../../core/formats/published/derived.ts';
import { measuresIn } from '../../../core/rules/measures.ts';
import { checkBatchCanSay } from '../../../core/service/batch/export.ts';
import { parseJob, publishedLines } from '../../../core/service/index.ts';
import { checkPresentable, patternOutputs, presentationNote } from '../../../core/service/tables/protecting/publish.ts';
import { PRESENTATION, plainTexts, publication, rowsIn, SETTINGS, textOf } from '../../support/publication.js';
import { byCell, hiddenIn, protect } from '../../support/tables.js';

const NAMES = ['sales', 'pay', 'count', 'holdings', 'sales_mean', 'sales_share_a', 'sales_per_pay'];

let made;
let plain;
beforeAll(async () => {
  made = await protect(publication());
  plain = plainTexts(made.release, PRESENTATION);
});

const numbers = (entries) => new Map([...entries].map(([name, text]) => [name, /\d/.test(text) ? Number(text) : text]));

describe('derived figures', () => {
  const at = (position, texts = plain) => NAMES.map((name) => texts.get(`${position}|${name}`));

  test('come from the figures as they are published, each in its own unit', () => {
    // The true sales are 3,945 in 6 records, and the true pay is 585. The exporters in N1 sell 7,875.
    expect(at('21|N1|exports=yes')).toEqual(['395', '5.85', '6', '5', '65.8', '50.1', '6.75']);
  });

  test('are hidden with either of their figures, and say where the divisor is zero', () => {
    expect(at('12|N2|Total')).toEqual(Array(7).fill('x'));
    for (const [name, text] of plain) {
      const [a, b, filter, measure] = name.split('|');
      if (measure !== 'sales_share_a') continue;
      const parts = [a, 'Total'].map((code) => plain.get(`${code}|${b}|${filter}|sales`));
      expect([name, text === 'x']).toEqual([name, parts.includes('x')]);
    }
    const inMillions = { ...PRESENTATION, measures: [{ measure: 'pay', unit: 1e6 }] };
    expect(plainTexts(made.release, inMillions).get('Total|Total|Total|sales_per_pay')).toBe(':');
  });

  test('are hidden where a figure is an interval', async () => {
    const { release } = await protect(publication({ method: { name: 'interval' } }));
    const rows = rowsIn(publishedLines(release, PRESENTATION)).filter(({ a, b }) => a === '12' && b === 'N2');
    expect(rows[0].upper).toMatch(/\d/);
    expect(rows.slice(3).map(({ value, lower, upper }) => value + lower + upper)).toEqual(Array(4).fill('x'));
  });

  test('are rounded exactly, with halves away from zero', () => {
    expect(derive('1.005', '1', { power: 0, decimals: 2 })).toBe('1.01');
    expect(derive('1', '-8', { power: 2, decimals: 0 })).toBe('-13');
    expect(derive('-1', '900', { power: 0, decimals: 1 })).toBe('0.0');
    fc.assert(
      fc.property(fc.integer(), fc.integer({ min: 1 }), (above, below) => {
        const error = Number(derive(String(above), String(below), { power: -1, decimals: 3 })) - above / below / 10;
        expect(Math.abs(error)).toBeLessThan(0.000501);
      }),
    );
  });

  test.each([
    [{ derived: [{ kind: 'ratio', of: 'sales', per: 'tax' }] }, '"tax", which is not published'],
    [{ derived: [{ kind: 'share', of: 'sales', along: 'filter' }] }, 'there is none of "filter". Use one of "a", "b"'],
    [{ derived: [{ kind: 'mean', of: 'sales', name: 'Pay' }] }, 'are called "Pay"'],
    [{ sdmx: { codes: [{ for: 'pay', code: 'SALES' }] } }, '"pay" would share the code "SALES"'],
    [{ tables: [['a', 'b'], ['b']].map((by) => ({ by, title: 'Same' })) }, 'Two tables have the title "Same"'],
  ])('%j is refused before a run', (presentation, fault) => {
    expect(() => checkPresentable(made.table, presentation, ['sdmx'])).toThrow(fault);
  });

  test('a mean needs a published count', async () => {
    const { table } = await publication({ withCount: false, withHoldings: false });
    expect(() => checkPresentable(table, PRESENTATION, [])).toThrow('would reveal a count that is not published');
  });
});

test('a note names what the presentation describes in vain', () => {
  expect(presentationNote(made.release, PRESENTATION)).toBe(false);
  const misspelt = { measures: [{ measure: 'sale', unit: 10 }], tables: [{ by: ['a'], title: 'None' }] };
  expect(presentationNote(made.release, misspelt).values).toEqual({ names: ['sale', 'a'] });
});

test("counts beside amounts take neither the amounts' unit nor their zeros", () => {
  const texts = plainTexts(made.release, { unit: 1000, decimals: 2 });
  expect(['sales', 'count'].map((name) => texts.get(`21|N1|exports=yes|${name}`))).toEqual(['3.95', '6']);
});

const sdmxName = (row) =>
  [row.A, row.B, row.FILTER.replace('EXPORTS_YES', 'exports=yes'), row.MEASURE.toLowerCase()]
    .join('|')
    .replaceAll('_T', 'Total');

test('SDMX-CSV has a dimension for the measures, each with its own multiplier', () => {
  const rows = rowsIn(sdmxLines(made.release, PRESENTATION));
  const marks = { QC: 'x', MF: ':' };
  expect(new Map(rows.map((row) => [sdmxName(row), row.OBS_VALUE || marks[row.OBS_STATUS + row.CONF_STATUS]]))).toEqual(
    plain,
  );
  expect(rows.slice(0, 7).map((row) => row.UNIT_MULT)).toEqual(['1', '2', '0', '0', '1', '0', '0']);

  const sdmx = { columns: [{ dimension: 'measure', id: 'INDIC' }], codes: [{ for: 'sales', code: 'V12110' }] };
  expect(rowsIn(sdmxLines(made.release, { sdmx }))[0].INDIC).toBe('V12110');
});

test('JSON-stat has a dataset for each table, with the measures as its metric', () => {
  const datasets = JSON.parse(textOf(jsonStatText(made.release, PRESENTATION))).link.item.map((item) => JSONstat(item));
  const found = datasets
    .flatMap((dataset) => dataset.toTable({ type: 'arrobj', content: 'id', status: true }))
    .map((row) => [
      [row.a ?? 'Total', row.b, row.filter ?? 'Total', row.measure].join('|'),
      row.value ?? row.status.replace('c', 'x'),
    ]);
  expect(new Map(found.filter(([name]) => plain.has(name)))).toEqual(numbers(plain));
  expect(new Set(found.filter(([name]) => !plain.has(name)).map(([, value]) => value))).toEqual(new Set([0, '-']));
  const pay = datasets[0].Dimension({ role: 'metric' })[0].Category('pay');
  expect([pay.label, pay.unit]).toEqual(['Pay', { label: 'hundreds', decimals: 2 }]);
  expect(datasets[2].label).toMatch(/by a × Region, where exports=yes$/);
});

test('PX has a contents variable, with a unit and a precision for each measure', () => {
  const text = textOf(pxLines(made.release, PRESENTATION));
  const px = new Px(text);
  const variables = ['a', 'Region', 'filter', 'measure'];
  expect([px.variables(), px.keyword('CONTVARIABLE')]).toEqual([variables, 'measure']);
  const codeOf = (entry, name) => px.codes(name)[px.values(name).indexOf(entry[name])];
  const found = px.entries().map((entry) => [variables.map((name) => codeOf(entry, name)).join('|'), entry.num]);
  const marks = { '".."': 'x', '"."': ':' };
  expect(new Map(found.filter(([name]) => plain.has(name)).map(([name, num]) => [name, marks[num] ?? num]))).toEqual(
    plain,
  );
  expect(found.filter(([name, num]) => !plain.has(name) && /\d/.test(num))).toEqual([]);
  for (const line of ['UNITS("Pay")="hundreds";', 'PRECISION("measure","Pay")=2;', 'REFPERIOD("Sales")="2024";'])
    expect(text).toContain(`\n${line}\n`);
});

test("the transmission file has each measure's true values and its own flags", () => {
  const { table, job, claim } = made;
  const rows = rowsIn(patternOutputs(table, job, claim.hidden, 'transmission', 'out.csv')[0].content);
  const byName = new Map(rows.map((row) => [sdmxName(row), row]));
  for (const { table: own } of measuresIn(table))
    for (const [position, value] of Object.entries(byCell(own)))
      expect(Number(byName.get(`${position}|${own.measure}`).OBS_VALUE)).toBe(value);
  for (const [name, row] of byName) expect([name, row.CONF_STATUS === 'F']).toEqual([name, plain.get(name) !== 'x']);
  const lone = NAMES.slice(0, 4).map((name) => byName.get(`12|N2|Total|${name}`));
  expect(lone.map((row) => row.OBS_VALUE + row.CONF_STATUS)).toEqual(['9125M', '3017M', '1D', '1D']);
});

test("each measure has its own a priori file, which gives that measure's pattern and levels again", async () => {
  const { table, job, claim } = made;
  const outputs = patternOutputs(table, job, claim.hidden, 'apriori', 'out.hst');
  expect(outputs.map(({ path }) => path)).toEqual(['out-1-sales.hst', 'out-2-pay.hst', 'out-3-count.hst']);
  const alone = { measures: ['pay'], withCount: false, withHoldings: false, rules: '', apriori: [{ file: 'pay.hst' }] };
  const again = await protect(publication(alone, { 'pay.hst': textOf(outputs[1].content) }));
  expect(hiddenIn(again)).toEqual(hiddenIn(made));
  const levels = (one) => byCell(one, one.problem.upperLevel);
  expect(levels(again.table)).toEqual(levels(measuresIn(table)[1].table));
});

test.each([
  [{ measures: ['sales', 'pay'] }, 'several measures'],
  [{ measures: ['sales'], withHoldings: true }, 'several measures'],
  [{ tables: SETTINGS.tables.slice(2) }, 'filters'],
  [{ identities: ['pay<=sales'] }, 'identities among measures'],
  [{ previous: { published: 'last.csv' } }, "last period's table"],
])('a batch file cannot say %j', (settings, feature) => {
  const job = parseJob({ input: { file: 'data.csv' }, ...settings });
  expect(() => checkBatchCanSay(job)).toThrow(`A batch file cannot describe ${feature}.`);
});
