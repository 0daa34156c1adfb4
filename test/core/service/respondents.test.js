import { strToU8, unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { byCell, crowd, protect, tableOf } from '../../support/tables.js';

const workbook = (data) => writeWorkbook(data).toBuffer();
const byFirm = (content) => tableOf({ 'data.csv': content }, { value: 'v', contributor: 'firm' });
const contributors = async (content) => {
  const { table } = await byFirm(content);
  return byCell(table, table.contributions.count);
};

test('merged cells fill their range, but a title stays a title', async () => {
  const rows = [
    [{ value: 'Survey', columnSpan: 3 }, null, null],
    ['firm', 'a', 'v'],
    [{ value: 'Big', rowSpan: 3 }, { value: 'north', rowSpan: 4 }, 510],
    [null, null, 420],
    [null, null, 330],
    ['Small', null, 50],
  ];
  expect(await contributors(await workbook(rows))).toEqual({ Total: 2, north: 2 });
});

test('an amount that is merged over rows is refused, for it could count once or in each', async () => {
  const rows = [
    ['firm', 'a', 'v'],
    ['f', 'p', { value: 5, rowSpan: 2 }],
    ['g', 'p', null],
  ];
  await expect(byFirm(await workbook(rows))).rejects.toThrow('line 3: "v" is merged with the cell above');
});

const IDS = [123456789012345671n, 123456789012345672n, 123456789012345673n];

test('ids of 18 digits stay distinct in a workbook', async () => {
  const parts = unzipSync(await workbook([['firm', 'a', 'v'], ...IDS.map((_, i) => [7001 + i, 'p', 10 + i])]));
  const sheet = Buffer.from(parts['xl/worksheets/sheet1.xml'])
    .toString()
    .replace(/>700(\d)</g, (_, i) => `>${IDS[i - 1]}<`);
  expect(await contributors(zipSync({ ...parts, 'xl/worksheets/sheet1.xml': strToU8(sheet) }))).toEqual({
    Total: 3,
    p: 3,
  });
});

test.each([
  [{ type: 'INT64' }, IDS],
  [{ type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 0 }, IDS],
  [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 9, converted_type: 'DECIMAL', precision: 20, scale: 0 }, IDS],
  [{ type: 'FLOAT' }, [12345671, 12345672, 12345673]],
])('long ids stay distinct in a Parquet column of %o, and decimals keep their point', async (type, ids) => {
  const columnData = [
    { name: 'firm', data: ids },
    { name: 'a', data: ['p', 'p', 'p'] },
    { name: 'v', data: [1.5, -0.25, 10] },
  ];
  const schema = [
    { name: 'root', num_children: 3 },
    { name: 'firm', ...type },
    { name: 'a', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    { name: 'v', type: 'INT32', converted_type: 'DECIMAL', precision: 9, scale: 2 },
  ].map((column, i) => (i > 0 ? { ...column, repetition_type: 'REQUIRED' } : column));
  const { table } = await byFirm(Buffer.from(parquetWriteBuffer({ columnData, schema })));
  expect([byCell(table, table.contributions.count).p, byCell(table).p]).toEqual([3, 1125]);
});

test('blank and shortened ids get a note, which names the line and no id', async () => {
  const { table } = await byFirm('firm,a,v\nf,p,11\n,p,23\n,q,7\n1.23457E+17,q,90');
  expect(table.notes).toEqual([
    expect.stringContaining('is blank or unknown in 2 records, first on line 3'),
    expect.stringContaining('is written like 1.2E+17 in 1 record, first on line 5'),
  ]);
});

test.each([
  ['FREQ(3,30)', true],
  ['P(15)', true],
  ['FREQ(3,30):unweighted', false],
])('with weights and %s, published cells of too few respondents are counted in a note: %s', async (rules, hasNote) => {
  const data = ['a,v,w', 'p,526,4.4', ...crowd('q,70,2.5', 'r,90,2.5')].join('\n');
  const { report } = await protect(tableOf(data, { value: 'v', weight: 'w', rules }));
  expect(
    report.notes.some((note) => note.startsWith('Published cells that rest on fewer than 3 respondents: 1.')),
  ).toBe(hasNote);
});
