import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomNumbers } from '../../../core/solve/random.ts';
import { SEED } from '../../support/seed.js';
import { byCell, hiddenIn, protect, tableOf } from '../../support/tables.js';

const readyMade = (rows, options) =>
  tableOf(`a,v,n\n${rows.join('\n')}`, { value: 'v', count: 'n', rules: 'FREQ(3,30)', ...options });
const faultOf = (building) =>
  building.then(
    () => undefined,
    (error) => error,
  );
const WITH_TOTAL = ['p,900,1', 'q,47,8', 'r,61,9', 'Yhteensä,1008,18'];

test('a code that is the sum of all others stops the work, and the message names both ways on', async () => {
  await expect(readyMade(WITH_TOTAL)).rejects.toThrow(
    /"Yhteensä" is the sum of \("p", "q", "r"\).*\(--total a=Yhteensä\).*\(--coincidence a\)/,
  );
  const declared = await readyMade(WITH_TOTAL, { variables: [{ name: 'a', total: 'Yhteensä' }] });
  expect(byCell(declared.table).Yhteensä).toBe(1008);
  expect(byCell((await readyMade(WITH_TOTAL, { coincidence: ['A'] })).table).Total).toBe(2016);
});

test.each([
  ['counts alone', 'a,n\nalle,17\np,10\nq,4\nr,3', { value: undefined }],
  ['amounts that were rounded', 'a,v,n\np,90417,31\nq,47211,48\nr,61939,59\nalle,199568,138', {}],
  [
    'amounts of both signs, without counts',
    'a,v\np,9041\nq,-4721\nr,613\nalle,4933',
    { count: undefined, input: { format: 'table' } },
  ],
])('so does the total of %s', async (_, data, options) => {
  await expect(tableOf(data, { value: 'v', count: 'n', ...options })).rejects.toThrow('"alle" is the sum');
});

test('subtotals are found whatever they are called and wherever they stand, and make a tree', async () => {
  const random = randomNumbers(SEED);
  const inner = Object.fromEntries(
    ['oak', 'elm', 'cod', 'eel', 'ray'].map((code) => [
      code,
      [0, 1, 2].map(() => [100 + Math.floor(900 * random()), 3 + Math.floor(30 * random())]),
    ]),
  );
  const groups = {
    ...Object.fromEntries(Object.keys(inner).map((code) => [code, [code]])),
    trees: ['oak', 'elm'],
    fish: ['cod', 'eel', 'ray'],
    life: Object.keys(inner),
  };
  const rowsOf = (code) =>
    [0, 1, 2].map((b) => [
      code,
      `b${b}`,
      ...[0, 1].map((i) => groups[code].reduce((sum, part) => sum + inner[part][b][i], 0)),
    ]);
  const shape = ({ code, children }) => (children ? `${code}(${children.map(shape).sort()})` : code);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(Object.keys(groups), { minLength: 8 }), async (order) => {
      const { suspicions } = await faultOf(
        tableOf(`a,b,v,n\n${order.flatMap(rowsOf).join('\n')}`, { by: ['a', 'b'], value: 'v', count: 'n' }),
      );
      const [{ column, found }] = suspicions;
      expect([column, shape({ code: found.total, children: found.tree })]).toEqual([
        'a',
        'life(fish(cod,eel,ray),trees(elm,oak))',
      ]);
    }),
    { numRuns: 20 },
  );
});

test('random tables and records without totals are seldom stopped', async () => {
  const random = randomNumbers(SEED);
  const draw = (most) => 1 + Math.floor(most * random());
  let stopped = 0;
  for (let run = 0; run < 600; run++) {
    const [height, width, most] = [2 + draw(12), draw(4), [6, 40, 5000][run % 3]];
    const rows = Array.from({ length: height * width }, (_, i) => [
      `a${Math.floor(i / width)}`,
      `b${i % width}`,
      draw(most),
      draw(12),
    ]);
    const options = [{ value: 'v', count: 'n' }, { count: 'v' }, { value: 'v' }, { weight: 'v' }][run % 4];
    stopped += Number(
      (await faultOf(tableOf(`a,b,v,n\n${rows.join('\n')}`, { by: ['a', 'b'], ...options }))) !== undefined,
    );
  }
  expect(stopped).toBeLessThan(6);
});

const FIRMS = { north: [137, 242, 301], south: [415], west: [588, 97] };
const subtotal = (region) => [region, '', FIRMS[region].reduce((sum, v) => sum + v)];
const detail = (region) => FIRMS[region].map((v, i) => [region, `${region}${i}`, v]);
const records = (rows, options) =>
  tableOf(`a,firm,v\n${rows.join('\n')}`, { value: 'v', contributor: 'firm', ...options });

test.each([
  [
    'after',
    (region) => [...detail(region), subtotal(region)],
    /line 5 \("north"\), line 7 \("south"\), line 10 \("west"\)/,
  ],
  [
    'before',
    (region) => [subtotal(region), ...detail(region)],
    /line 2 \("north"\), line 6 \("south"\), line 8 \("west"\)/,
  ],
])('subtotal rows %s their records are named by line, with no value', async (_, group, lines) => {
  const rows = Object.keys(FIRMS).flatMap(group);
  const { message } = await faultOf(records(rows));
  expect(message).toMatch(lines);
  expect(message).not.toMatch(/680|415|685/);
  expect(byCell((await records(rows, { coincidence: ['v'] })).table).Total).toBe(3560);
});

test('a grand total in the last row is named too', async () => {
  await expect(records([...Object.keys(FIRMS).flatMap(detail), ['Summe', '', 1780]])).rejects.toThrow(
    'line 8 ("Summe")',
  );
});

test('a ready-made table is read against all its groupings, and a group that it lacks gets the note', async () => {
  const tree = (groups) => ({
    tree: groups.map((code) => ({ code, children: [...code].map((leaf) => ({ code: leaf })) })),
  });
  const rows = [
    'Total,710,23,90',
    'pq,350,12,45',
    'p,300,10,30',
    'q,50,2,45',
    'rs,360,12,45',
    'r,50,2,45',
    's,310,10,31',
  ];
  const table = (more) =>
    tableOf(`a,v,n,top\n${[...rows, ...more].join('\n')}`, {
      value: 'v',
      count: 'n',
      largest: ['top'],
      rules: 'NK(1,85)',
      variables: [{ name: 'a', hierarchy: tree(['pq', 'rs']), groupings: [tree(['qr'])] }],
    });
  const given = await protect(table(['qr,100,3,90']));
  expect([hiddenIn(given).includes('qr'), given.report.notes]).toEqual([true, []]);
  expect((await table([])).table.notes).toEqual([
    expect.stringContaining('Totals that the file does not give were computed'),
  ]);
});
