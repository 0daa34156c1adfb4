import { describe, expect, test } from 'vitest';
import { publishedLines } from '../../../core/service/index.ts';
import { proofOf } from '../../../core/service/tables/publication/carried-witnesses.ts';
import { hiddenIn, jjTable, protect, tableOf } from '../../support/tables.js';

const csvOf = ({ release }) => [...publishedLines(release)].join('');
const file = (rows) => ['firm,a,v', ...rows].join('\n');
/** A is one firm. B is its cheapest partner, until B grows. */
const FIRST = ['f1,A,800', 'f2,B,250', 'f3,B,250', 'f4,B,250', 'f5,C,280', 'f6,C,270', 'f7,C,270'];
const SETTINGS = { value: 'v', rules: 'P(15)' };

async function corrected(before, after, options = {}, release = {}) {
  const first = await protect(tableOf(file(before), { ...SETTINGS, ...options }));
  const { tables, rules } = first.job;
  const files = {
    'data.csv': file(after),
    'first.csv': file(before),
    'out.csv': csvOf(first),
    'out.proof': proofOf(first.table, first.job, first.claim.witnesses),
  };
  const earlier = [{ name: 'first', published: 'out.csv', input: { file: 'first.csv' }, tables, rules, ...release }];
  return { first, second: await protect(tableOf(files, { ...SETTINGS, ...options, earlier })) };
}

describe('a correction', () => {
  test.each([
    ['with identifiers', { contributor: 'firm' }],
    ['without them', {}],
  ])('%s keeps the partner that its release hid, though another is cheaper now', async (_, options) => {
    const after = FIRST.with(1, 'f2,B,450');
    const { first, second } = await corrected(FIRST, after, options);
    expect(hiddenIn(first)).toEqual(['A', 'B']);
    expect(hiddenIn(await protect(tableOf(file(after), SETTINGS)))).toEqual(['A', 'C']);
    expect(hiddenIn(second)).toEqual(['A', 'B']);
    expect(second.report.notes.join()).toMatch(/other editions.*"first"/);
  });

  test('finds its cells again after the records are reordered and their identifiers renumbered', async () => {
    const after = FIRST.with(1, 'f2,B,450')
      .toReversed()
      .map((row, i) => row.replace(/^f\d/, `f${i + 1}`));
    expect(hiddenIn((await corrected(FIRST, after, { contributor: 'firm' })).second)).toEqual(['A', 'B']);
  });

  test('may have more decimals than its release', async () => {
    expect(hiddenIn((await corrected(FIRST, FIRST.with(1, 'f2,B,450.5'))).second)).toEqual(['A', 'B']);
  });

  test('hides the total when the partner has gone, for the other cells are known', async () => {
    const { second } = await corrected(
      FIRST,
      FIRST.filter((row) => !row.includes('B')),
    );
    expect(hiddenIn(second)).toEqual(['Total', 'A']);
  });

  test('may bring a new code', async () => {
    const { second } = await corrected(FIRST, [...FIRST, 'f8,D,20']);
    expect(second.report.safe).toBe(true);
    expect(hiddenIn(second)).toEqual(expect.arrayContaining(['A', 'B', 'D']));
  });

  test('lists the published figures that differ by one firm which came or went, and no others', async () => {
    const came = await corrected(FIRST, [...FIRST, 'f8,C,260'], { contributor: 'firm' });
    expect(came.second.report.differences).toEqual([
      { cell: 'a=Total', release: 'first' },
      { cell: 'a=C', release: 'first' },
    ]);
    expect(came.second.report.notes.join()).toMatch(/2 figures.*one contributor who came or went/);
    const alsoRevised = await corrected(FIRST, [...FIRST.with(1, 'f2,B,255'), 'f8,C,260']);
    expect(alsoRevised.second.report.differences.map(({ cell }) => cell)).toEqual(['a=C']);
    expect((await corrected(FIRST, FIRST.with(4, 'f5,C,290'))).second.report.differences).toEqual([]);
  });

  test('protects a difference that is marked to be hidden, which could otherwise be worked out', async () => {
    const first = await protect(tableOf(file(FIRST), SETTINGS));
    const files = { 'data.csv': file([...FIRST, 'f8,C,260']), 'first.csv': file(FIRST), 'out.csv': csvOf(first) };
    const earlier = [
      {
        name: 'first',
        published: 'out.csv',
        input: { file: 'first.csv' },
        tables: first.job.tables,
        rules: first.job.rules,
      },
    ];
    const second = await protect(
      tableOf(files, { ...SETTINGS, earlier, overrides: [{ cell: ['C'], status: 'hide' }] }),
    );
    expect(hiddenIn(second)).toEqual(['Total', 'A', 'B', 'C']);
    expect([second.table.problem.upperLevel[3], second.report.differences]).toEqual([52, []]);
  });

  test('starts from the witnesses of its release, and needs no search where they hold', async () => {
    const after = FIRST.with(4, 'f5,C,290');
    const { second } = await corrected(
      FIRST,
      after,
      { method: { effort: 'fast' } },
      { proof: 'out.proof', audited: true },
    );
    expect(second.table.startingWitnesses.length).toBeGreaterThan(0);
    expect(hiddenIn(second)).toEqual(['A', 'B']);
    await expect(corrected(FIRST, after, {}, { proof: 'out.csv' })).rejects.toThrow(
      /out.csv is damaged, or is no file of witnesses/,
    );
  });

  test('does not rely on a witness that its revised figures no longer allow', async () => {
    const after = FIRST.map((row) => row.replace('B,250', 'B,10'));
    const { second } = await corrected(FIRST, after, {}, { proof: 'out.proof', audited: true });
    expect(hiddenIn(second)).toContain('Total');
  });

  test('is refused if the release does not fit the data that it names', async () => {
    await expect(corrected(FIRST, FIRST.with(4, 'f5,C,290'), {}, { input: undefined })).rejects.toThrow(
      /"first" cannot be taken into account/,
    );
  });

  test('of a JJ problem shares the cells that kept their values', async () => {
    const problem = (b) =>
      `0\n4\n0 800 800 u 0 9000 120 120 0\n1 ${b} ${b} s 0 9000 0 0 0\n2 820 820 s 0 9000 0 0 0\n3 ${1620 + b} ${1620 + b} s 0 9000 0 0 0\n1\n0 4 : 3 (-1) 0 (1) 1 (1) 2 (1)\n`;
    const first = await protect(jjTable(problem(750)));
    const earlier = [{ name: 'first', published: 'out.csv', input: { file: 'first.jj' } }];
    const files = { 'p.jj': problem(950), 'first.jj': problem(750), 'out.csv': csvOf(first) };
    expect(hiddenIn(await protect(tableOf(files, { by: [], input: { file: 'p.jj' }, earlier })))).toEqual(['0', '1']);
  });
});

