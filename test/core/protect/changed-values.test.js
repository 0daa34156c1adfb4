// Changed values must not give the truth back, whatever the secret.
import { expect, test } from 'vitest';
import { publicReportHtml } from '../../../core/formats/published/page.ts';
import { audit } from '../../../core/methods/tables/index.ts';
import { Status } from '../../../core/table/problem.ts';

import { byCell, crowd, protect, tableOf } from '../../support/tables.js';

const square = (lone) => ['a,b,v', `p,x,${lone}`, ...crowd('p,y,210', 'q,x,230', 'q,y,250')].join('\n');
const secretNumber = (number) => Buffer.alloc(32, number);

/** One result for each of twenty secrets. */
async function underSecrets(data, options) {
  const results = [];
  for (let number = 0; number < 20; number++) {
    const files = { 'data.csv': data, secret: secretNumber(number) };
    results.push(
      await protect(tableOf(files, { by: ['a', 'b'], value: 'v', rules: 'P(15)', secret: 'secret', ...options })),
    );
  }
  return results;
}
const moveOf = ({ table, claim }) => Math.abs(byCell(table, claim.published)['p|x'] - byCell(table)['p|x']);

test('an adjustment moves a cell by anything from its level to twice that, and is only "checked"', async () => {
  const results = await underSecrets(square(1000), { method: { name: 'cta' } });
  const moves = results.map(moveOf);
  expect([Math.min(...moves) >= 150, Math.max(...moves) <= 300]).toEqual([true, true]);
  expect(new Set(moves).size).toBeGreaterThan(15);
  expect(Math.max(...moves) - Math.min(...moves)).toBeGreaterThan(100);
  expect(results[0].report).toMatchObject({ safe: true, verdict: 'checked', raisedLevels: true });
});

test('bare levels, and levels that were stated, are not raised', async () => {
  const bare = await underSecrets(square(1000), { method: { name: 'cta', levels: 'bare' } });
  expect(new Set(bare.map(moveOf))).toEqual(new Set([150]));
  expect(bare[0].report.notes.join()).toContain('exactly their level');
  const overrides = [{ cell: ['p', 'x'], lowerLevel: 200, upperLevel: 200 }];
  expect(new Set((await underSecrets(square(1000), { method: { name: 'cta' }, overrides })).map(moveOf))).toEqual(
    new Set([200]),
  );
});

test('where kept values leave no room for the raised levels, the factors shrink and nothing gives way', async () => {
  const data = ['a,v', 'p,1000', ...crowd('q,32')].join('\n');
  const overrides = [{ cell: ['Total'], status: 'safe' }];
  const method = { name: 'cta', fixTotals: true, directions: 'up', relax: true };
  for (const { report, table, claim } of await underSecrets(data, { by: ['a'], overrides, method })) {
    expect(report).toMatchObject({ safe: true, relaxed: [] });
    expect(byCell(table, claim.published).Total).toBe(1160);
  }
});

test('adjusted counts get a warning', async () => {
  const { report } = await protect(
    tableOf(square(1), { by: ['a', 'b'], rules: 'FREQ(3,30)', method: { name: 'cta' } }),
  );
  expect(report.notes.join()).toContain('mostly swaps 1 and 2');
});

const rounded = (lone, method) =>
  protect(tableOf(square(lone), { by: ['a', 'b'], value: 'v', rules: 'P(15)', method: { name: 'round', ...method } }));

test('the default base is the first that leaves the levels, and witnesses prove it', async () => {
  const { report, table, claim } = await rounded(1290);
  expect(report).toMatchObject({ verdict: 'proved safe', base: 500, underProtected: 0 });
  const standard = { method: 'round', guard: 'rounding', base: 500, maxSteps: 0 };
  expect(audit(table, { ...claim, witnesses: [] }, standard).short).toEqual([
    table.problem.status.indexOf(Status.sensitive),
  ]);
  const stretched = claim.witnesses.map(({ indices, values }) => ({
    indices,
    values: values.map((entry) => 6 * entry),
  }));
  expect(audit(table, { ...claim, witnesses: stretched }, standard).fault).toContain('beyond its bounds');
});

test('a stated base that cannot leave the levels still succeeds, and says how many cells fall short', async () => {
  const { report } = await rounded(1290, { base: 200 });
  expect(report).toMatchObject({ safe: true, verdict: 'checked', underProtected: 1 });
  expect(report.guardMeaning).toContain('no more is promised');
});

test('with a stated base, a count of 2 goes up to 3, for 0 would say that it is at most 2', async () => {
  const data = ['a', 'p', 'p', 'q', 'q', ...Array(8).fill('r'), ...Array(20).fill('s'), ...Array(31).fill('t')].join(
    '\n',
  );
  const overrides = ['p', 'q'].map((code) => ({ cell: [code], cost: 0.01 }));
  const { table, claim, report } = await protect(
    tableOf(data, { rules: 'FREQ(3,30)', overrides, method: { name: 'round', base: 3 } }),
  );
  expect([report.verdict, byCell(table, claim.published)]).toMatchObject(['proved safe', { p: 3, q: 3 }]);
});

test.each(['padded', 'bare'])('no end of a %s interval is a bound that was made from a hidden value', async (ends) => {
  const results = await underSecrets(square(-1234), { rules: 'FREQ(3,50)', method: { name: 'interval', ends } });
  const lowest = results.map(({ table, claim }) => byCell(table, claim.ranges.lower)['p|x']);
  expect(Math.max(...lowest)).toBeLessThan(1.5 * -1234);
  expect(new Set(lowest).size).toBeGreaterThan(15);
});

test('the padding is a setting, the width does not give the level away, and the page claims no more than is true', async () => {
  const widths = async (padding) =>
    (await underSecrets(square(1000), { method: { name: 'interval', padding } })).map(
      ({ table, claim }) => byCell(table, claim.ranges.upper)['p|x'] - byCell(table, claim.ranges.lower)['p|x'],
    );
  const [usual, wide] = [await widths(), await widths(3)];
  expect(new Set(usual).size).toBeGreaterThan(15);
  expect([Math.min(...usual) >= 375, Math.max(...usual) <= 526, Math.min(...wide) >= 750]).toEqual([true, true, true]);
  const [{ release }] = await underSecrets(square(1000), { method: { name: 'interval' } });
  expect(publicReportHtml(release)).toContain('Each range holds the true value.<');
});
