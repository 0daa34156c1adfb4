import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { RECORDS, SETTINGS } from '../support/publication.js';
import { textOf, withBrowser } from './support.js';

const open = withBrowser();

test('a publication gets its headings and a share, is previewed, and goes out in three forms as one entry', async () => {
  const job = JSON.stringify({ input: { file: 'data.csv' }, ...SETTINGS, rules: [{ rule: 'p', p: 15 }] });
  const { folder, at, read } = scratch({ 'data.csv': RECORDS, 'job.json': job, 'out.csv': 'older' });
  const app = await open(folder);
  const { page } = app;
  const fill = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
  await app.pick([at('job.json'), at('data.csv')]);
  await app.protect();
  await app.step('Release');

  await app.click('Title, unit and marks…');
  await page.getByText('Headings and units of measures').click();
  await fill('Heading of pay', 'Wages');
  await app.choose('Divide pay by', '100');
  await page.getByText('Titles of tables, and headings for dimensions').click();
  await fill('Title of a × b, where exports=yes', 'Exporters');
  await fill('Heading for b', 'Region');
  await page.getByText('Means, shares and ratios').click();
  await app.click('Add a figure');
  await app.choose('Kind', 'Share of a total');
  await fill('Heading of this figure', 'Market share');
  await app.click('Apply');
  await app.badge('Proved safe');

  await app.click('Save a preview…');
  await page.getByRole('radio', { name: /Public report/ }).check();
  await app.click('Continue');
  await app.saveTo(at('CONFIDENTIAL.html'));
  expect(read('CONFIDENTIAL.html')).toMatch(/CONFIDENTIAL PREVIEW.*>Region<.*>Wages<.*>Market share<.*<h2>Exporters</s);

  await app.click('Release in several forms…');
  await page.getByRole('checkbox', { name: /^SDMX-CSV/ }).check();
  await app.click('Continue');
  await app.saveTo(at('out.xlsx'), 'These files are there already');
  expect([existsSync(at('out.xlsx')), read('out.csv')]).toEqual([false, 'older']);
  await app.click('Replace');
  await app.see(`Wrote ${at('out.xlsx')}, out.csv, out.sdmx.csv`);
  expect(read('out.csv')).toContain('\n21,N1,exports=yes,pay,6\n');
  expect(read('out.sdmx.csv')).toContain(',21,N1,EXPORTS_YES,SALES_SHARE_A,50.1,A,F,0\n');

  await app.click('Releases (2)');
  await textOf(page.getByRole('table')).toMatch(/xlsx.*Withdraw.*out\.csv.*out\.sdmx\.csv.*confidential preview html/);
});