describe('a filter', () => {
  const rows = (a, size, ...values) => values.map((v) => `${a},${size},${v}`);
  /** Every cell passes, but p has only one large firm. */
  const DATA = [
    'a,size,v',
    ...rows('p', 'small', 90, 95, 99),
    ...rows('p', 'large', 200),
    ...rows('q', 'small', 80, 85, 89),
    ...rows('q', 'large', 300, 310, 320),
  ].join('\n');
  const small = [{ column: 'size', codes: ['small'] }];

  test('leaves the other records out, whatever they hold', async () => {
    const result = await protect(tableOf(`${DATA}\ns,large,`, { ...SETTINGS, where: small }));
    expect(csvOf(result)).toBe('a,value\nTotal,538\np,284\nq,254\n');
    await expect(tableOf(`${DATA}\ns,large,\ns,small,`, { ...SETTINGS, where: small })).rejects.toThrow(/line 13/);
  });

  test('that no record passes is refused, and a code that none has gets a note', async () => {
    await expect(tableOf(DATA, { ...SETTINGS, where: [{ column: 'size', codes: ['Small'] }] })).rejects.toThrow(
      /No record.*"size=Small"/,
    );
    const { table } = await tableOf(DATA, { ...SETTINGS, where: [{ column: 'size', codes: ['small', 'tiny'] }] });
    expect(table.notes.join()).toMatch(/no record has: "tiny"/);
  });

  test('beside a table of all records is a dimension, and the difference is protected', async () => {
    const tables = [
      { by: ['a'], value: 'v' },
      { by: ['a'], value: 'v', where: small },
    ];
    const result = await protect(tableOf(DATA, { rules: 'P(15)', tables }));
    expect(csvOf(result)).toBe(
      'a,filter,value\nTotal,Total,1668\nTotal,size=small,538\np,Total,484\np,size=small,x\nq,Total,1184\nq,size=small,x\n',
    );
    expect(result.report).toMatchObject({
      cells: 6,
      sensitive: 0,
      tables: [{ secondary: 0 }, { filter: 'size=small', secondary: 2 }],
    });
  });

  test('of an earlier release is crossed with a later table, even one with codes that the release never had', async () => {
    const data = `${DATA}\n${rows('s', 'large', 500, 510, 520).join('\n')}`;
    const first = await protect(tableOf(data, { ...SETTINGS, where: small }));
    const earlier = [{ name: 'small', published: 'out.csv', tables: first.job.tables, rules: first.job.rules }];
    expect(
      hiddenIn(await protect(tableOf({ 'data.csv': data, 'out.csv': csvOf(first) }, { ...SETTINGS, earlier }))),
    ).toEqual(['p', 'q']);
  });
});
