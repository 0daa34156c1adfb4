import { describe, expect, test } from 'vitest';
import { identityText, parseIdentity } from '../../../core/formats/identity-text.ts';
import { jjLines } from '../../../core/formats/jj/write.ts';
import { auditPattern, publishedLines } from '../../../core/service/index.ts';
import { jjTable, protect, tableOf } from '../../support/tables.js';

/** Row A's other costs are nearly all one firm's. Its costs and its wages pass the rule. */
const PARTS = `firm,row,costs,wages,other
a1,A,1400,400,1000
a2,A,412,400,12
a3,A,404,400,4
b1,B,500,250,250
b2,B,520,260,260
b3,B,540,275,265
c1,C,1800,800,1000
c2,C,1700,800,900
c3,C,1900,900,1000`;
const AMOUNTS = ['costs', 'wages', 'other'];
const csvOf = ({ release }) => [...publishedLines(release)].join('');
const hiddenIn = (result) =>
  csvOf(result)
    .split('\n')
    .flatMap((line) => (line.endsWith(',x') ? [line.slice(0, -2)] : []));
const parts = (options) => tableOf(PARTS, { by: ['row'], rules: 'P(15)', ...options });
const identitiesIn = async (csv, options) =>
  (await tableOf(csv, { rules: 'P(15)', ...options })).table.identities.map(({ text }) => text);

describe('several measures', () => {
  test('a shared pattern hides a position in every measure', async () => {
    const result = await protect(parts({ measures: AMOUNTS }));
    expect(hiddenIn(result)).toEqual(['A,costs', 'A,wages', 'A,other', 'B,costs', 'B,wages', 'B,other']);
    expect(csvOf(result)).toMatch(/^row,measure,value\nTotal,costs,9176\nTotal,wages,4485\nTotal,other,4691\n/);
    expect(result.report).toMatchObject({
      cells: 12,
      sensitive: 1,
      secondary: 5,
      pattern: 'shared',
      identities: ['costs = wages + other'],
    });
    expect(result.report.measures.map(({ name, loss }) => [name, loss])).toEqual([
      ['costs', 3776],
      ['wages', 1985],
      ['other', 775],
    ]);
  });

  test('separate patterns hide a second measure where the identity would give the first away, and no third', async () => {
    const hidden = hiddenIn(await protect(parts({ measures: AMOUNTS, pattern: 'separate' })));
    expect(hidden).toHaveLength(4);
    expect(hidden).toEqual(expect.arrayContaining(['A,other', 'B,other']));
  });

  test('a part that is not published is protected too', async () => {
    const result = await protect(parts({ measures: ['costs', 'wages'], pattern: 'separate' }));
    expect(result.report.sensitive).toBe(0);
    expect(hiddenIn(result).map((name) => name[0])).toEqual(['A', 'B']);
    expect(result.report.notes.join()).toMatch(/protected too.*"other"/);
  });

  test('and so it is after a measure that only an inequality ties to the others', async () => {
    const data = PARTS.split('\n').map((line, i) => `${line},${i === 0 ? 'sales' : 3000 + ((i * i) % 7)}`);
    const { report } = await protect(
      tableOf(data.join('\n'), { by: ['row'], rules: 'P(15)', measures: ['sales', 'costs', 'wages'] }),
    );
    expect(report.identities).toEqual(['costs = wages + other', 'costs + wages ≤ sales']);
    expect(report.secondary).toBe(6);
  });

  test('a position that is declared safe in every measure is safe in the unpublished part too', async () => {
    const data = PARTS.replace('1400,400,1000', '91000,90000,1000');
    const overrides = [
      { cell: ['A'], status: 'safe' },
      { cell: ['Total'], status: 'safe' },
    ];
    expect(
      hiddenIn(await protect(tableOf(data, { by: ['row'], rules: 'P(15)', measures: ['costs', 'wages'], overrides }))),
    ).toEqual([]);
  });

  test('each measure keeps its own decimals, in the published file and in a JJ problem', async () => {
    const data = 'a,whole,half,sum\nx,10,0.5,10.5\nx,20,1.5,21.5\ny,7,2.5,9.5\nz,8,1,9';
    const result = await protect(tableOf(data, { measures: ['whole', 'half', 'sum'], rules: 'FREQ(2,10)' }));
    expect(csvOf(result)).toContain('Total,whole,45\nTotal,half,5.5\nTotal,sum,50.5\n');
    const { table } = await jjTable([...jjLines(result.table)].join(''));
    expect(table.flaw).toBeUndefined();
  });

  test('an override names its measure, or else its status is about all', async () => {
    const overrides = [{ cell: ['C'], measure: 'wages', status: 'hide' }];
    expect(hiddenIn(await protect(parts({ measures: AMOUNTS, overrides })))).toEqual(
      expect.arrayContaining(['C,costs', 'C,wages', 'C,other']),
    );
    await expect(parts({ measures: AMOUNTS, overrides: [{ ...overrides[0], measure: 'rent' }] })).rejects.toThrow(
      /Override 1 names a measure/,
    );
    const { report } = await protect(parts({ measures: AMOUNTS, overrides: [{ cell: ['B'], status: 'publish' }] }));
    expect(report.measures[0].loss).toBe(2216 + 5400);
  });

  test('adjusted measures keep their identity, and rounding takes only one', async () => {
    const rows = csvOf(await protect(parts({ measures: AMOUNTS, method: { name: 'cta' } })))
      .trim()
      .split('\n')
      .slice(1);
    const values = rows.map((row) => Number(row.split(',')[2]));
    for (let i = 0; i < values.length; i += 3) expect(values[i]).toBe(values[i + 1] + values[i + 2]);
    expect(Math.abs(values[5] - 1016)).toBeGreaterThanOrEqual(146);
    await expect(parts({ measures: AMOUNTS, method: { name: 'round' } })).rejects.toThrow(/one measure at a time/);
  });
});

