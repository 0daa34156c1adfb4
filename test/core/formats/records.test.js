import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readPattern } from '../../../core/formats/published/read.ts';
import { csvField, diskFiles, protectTable, publishedLines } from '../../../core/service/index.ts';
import { memoryFiles, scratch } from '../../support/files.js';
import { byCell, tableOf } from '../../support/tables.js';

const CLEAN = 'a,v\nZürich,1234.5\n007,2\n';
const EXPECTED = { Total: 12365, '007': 20, Zürich: 12345 };
const cells = async (content, options) =>
  byCell((await tableOf({ 'data.csv': content }, { value: 'v', ...options })).table);

test.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['CRLF and a DOS end mark', `${CLEAN.replaceAll('\n', '\r\n')}\x1a`],
  ['accents as separate characters', CLEAN.normalize('NFD')],
  ['lone CRs', CLEAN.replaceAll('\n', '\r')],
  ['semicolons and decimal commas', 'a;v\nZürich;1.234,5\n007;2'],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['quotes, spaces and thousands', 'A , V\n "Zürich" ,"1,234.5"\n"007", 2 \n'],
  ['a title and empty rows', `Survey 2026,\n\n${CLEAN},\n\n`],
])('a file with %s reads like the clean one', async (_, content) => {
  expect(await cells(content)).toEqual(EXPECTED);
});

test('rows, quotes and line numbers survive the seams between pieces of a long file', async () => {
  const rows = Array.from({ length: 30_000 }, (_, i) =>
    i % 7001 === 0 ? '"two\nlines",1' : `${i % 2 ? 'Zürich' : 'Zu\u0308rich'},2`,
  );
  const text = `a,v,remark\n${rows.join(',\n')},"${'long '.repeat(100_000)}"\n`;
  expect(await cells(text)).toEqual({ Total: 59_995, 'two\nlines': 5, Zürich: 59_990 });
  await expect(cells(`${text}x,y,z`)).rejects.toThrow('line 30007');
});

test('an assumed code page is mentioned, and a stated one is used', async () => {
  const contents = { 'data.csv': iconv.encode('a\nŁódź\n', 'windows-1250') };
  expect((await tableOf(contents)).table.notes).toEqual([expect.stringContaining('read as Windows-1252')]);
  expect(byCell((await tableOf(contents, { input: { encoding: 'windows-1250' } })).table)).toEqual({
    Total: 1,
    Łódź: 1,
  });
});

test('a last row of totals is pointed out, even where it could be chance', async () => {
  const notes = async (last) => (await tableOf(`a,v\np,1\np,2\nq,3\nq,4\nq,${last}`, { value: 'v' })).table.notes;
  expect([await notes(10), await notes(11)]).toEqual([[expect.stringContaining('row of totals')], []]);
});

test('a file without a header takes its names from the job', async () => {
  expect(await cells(CLEAN.slice(4), { input: { names: ['a', 'v'] } })).toEqual(EXPECTED);
});

test.each([
  ['a missing column', 'a,w\nx,1\n', 'data.csv has no column "v". Use one of: "a", "w".'],
  ['no header', 'x,4711\n', /has no column "a". If its first line is not a header/],
  ['two columns of one name', 'a,v,v\nx,1,2\n', 'has 2 columns named "v"'],
  ['a short line', 'a,v,\n1,2\n', 'data.csv, line 2: the line has 2 fields, but the header on line 1 has 3'],
  ['a blank amount after a field of two lines', 'a,v\n"x\ny",1\nz,\n', 'data.csv, line 4: "v" is blank'],
  ['text for an amount', 'a,v\nx,1\ny,12 k\n', 'line 3: "v" holds "## k", which is not a number'],
  ['a hexadecimal amount', 'a,v\nx,0x10\n', 'not a number'],
  ['an unclear decimal mark', 'a;v\nx;1,234\n', /line 2: .*--decimal-mark/],
  ['semicolons, and points that may mark thousands', 'a;v\nx;990\ny;1.234\n', /line 3: .*--decimal-mark/],
  ['an open quote', 'a,v\nx,1\n"y,2\nz,3\n', 'line 3: a quoted field is not closed'],
  [
    'one byte that is not UTF-8',
    Buffer.concat([Buffer.from('a,v\nZürich,1\nGenève,2\nB'), Buffer.of(0xe2), Buffer.from('le,3')]),
    'line 4: the file is UTF-8, but',
  ],
  ['no records', 'a,v\n', 'has no records'],
  ['nothing', '', 'data.csv is empty'],
  ['a workbook', Buffer.from([0x50, 0x4b, 3, 4, 20, 0, 6]), 'not a text file'],
])('a file with %s is refused', (_, content, message) => expect(cells(content)).rejects.toThrow(message));

