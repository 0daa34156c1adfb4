import { expect, test } from 'vitest';
import { runCompare, runTemplate, withTemplate } from '../../../../core/service/editions/commands.ts';
import { periodAfter } from '../../../../core/service/editions/period.ts';
import { LEAST_SHARED, sharedRecords } from '../../../../core/service/editions/resemblance.ts';
import { diskFiles, parseJob } from '../../../../core/service/index.ts';
import { Dataset } from '../../../../core/service/input/dataset.ts';
import { survey, workOn } from '../../../support/editions.js';
import { scratch } from '../../../support/files.js';

const RULES = [
  { rule: 'p', p: 15, q: 100, n: 1 },
  { rule: 'frequency', minimum: 3, range: 20 },
];

test("a survey's identifiers, weight, year, dotted codes and decimal commas need no action", async () => {
  const { call, importFile, job, view } = workOn({ 'data.csv': survey(2023) });
  const dataset = await importFile('data.csv');
  const { columns } = await call('dataset', { dataset });
  expect(columns.map(({ role }) => role)).toEqual([
    'contributor',
    'code',
    'code',
    'code',
    'weight',
    'amount',
    'amount',
  ]);
  const table = await call('addTable', { dataset });
  expect(await job(table)).toMatchObject({
    input: { decimalMark: ',' },
    tables: [{ by: ['NACE', 'Land'], value: 'Löhne', contributor: 'Unternehmen', weight: 'Gewicht' }],
    presentation: { period: '2023', decimals: 1 },
  });
  expect((await view(table)).shape.dimensions[0].codes.slice(0, 4)).toEqual(['Total', '10', '10.1', '10.11']);
});

test('new tables inherit what was last chosen in any table, also once that table is gone', async () => {
  const { call, importFile, add, job } = workOn({ 'data.csv': survey(2023) });
  const dataset = await importFile('data.csv');
  const [first, second] = [await add(dataset), await add(dataset)];
  await call('setRules', { table: first, rules: RULES });
  const edit = { kind: 'group', nodes: [[0], [1]], code: 'East', label: '', collapsed: false };
  await call('editTree', { table: first, dimension: 'Land', edit });
  for (const table of [first, second]) await call('removeTable', { table });
  const { rules, variables } = await job(await call('addTable', { dataset }));
  expect(rules).toEqual([RULES[0], { ...RULES[1], unweighted: true }]);
  expect(variables[1].hierarchy.tree[0].code).toBe('East');
  await call('updateDataset', { dataset, roles: [{ column: 'Gewicht', role: 'amount' }] });
  expect((await job(await call('addTable', { dataset }))).tables[0].weight).toBeUndefined();
});

test('a template holds classifications and rules, but no code that only the data have and no decision', async () => {
  const { call, importFile, at, read, add, job } = workOn({
    'data.csv': survey(2023),
    'other.csv': survey(2024).replace('NACE', 'Branche'),
    'land.hrc': 'East\n@N\n@S\nW\n',
    'bad.json': '{"template": 1, "variables": [{"name": "Land", "hierarchy": {"file": "land.hrc"}}]}',
    'job.json': JSON.stringify({
      input: { file: 'data.csv', decimalMark: ',' },
      variables: [
        { name: 'Land', hierarchy: { file: 'land.hrc' } },
        { name: 'NACE', hierarchy: { digits: [2, 3] } },
        { name: 'Unternehmen', hierarchy: { tree: [{ code: 'Group', children: [{ code: 'U0' }] }] } },
      ],
      tables: [{ by: ['NACE', 'Land'], value: 'Umsatz', contributor: 'Unternehmen' }],
      rules: RULES,
      overrides: [{ cell: ['10.11', 'W'], status: 'safe', reason: 'U0 agreed' }],
    }),
  });
  await call('saveTemplate', { dataset: await importFile('job.json'), path: at('t.json') });
  expect(read('t.json')).not.toMatch(/U0|10\.11|\.hrc|\.csv/);
  const dataset = await importFile('other.csv');
  const table = await add(dataset, undefined, null);
  const outcome = await call('applyTemplate', { dataset, file: { path: at('t.json') } });
  expect(outcome[1]).toMatchObject({ code: 'template.columns-lacking', values: { columns: ['NACE'] } });
  expect(await job(table)).toMatchObject({
    variables: [{ name: 'Land', hierarchy: { tree: [{ code: 'East' }, { code: 'W' }] } }],
    rules: [{ p: 15 }, { minimum: 3, unweighted: true }],
  });
  await expect(call('applyTemplate', { dataset, file: { path: at('bad.json') } })).rejects.toThrow(
    'names no other file',
  );
  await expect(call('applyTemplate', { dataset, file: { path: at('job.json') } })).rejects.toThrow('not a template');
});