describe('counts beside amounts', () => {
  const records = (sizes) =>
    ['a,v', ...Object.entries(sizes).flatMap(([code, [count, v]]) => Array(count).fill(`${code},${v}`))].join('\n');

  test('a published amount shows that its count is at least 3, so that count cannot fall to hide a small one', async () => {
    // The count of 3 would be the cheapest partner, and the amount of s the cheapest partner among the amounts.
    const data = records({ p: [2, 50], q: [3, 900], s: [8, 10], t: [30, 400] });
    const result = await protect(
      tableOf(data, { value: 'v', withCount: true, pattern: 'separate', rules: 'FREQ(3,30)' }),
    );
    expect(hiddenIn(result)).toEqual(['p,v', 'p,count', 's,v', 's,count']);
  });

  test('an amount is hidden if its bound would leave a sensitive count no way down or up', async () => {
    const data = records({ p: [2, 50], q: [3, 900], s: [3, 10] });
    const overrides = [{ cell: ['Total'], status: 'publish' }];
    const result = await protect(
      tableOf(data, { value: 'v', withCount: true, pattern: 'separate', rules: 'FREQ(3,30)', overrides }),
    );
    const hidden = hiddenIn(result);
    expect(['q', 's'].some((code) => hidden.includes(`${code},v`) && hidden.includes(`${code},count`))).toBe(true);
  });

  test('the audit knows that bound too, whatever pattern the job meant', async () => {
    const data = records({ p: [2, 50], q: [3, 900], s: [8, 10], t: [30, 400] });
    const { table, job } = await tableOf(data, { value: 'v', withCount: true, rules: 'FREQ(3,30)' });
    // The cells are the total, p, q, s and t: first their amounts, and then their counts.
    const judge = (...hidden) =>
      auditPattern(
        table,
        job,
        Uint8Array.from(table.problem.status, (_, cell) => hidden.includes(cell)),
      );
    expect((await judge(1, 2, 6, 7)).safe).toBe(true);
    const { safe, ranges } = await judge(1, 3, 6, 7);
    expect([safe, ranges.find((range) => !range.protected)]).toMatchObject([
      false,
      { cell: 'a=p, measure=count', upper: 2 },
    ]);
  });

  test('an amount is hidden where it would bound a count that an earlier release hid', async () => {
    const data = records({ p: [2, 50], q: [3, 900], s: [8, 10], t: [30, 400] });
    const counts = await protect(tableOf(data, { rules: 'FREQ(3,30)' }));
    expect(hiddenIn(counts)).toEqual(['p', 'q']);
    const earlier = [{ name: 'counts', published: 'counts.csv', tables: counts.job.tables, rules: counts.job.rules }];
    const files = { 'data.csv': data, 'counts.csv': csvOf(counts) };
    expect(hiddenIn(await protect(tableOf(files, { value: 'v', rules: 'FREQ(3,30)', earlier })))).toEqual(['p', 'q']);
  });

  test('the number of holdings is shown only where the amount is, and need not add up', async () => {
    const data = `firm,a,v\n${['f1,p,5', 'f1,q,7', 'f2,q,8', 'f3,q,9', 'f1,s,70', 'f2,s,80', 'f3,s,90', 'f3,s,9'].join('\n')}`;
    const options = { value: 'v', contributor: 'firm', withHoldings: true, rules: 'FREQ(3,30)' };
    expect(
      csvOf(await protect(tableOf(data, options)))
        .split('\n')
        .slice(1, -1),
    ).toEqual([
      'Total,v,278',
      'Total,holdings,3',
      'p,v,x',
      'p,holdings,x',
      'q,v,x',
      'q,holdings,x',
      's,v,249',
      's,holdings,3',
    ]);
    await expect(tableOf(data, { ...options, contributor: undefined })).rejects.toThrow(/just the count/);
  });
});

