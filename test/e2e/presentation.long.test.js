import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { crowd } from '../support/tables.js';
import { textOf, withBrowser } from './support.js';

const open = withBrowser();

test('a table with waivers goes out in thousands, with its own marks, as SDMX-CSV', async () => {
  const records = ['region,consent,v', 'p,no,900', 'w,yes,800', ...crowd('q,no,410', 'r,no,730')].join('\n');
  const tables = [{ by: ['region'], value: 'v' }];
  const job = JSON.stringify({ input: { file: 'data.csv' }, tables, rules: [{ rule: 'p', p: 15 }] });
  const { folder, at, read } = scratch({ 'data.csv': records, 'job.json': job });
  const app = await open(folder);
  const { page } = app;
  const fill = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
  await app.pick([at('job.json'), at('data.csv')]);
  await app.step('Table');
  await app.see('2 sensitive');
  await app.click('More options');
  await app.choose('Waivers', 'consent');
  await fill('Waiver codes', 'yes');
  await app.click('Apply');
  await app.see('1 sensitive');
  await app.cell(4, 0).click();
  await app.see('Every contributor here has a waiver.');

  await app.protect();
  await app.step('Release');
  await app.click('Title, unit and marks…');
  await app.choose('Divide figures by', '1,000');
  await fill('Decimals', '1');
  await page.getByText('Marks and language').click();
  await fill('Hidden cell', '0');
  await page.getByRole('dialog').getByText('SDMX-CSV').click();
  await fill('Names of columns', 'region=GEO');
  await app.click('Apply');
  await app.see('Hidden cell: readers would take this mark for a figure');
  await fill('Hidden cell', '..');
  await app.click('Apply');
  await textOf(app.cell(0, 0)).toBe('7.4');
  await textOf(app.cell(1, 0)).toBe('..');
  await app.badge('Proved safe');

  await app.menu('Other formats', 'SDMX-CSV');
  await app.saveTo(at('out.csv'));
  expect(read('out.csv')).toMatch(/^STRUCTURE,STRUCTURE_ID,ACTION,GEO,.*,w,0\.8,A,F,3\n$/s);
  await app.exportConfidential(/^Transmission file/, at('CONFIDENTIAL.csv'));
  expect(read('CONFIDENTIAL.csv')).toContain(',p,0.9,A,M,3\n');
});
