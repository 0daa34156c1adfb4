import { expect, test } from 'vitest';
import { parseRules } from '../../../core/service/index.ts';
import { findingsIn } from '../../../core/service/tables/building/build.ts';
import { Status } from '../../../core/table/problem.ts';
import { byCell, tableOf } from '../../support/tables.js';

/** A cell with these contributions, beside a large, safe one that keeps the bounds wide. */
const withCell = (amounts, rules, options) =>
  tableOf(
    [
      'a,v',
      ...amounts.map((amount) => `cell,${amount}`),
      ...Array(20).fill(`rest,${Math.sign(amounts[0] || 1) * 9000}`),
    ].join('\n'),
    { value: 'v', rules, ...options },
  );

async function levels(amounts, rules, options) {
  const { problem } = (await withCell(amounts, rules, options)).table;
  return problem.status[1] === Status.sensitive
    ? [problem.lowerLevel[1], problem.upperLevel[1]].map((level) => level / 10 ** problem.decimals)
    : 'safe';
}

test.each([
  ['P(15)', [11401, 145, 140, 140, 142], [1288.15, 1288.15]],
  ['P(15)', [100, 50, 15], 'safe'],
  ['P(15)', [100, 50, 14], [1, 1]],
  ['P(15)', [5.01], [0.7515, 0.7515]],
  ['P(15)', [5], [1, 1]],
  ['P(15)', [0, 0], 'safe'],
  ['P(20,2)', [100, 50, 40, 5], [15, 15]],
  ['P(10,50,1)', [100, 50, 12], [8, 8]],
  ['NK(1,80)', [80, 20], 'safe'],
  ['NK(1,80)', [88, 12], [10, 10]],
  ['NK(2,75)|P(10)', [60, 30, 5, 5], [20, 20]],
  ['FREQ(3,30)', [10, 10, 10], 'safe'],
  ['FREQ(3,30)', [10, 10], [6, 6]],
  ['P(10)|FREQ(3,30)', [100], [10, 10]],
  ['ZERO(20)', [0, 0, 0], [0, 20]],
  ['FREQ(3,30)|ZERO(20)', [0], [0, 20]],
  ['FREQ(3,30)', [0], [0, 1]],
  ['NK(1,25)', [10], [10, 30]],
  ['P(15)', [-100, -50, -10], [5, 5]],
  ['P(15)', [-100, -50, -15], 'safe'],
])('%s on %j asks for %j', async (rules, amounts, expected) => {
  expect(await levels(amounts, rules)).toEqual(
    expected === 'safe' ? 'safe' : expected.map((level) => expect.closeTo(level, 9)),
  );
});

test('every rule that fires is listed', async () => {
  const fired = async (amounts) => {
    const { table, job } = await withCell(amounts, 'NK(1,80)|NK(2,90)');
    return findingsIn(table, job, 1).map(({ rule }) => rule.n);
  };
  expect(await fired([85, 10, 5])).toEqual([1, 2]);
  expect(await fired([50, 45, 5])).toEqual([2]);
});

test('a count of 1 needs only the upward level', async () => {
  const { table } = await tableOf('a\nx\ny\ny\nz\nz\nz\n', { rules: 'FREQ(3,30)' });
  expect(byCell(table, table.problem.lowerLevel)).toMatchObject({ x: 0, y: 1 });
  expect(byCell(table, table.problem.upperLevel)).toMatchObject({ x: 1, y: 1 });
});

test('overrides come after the rules, and only "safe" clears a sensitive cell', async () => {
  const overridden = (amounts, override) => levels(amounts, 'P(10)', { overrides: [{ cell: ['cell'], ...override }] });
  expect(await overridden([30, 30, 40], { status: 'sensitive' })).toEqual([20, 20]);
  expect(await overridden([100.5], { upperLevel: 50.25 })).toEqual([10.05, 50.25]);
  expect(await overridden([100], { status: 'publish' })).toEqual([10, 10]);
  expect(await overridden([100], { status: 'hide' })).toEqual([10, 10]);
  expect(await overridden([100], { status: 'safe' })).toBe('safe');
  const { table } = await withCell([100], 'P(10)', { overrides: [{ cell: ['cell'], status: 'safe' }] });
  expect(table.notes).toEqual([expect.stringContaining('declared safe')]);
  await expect(overridden([1], { cell: ['sell'] })).rejects.toThrow('Override 1 names the cell "sell"');
});

test.each(['P', 'P()', 'P(0)', 'P(101)', 'P(15,0)', 'NK(2)', 'NK(1.5,80)', 'FREQ(3)', 'ZERO(-1)', 'Q(3)', ''])(
  '%j is refused as a rule',
  (text) => {
    expect(() => parseRules(text)).toThrow(/rule/);
  },
);

test('rules about amounts are refused on a table of counts', async () => {
  await expect(tableOf('a\nx\n', { rules: 'P(15)' })).rejects.toThrow('this table counts records');
});
