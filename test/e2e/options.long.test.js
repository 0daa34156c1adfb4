import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { textOf, withBrowser } from './support.js';

const start = withBrowser();

async function sample(files) {
  const folder = scratch(files);
  const app = await start(folder.folder);
  await app.click('Try a single table');
  await app.badge('Not protected');
  await app.step('Table');
  return { ...folder, app };
}

async function release(app, path) {
  await app.step('Release');
  await app.click('Export CSV');
  await app.saveTo(path);
}

test('a linked table and an overlapping grouping are released together, and the job replays them', async () => {
  const { app, at, read } = await sample({ 'ores.hrc': 'Quarries and wood\n@08\n@16\n' });
  await app.addTables('size');
  await expect.poll(() => app.page.getByRole('columnheader').allTextContents()).toContain('Value');
  await textOf(app.cell(1, 0)).toMatch(/\d/);
  await app.pick(at('ores.hrc'), () => app.menu('Build', /overlapping grouping/));
  await app.see('1 further grouping');
  await app.protect();
  await app.see('guard “full”');
  await release(app, at('app.csv'));
  expect(read('app.csv')).toMatch(/^industry,region,size,value\n.*\nQuarries and wood,Total,Total,/s);
  await app.exportConfidential(/^Job/, at('CONFIDENTIAL.json'));
  expect(cellward(['protect', at('CONFIDENTIAL.json'), '--out', at('cli.csv')]).status).toBe(0);
  expect(read('cli.csv')).toBe(read('app.csv'));
});

test('weights and a request rule are set in the window, and written to a batch file that runs', async () => {
  const records = ['x,90,1,yes', ...['x,5,2,no', 'y,10,2,no', 'z,20,3,no'].flatMap((record) => Array(4).fill(record))];
  const { at, folder, read } = scratch({
    'data.csv': `a,sales,w,asks\n${records.join('\n')}`,
    'job.json': JSON.stringify({ input: { file: 'data.csv' }, tables: [{ by: ['a'], value: 'sales' }] }),
  });
  const app = await start(folder);
  await app.pick([at('job.json'), at('data.csv')]);
  await app.step('Table');
  await app.click('More options');
  await app.choose('Sample weight', 'w');
  await app.choose('Requests for protection', 'asks');
  await app.page.getByLabel('Request codes').fill('yes');
  await app.click('Apply');
  await textOf(app.cell(0, 0)).toBe('450');
  await app.step('Rules');
  await app.menu('Add a rule', 'Protection on request');
  await app.enter('Percentage for the first code', '60');
  await app.see('1 cell');
  await app.protect();
  await app.step('Release');
  await app.exportConfidential(/batch file/, at('CONFIDENTIAL.arb'));
  expect(read('CONFIDENTIAL.arb')).toContain('REQ(60,70,0,20)|WGT(1)');
  expect(cellward([at('CONFIDENTIAL.arb')]).status).toBe(0);
  expect(read('published 1.csv')).toMatch(/"x",x\s+"y",x\s+"z",240/);
});

test('a release binds the next version of its table, until it is withdrawn', async () => {
  const { app, at } = await sample();
  await app.protect();
  await release(app, at('first.csv'));
  await app.step('Protect');
  await app.cell(0, 0).click();
  await app.click('Sensitive');
  await app.see('Protected together with what was released before');
  await app.click('Protect the table');
  await app.see('It conflicts with what is published already');
  await app.click(/^Releases/);
  await app.click('Withdraw…');
  await app.page.getByRole('checkbox').check();
  await app.click('Withdraw');
  await app.see(/^Withdrawn by/);
  await app.step('Protect');
  await app.option('Effort', 'Fast');
  await app.protect();
  expect(await app.page.getByText('released before').count()).toBe(0);
});

test('an adjustment is shaded and plotted; a rounding made in the window has the bytes of the command line', async () => {
  const { app, at, read } = await sample();
  await app.step('Protect');
  await app.choose('Method', 'Adjust values');
  await app.option('Algorithm', 'Fixed directions');
  await app.protect('Checked');
  await app.click('Next sensitive cell');
  await app.see('Published as');
  expect(await app.page.locator('.cell.sensitive:not([data-shade])').count()).toBe(0);
  await app.choose('Method', 'Round values');
  await app.enter('Base', '5');
  await app.click('Protect the table');
  await app.see('The smallest that will do is');
  await app.enter('Base', '100000');
  await app.option('Effort', 'Fast');
  await app.protect();
  await app.see('Left to a reader');
  await app.click(/Compare runs/);
  await app.see('Sizes of the changes');
  await release(app, at('app.csv'));
  await app.exportConfidential(/^Job/, at('CONFIDENTIAL.json'));
  expect(cellward(['protect', at('CONFIDENTIAL.json'), '--out', at('cli.csv')]).status).toBe(0);
  expect(read('cli.csv')).toBe(read('app.csv'));
});
