// What the window asks, or assumes and lets the user overrule, before anything is proved.
import { expect, test } from 'vitest';
import { nearness } from '../../renderer/ui/method-words.ts';
import { scratch } from '../support/files.js';
import { crowd } from '../support/tables.js';
import { withBrowser } from './support.js';

const start = withBrowser();

async function opened(data, job) {
  const { folder, at } = scratch({
    'data.csv': data,
    'job.json': JSON.stringify({ input: { file: 'data.csv' }, ...job }),
  });
  const app = await start(folder);
  await app.pick([at('job.json'), at('data.csv')]);
  await app.badge('Not protected');
  await app.step('Table');
  return app;
}

test('the window offers the tree that it found in the figures, or takes them for a coincidence', async () => {
  const rows = ['N,1137,21', 'N1,1060,1', 'N2,77,20', 'S,903,17', 'S1,492,8', 'S2,411,9', 'Gesamt,2040,38'];
  const app = await opened(`area,v,n\n${rows.join('\n')}`, { tables: [{ by: ['area'], value: 'v', count: 'n' }] });
  const tree = app.page.getByRole('region', { name: 'The tree found for area' });
  expect((await tree.innerText()).split('\n').filter(Boolean)).toEqual([
    'area',
    'Gesamt',
    'N',
    'N1',
    'N2',
    'S',
    'S1',
    'S2',
  ]);
  await app.click('It is a coincidence');
  await app.see('6,120');
  await app.click(/^Undo/);
  await app.click('Use this tree');
  await app.see('7 cells');
  expect(await app.page.getByText('6,120').count()).toBe(0);
});

test('two classifications of one thing are detected, and the user can deny that', async () => {
  const data = ['region,zone,v', 'N,low,777', ...crowd('N,up,400', 'S,low,550')].join('\n');
  const tables = [['region'], ['zone']].map((by) => ({ by, value: 'v' }));
  const app = await opened(data, { tables, rules: [{ rule: 'p', p: 15 }] });
  await app.click('Related columns (1)');
  const related = app.page.getByRole('checkbox', { name: /region and zone/ });
  await app.protect();
  await app.see('0 sensitive cells and 2 more hidden');
  await app.step('Table');
  expect(await related.isChecked()).toBe(true);
  await related.click();
  await app.badge('Out of date');
  await app.protect();
  await app.see('0 sensitive cells and 0 more hidden');
});

test('with weights, a preset counts the respondents', async () => {
  const data = ['a,v,w', 'p,526,4.4', ...crowd('q,70,2.5', 'r,90,2.5')].join('\n');
  const app = await opened(data, { tables: [{ by: ['a'], value: 'v', weight: 'w' }] });
  await app.step('Rules');
  await app.menu('Presets', '10% rule');
  await app.see('1 cell');
  expect(await app.page.getByRole('checkbox', { name: 'unweighted' }).isChecked()).toBe(true);
});

test('the optimality gap is relative to the lower bound, and is rounded up', () => {
  const words = (loss, more) => nearness({ optimal: false, loss, lowerBound: 100, ...more });
  expect([words(103.2), words(490), words(490, { lowerBound: 0 }), words(120, { raisedLevels: true })]).toEqual([
    ', at most 4% above the least possible',
    ', at most 4.9 times the least possible',
    '',
    ', at most 20% above the least possible for the raised levels',
  ]);
});