describe('τ-Argus microdata', () => {
  const FIXED = `// a comment
Region 1 2 99
  <recodeable>
  <HIERARCHICAL>
  <HIERCODELIST> "\\\\server\\share\\REGION.HRC"
  <HIERLEADSTRING> "@"
  <CODELIST> C:\\lists\\region.cdl
  <TOTCODE> "All"
Kind 3 3
  <RECODABLE>
  <HIERARCHICAL>
  <HIERLEVELS> 2 1 0
v 6 5
  <NUMERIC>
  <DECIMALS> 2`;
  const files = {
    'data.csv': ' 1471  1.5\n10472   20\n99471    3\n',
    'm.rda': FIXED,
    'region.hrc': 'N\n@ 1\n@10',
    'region.cdl': ' 1,Fell, Upper\nN,North\n',
  };
  const read = async (changes, by = ['region']) =>
    (await tableOf({ ...files, ...changes }, { by, value: 'v', input: { metadata: 'm.rda' } })).table;

  test('fixed format, with its hierarchy, labels, total and missing code', async () => {
    const table = await read();
    expect(byCell(table)).toEqual({ All: 2450, N: 2150, 1: 150, 10: 2000, 99: 300 });
    expect(table.layout.dimensions[0].hierarchy.labels).toEqual(['', 'North', 'Fell, Upper', '', '']);
    expect(byCell(await read({}, ['Kind']))).toEqual({ Total: 2450, 47: 2450, 471: 450, 472: 2000 });
  });

  test('free format', async () => {
    const table = await read({
      'm.rda': '<SEPARATOR> ";"\nRegion 2\n<RECODEABLE>\nv 4\n<NUMERIC>',
      'data.csv': '"10";2\n 9; 3\n',
    });
    expect(table.layout.dimensions[0].hierarchy.codes).toEqual(['Total', '9', '10']);
    expect([...table.problem.value]).toEqual([5, 3, 2]);
  });

  test.each([
    [{ 'data.csv': ' 1471  1.5\n10472 20\n' }, 'data.csv, line 2: the record has 8 characters, but m.rda describes 10'],
    [{ 'data.csv': ' 1471  1.5\n10472    20\n' }, 'must be equally long'],
    [{ 'm.rda': FIXED.replace('<NUMERIC>', '<NUMBER>') }, 'm.rda, line 14: "<NUMBER>" is not a τ-Argus keyword'],
    [{ 'm.rda': FIXED.replace('Kind 3 3', 'Kind 3') }, 'm.rda, line 9: a variable is described as'],
    [{ 'm.rda': FIXED.replace('2 1 0', '2 2') }, 'do not add up to its width'],
    [{ 'm.rda': FIXED.replace('REGION.HRC', 'other.hrc') }, 'names the file "other.hrc", which was not found'],
    [{ 'region.cdl': 'N North' }, 'region.cdl, line 1'],
  ])('%j is refused', (changes, message) => expect(read(changes)).rejects.toThrow(message));

  test('a path from another machine is found by its base name, in any case', async () => {
    const { at } = scratch({ 'Region.hrc': 'x' });
    for (const path of ['D:\\data\\REGION.HRC', 'old/region.hrc'])
      expect(await diskFiles.locate(path, [at('m.rda')])).toBe(at('Region.hrc'));
  });
});

test('a code that a spreadsheet would run stays text', () => {
  expect(['=1+1', '@x', '+cmd', '-1+1', '-5', '250+', 'a,b'].map(csvField)).toEqual([
    "'=1+1",
    "'@x",
    "'+cmd",
    "'-1+1",
    '-5',
    '250+',
    '"a,b"',
  ]);
});

test('whatever the codes, a published table reads back as its pattern', async () => {
  const code = fc
    .string({ unit: fc.constantFrom(..."ab=+-@',;|\n 1é<"), minLength: 1 })
    .filter((text) => text === text.trim());
  await fc.assert(
    fc.property(fc.array(code, { minLength: 2, maxLength: 12 }), async (codes) => {
      const text = `value,n\n${[...codes, ...Array(3).fill(codes[0])].map((code) => `"${code}",1`).join('\n')}`;
      const { table, job } = await tableOf(text, { by: ['value'], rules: 'FREQ(2,10)' });
      const { release, claim } = await protectTable(table, job);
      const files = memoryFiles({ 'out.csv': [...publishedLines(release)].join('') });
      expect((await readPattern(files, 'out.csv', table)).hidden).toEqual(claim.hidden);
    }),
  );
});

test.each([
  ['a,value\nTotal,3\nx,x\n', 'has no row for a=y'],
  ['a,value\nTotal,4\nx,x\ny,x\n', "line 2: the value of Total is not the table's"],
  ['a,value\nTotal,3\nx,x\ny,x\nx,1\n', 'line 5: a=x is already on line 3'],
  ['a,value\nTotal,3\nq,x\n', 'line 3: "a" has no code "q"'],
  ['a,value\nTotal,?\n', 'neither a number nor x'],
])('the published file %j is refused', async (text, message) => {
  const { table } = await tableOf('a\nx\ny\ny\n');
  await expect(readPattern(memoryFiles({ 'out.csv': text }), 'out.csv', table)).rejects.toThrow(message);
});