describe('identities', () => {
  const csv = (names, row, count = 40) =>
    [
      ['a', ...names],
      ...Array.from({ length: count }, (_, i) => [
        'pqs'[i % 3],
        ...row(100 + ((i * i * 37) % 900), 50 + ((i * 71) % 800), i),
      ]),
    ].join('\n');

  test('a difference, a change of unit and a sum of three are found, and what follows from them is left out', async () => {
    const data = csv(['sales', 'costs', 'profit'], (x, y) => [x, y, x - y]);
    expect(await identitiesIn(data, { measures: ['sales', 'costs', 'profit'] })).toEqual(['sales = costs + profit']);
    const units = csv(['kilograms', 'tonnes'], (x) => [x, x / 1000]);
    expect(await identitiesIn(units, { measures: ['kilograms', 'tonnes'] })).toEqual(['kilograms = 1000 × tonnes']);
    const three = csv(['all', 'x', 'y', 'z'], (x, y, i) => [x + y + 30 * i, x, y, 30 * i]);
    expect(await identitiesIn(three, { measures: ['all', 'x', 'y', 'z'] })).toEqual(['all = x + y + z']);
  });

  test('parts that never pass their total are found as one inequality', async () => {
    const data = csv(['all', 'x', 'y'], (x, y, i) => [x + y + ((i * 13) % 70), x, y]);
    expect(await identitiesIn(data, { measures: ['all', 'x', 'y'] })).toEqual(['x + y ≤ all']);
  });

  test('an identity that holds only up to rounding is found, and its table is proved', async () => {
    const data = csv(['all', 'x', 'y'], (x, y, i) => [x + y + (i % 3) - 1, x, y]);
    const { report } = await protect(
      tableOf(`${data}\nt,900,500,400`, { measures: ['all', 'x', 'y'], rules: 'P(15)' }),
    );
    expect(report).toMatchObject({ safe: true, sensitive: 3, identities: ['all = x + y'] });
  });

  test('the count bounds a number of things, and no other amount', async () => {
    const data = csv(['sales', 'staff'], (x, _, i) => [x / 1000 + 1, 1 + (i % 5)]);
    expect(await identitiesIn(data, { measures: ['sales', 'staff'], withCount: true })).toEqual(['count ≤ staff']);
  });

  test('a stated one must hold in every record', async () => {
    await expect(parts({ measures: AMOUNTS, identities: ['wages<=other'] })).rejects.toThrow(
      /line 3.*breaks the identity "wages<=other"/,
    );
    const { table } = await parts({ value: 'wages', withCount: true, identities: ['wages >= 200 * count'] });
    expect(table.identities).toEqual([{ text: '200 × count ≤ wages', isStated: true }]);
  });

  test.each([
    ['a-b = c - d', 'c = a-b + d'],
    ['A >= 0.5*b', '5 × b ≤ 10 × a'],
    ['d≤c', 'd ≤ c'],
  ])('%s is read as %s', (text, written) => {
    expect(identityText(parseIdentity(text, ['a', 'b', 'a-b', 'c', 'd']))).toBe(written);
  });

  test.each([
    ['a=b+e', /names "e", which is no column/],
    ['a+b', /is no identity/],
    ['a=', /is no identity/],
    ['a=a', /is no identity/],
    ['a=b=c', /is no identity/],
    ['', /is no identity/],
  ])('%j is refused', (text, fault) => expect(() => parseIdentity(text, ['a', 'b', 'c'])).toThrow(fault));
});

describe('an earlier release of another measure', () => {
  async function following(first, options, data = PARTS) {
    const { tables, rules, method } = first.job;
    const earlier = [{ name: 'first', published: 'first.csv', tables, rules, method: method.name }];
    return protect(
      tableOf({ 'data.csv': data, 'first.csv': csvOf(first) }, { by: ['row'], rules: 'P(15)', earlier, ...options }),
    );
  }

  test('binds if an identity ties the two', async () => {
    const costs = await protect(parts({ value: 'costs' }));
    expect(hiddenIn(costs)).toEqual([]);
    expect(hiddenIn(await following(costs, { value: 'wages' }))).toEqual(['A', 'B']);
  });

  test('is left out, with a note, if nothing does', async () => {
    const wages = await protect(parts({ value: 'wages' }));
    const { report } = await following(wages, { value: 'other' }, PARTS.replace('1400', '1'));
    expect(report.notes.join()).toMatch(/Not in the proof.*"first"/);
  });

  test('of adjusted values is refused only if readers could subtract', async () => {
    const adjusted = await protect(parts({ value: 'other', method: { name: 'cta' } }));
    await expect(following(adjusted, { value: 'wages' })).rejects.toThrow(/"first"/);
    expect((await following(adjusted, { value: 'wages' }, PARTS.replace('1400', '1'))).report.safe).toBe(true);
  });
});