test("the command line's template keeps labels, and its comparison counts what changed", async () => {
  const { at, read } = workOn({
    'data.csv': survey(2023),
    'new.csv': survey(2023, (fields, i) => i !== 59 && (i === 1 ? fields.with(5, '99999,5') : fields)),
    'land.cdl': 'N,North\n',
  });
  const draft = {
    input: { file: at('data.csv') },
    tables: [{ by: ['Land'], value: 'Umsatz', contributor: 'Unternehmen' }],
  };
  const job = parseJob({ ...draft, variables: [{ name: 'Land', labels: at('land.cdl') }], rules: RULES });
  expect(await runTemplate(job, { out: at('t.json') })).toEqual({ columns: ['Land'], rules: 2 });
  const applied = (await withTemplate(parseJob(draft), at('t.json'))).job;
  expect([applied.rules, applied.variables[0].hierarchy.tree[0]]).toEqual([RULES, { code: 'N', label: 'North' }]);
  await expect(withTemplate(job, at('t.json'), [at('t.json')])).rejects.toThrow('t.json');
  await runCompare(job, at('new.csv'), { report: at('r.json') });
  expect(JSON.parse(read('r.json'))).toMatchObject({
    resembles: true,
    records: { came: 0, went: 1, revised: 1 },
    cells: { cells: 4, revised: 3, newlySensitive: 1 },
  });
  await expect(runCompare(job, at('new.csv'), { job: at('t.json'), report: at('t.json') })).rejects.toThrow('t.json');
});

test.each([
  ["next year's amounts", false, survey(2024)],
  ['other identifiers', true, survey(2023, (fields, i) => fields.with(0, `X${i}`))],
  ['one amount revised throughout', true, survey(2023, (fields, i) => fields.with(6, `${900 + i},5`))],
  ['other codes', true, survey(2023, (fields) => fields.with(3, `AT-${fields[3]}`))],
  ['a quarter of the records', true, survey(2023, (fields, i) => i < 15 && fields)],
  ['another dialect of CSV', true, survey(2023).replaceAll(',', '.').replaceAll(';', ',')],
])('a file with %s resembles the first: %s', async (_, resembles, content) => {
  const { at } = scratch({ 'data.csv': survey(2023), 'new.csv': content });
  const [one, other] = await Promise.all(
    ['data.csv', 'new.csv'].map((name) => Dataset.open(diskFiles, { file: at(name) })),
  );
  expect((await sharedRecords(one.file, other.file)) >= LEAST_SHARED).toBe(resembles);
});

test.each([
  ['2023', '2024', true],
  ['2023-Q4', '2023', false],
])('files of %s and %s with the same records are taken for other figures: %s', async (last, next, isOther) => {
  const withPeriod = (period) => survey(2023, (fields) => fields.with(1, period));
  const { call, importFile, add, paths } = workOn({ 'data.csv': withPeriod(last), 'new.csv': withPeriod(next) });
  const dataset = await importFile('data.csv');
  await add(dataset);
  const { periods } = await call('reviewEdition', { dataset, kind: 'period', files: paths('new.csv') });
  expect(periods).toMatchObject({ suggested: next, resembles: true, isEvidentlyOther: isOther });
});

test.each([
  ['2023', '2024'],
  ['2023-Q4', '2024-Q1'],
  ['Q1 2023', 'Q2 2023'],
  ['2023-09', '2023-10'],
  ['2023-12', '2024-01'],
  ['Spring 2023', undefined],
])('after %s comes %s', (period, next) => {
  expect(periodAfter(period)).toBe(next);
});
