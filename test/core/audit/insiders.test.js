// The levels against insiders, and against each cell's largest contributor.
import { expect, test } from 'vitest';
import { audit } from '../../../core/methods/tables/index.ts';
import { auditPattern, publishedLines } from '../../../core/service/index.ts';
import { hiddenIn, hiding, protect, tableOf } from '../../support/tables.js';

const many = (code, amount) => Array(9).fill(`${code},${amount}`);
/** Whoever knows q can place p within the 18 that s holds. */
const row = (q, guard, more) =>
  tableOf(
    {
      'data.csv': ['a,v', 'p,1000', ...q.map((amount) => `q,${amount}`), ...many('s', 2), ...many('t', 70)].join('\n'),
      ...more?.files,
    },
    { value: 'v', rules: 'FREQ(3,15)', method: { guard }, ...more?.options },
  );

test('under singletons a lone firm comes close to its neighbour; under full it does not', async () => {
  const weak = await protect(row([800], 'singletons'));
  expect(hiddenIn(weak)).toEqual(['p', 'q', 's']);
  expect(audit(weak.table, weak.claim, 'full').fault).toBe('no witness gives a=p its levels against an insider');
  const full = await protect(row([800]));
  expect([full.report.guard, hiddenIn(full)]).toEqual(['full', ['p', 'q', 't']]);
  expect((await auditPattern(full.table, full.job, hiding(full.table, ['p', 'q', 's']))).insiders).toContainEqual({
    cell: 'a=p',
    insiderCells: ['a=q'],
    isOnlyNarrowed: true,
  });
});

test('under strict, nor does the largest firm of a cell, who knows a floor under it', async () => {
  const data = ['a,v', 'p,1000', 'p,5', 'q,800', 'q,4', ...many('t', 70)].join('\n');
  const under = (guard) => protect(tableOf(data, { value: 'v', rules: 'FREQ(3,15)', method: { guard } }));
  expect(hiddenIn(await under('full'))).toEqual(['p', 'q']);
  const strict = await under('strict');
  expect(hiddenIn(strict)).toEqual(['p', 'q', 't']);
  expect((await auditPattern(strict.table, strict.job, hiding(strict.table, ['p', 'q']))).safe).toBe(false);
});

test('what an insider could rule out with every cell hidden is not asked', async () => {
  // The firm of 100 knows that the total holds its own figure, which leaves less than the total's lower level.
  const { report } = await protect(tableOf('a,v\np,120\nq,100', { value: 'v', rules: 'FREQ(3,90)' }));
  expect(report).toMatchObject({ safe: true, guard: 'full', sensitive: 3 });
});

test.each(['singletons', 'full'])(
  'an earlier release that is said to meet %s owes no more than it achieved',
  async (guard) => {
    const { release, job } = await protect(row([800], 'singletons'));
    const earlier = [{ name: 'old', published: 'old.csv', tables: job.tables, rules: job.rules, guard }];
    const variables = [{ name: 'a', hierarchy: { tree: [{ code: 'pqs', holds: ['p', 'q', 's'] }, { code: 't' }] } }];
    const files = { 'old.csv': [...publishedLines(release)].join('') };
    expect((await protect(row([800], 'full', { files, options: { earlier, variables } }))).report.safe).toBe(true);
  },
);
