import { existsSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { textOf, withBrowser } from './support.js';

const open = withBrowser();
const SAMPLE = join(import.meta.dirname, '../../assets/sample/job.json');

test('from the sample to a release, with the same bytes as the command line', async () => {
  const { folder, at, read } = scratch();
  const app = await open(folder);
  await app.click('Try a single table');
  await app.badge('Not protected');
  await app.step('Release');
  expect(await app.button('Export CSV').isDisabled()).toBe(true);
  await app.protect();
  await app.click('Next: release');
  await textOf(app.cell(3, 2)).toBe('x');
  expect(await app.page.locator('.grid .sensitive, .grid .secondary').count()).toBe(0);

  await app.click('Export CSV');
  await app.saveTo(at('app.csv'));
  await app.exportConfidential(/^Job/, at('CONFIDENTIAL job.json'));
  const secret = at('CONFIDENTIAL job files/project.secret');
  expect(cellward(['protect', SAMPLE, '--secret', secret, '--out', at('cli.csv')]).status).toBe(0);
  expect(read('app.csv')).toBe(read('cli.csv'));
  expect(read('app.csv')).toContain('\n02,N1,x\n');

  await app.click('Export public report');
  await app.saveTo(at('public.html'));
  await app.exportConfidential(/Internal report/, at('CONFIDENTIAL.html'));
  for (const secret of [/P\(15/, /\b2,?965\b/, /secondary/i]) {
    expect(read('CONFIDENTIAL.html')).toMatch(secret);
    expect(read('public.html')).not.toMatch(secret);
  }

  await app.click('Confidential files…');
  await app.page.getByRole('checkbox', { name: /I understand/ }).check();
  await app.click('Continue');
  await app.saveTo(at('harmless.html'), 'its name must contain "CONFIDENTIAL"');
  expect(existsSync(at('harmless.html'))).toBe(false);

  await app.click('Releases (4)');
  await textOf(app.page.getByRole('row').last()).toMatch(new RegExp(`${userInfo().username}Turnovercsv.*app\\.csv`));
});

test('an edited table, exported as a job, replays to the same bytes; and its project opens elsewhere with its result', async () => {
  const { folder, at, read } = scratch();
  const app = await open(folder);
  await app.click('Try a single table');
  await app.node('B Mining').click();
  await app.click('Collapse into one code');
  await app.see('663 cells');
  await app.cell(2, 2).click();
  await app.see('01 Crops and livestock × N1 Harrowfell');
  await app.click('Hide');
  await app.see('Hidden by you');
  await app.protect();
  await app.step('Release');
  await app.click('Export CSV');
  await app.saveTo(at('app.csv'));
  await app.exportConfidential(/^Job/, at('job CONFIDENTIAL.json'));
  expect(cellward(['protect', at('job CONFIDENTIAL.json'), '--out', at('cli.csv')]).status).toBe(0);
  expect(read('cli.csv')).toBe(read('app.csv'));
  expect(read('cli.csv')).toContain('\n01,N1,x\n');
  expect(read('cli.csv')).not.toContain('\n07,');

  await app.menu('File', 'Save as…');
  await app.saveTo(at('kept.cellward'), 'Every further edit');
  expect(existsSync(at('profile/projects/Sample survey.cellward'))).toBe(false);
  if (process.platform !== 'win32') expect(statSync(at('kept.cellward')).mode & 0o777).toBe(0o600);
  await app.close();

  const elsewhere = scratch({ 'copy.cellward': await readFile(at('kept.cellward')) });
  const again = await open(elsewhere.folder, { project: elsewhere.at('copy.cellward') });
  await again.badge('Proved safe');
  await again.step('Release');
  await again.click('Export CSV');
  await again.saveTo(elsewhere.at('again.csv'));
  expect(elsewhere.read('again.csv')).toBe(read('app.csv'));
});

test('codes that look like markup or formulas stay text in the grid, the reports and the spreadsheet', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const rows = [`${markup},1`, ...Array(4).fill('=1+1,5'), ...Array(4).fill('007,9')];
  const { folder, at, read } = scratch({ 'odd.csv': `<b>kind</b>,amount\n${rows.join('\n')}` });
  const app = await open(folder);
  await app.pick(at('odd.csv'));
  await app.click('Make a table');
  await app.step('Rules');
  await app.menu('Presets', 'At least 3 contributors');
  await app.see('1 sensitive');
  await app.protect();
  expect(await app.page.getByRole('rowheader').allTextContents()).toEqual(['Total', '007', markup, '=1+1']);
  expect(await app.page.locator('img, b').count()).toBe(0);

  await app.step('Release');
  for (const [button, name] of [
    ['Export CSV', 'out.csv'],
    ['Export Excel workbook', 'out.xlsx'],
    ['Export public report', 'out.html'],
  ]) {
    await app.click(button);
    await app.saveTo(at(name));
  }
  await app.exportConfidential(/Internal report/, at('CONFIDENTIAL.html'));
  expect(read('out.csv')).toBe(`<b>kind</b>,value\nTotal,57\n007,36\n${markup},x\n'=1+1,x\n`);

  const parts = unzipSync(await readFile(at('out.xlsx')));
  const [sheet, strings] = ['xl/worksheets/sheet1.xml', 'xl/sharedStrings.xml'].map((name) => strFromU8(parts[name]));
  expect(sheet).not.toMatch(/<f[ >]/);
  expect([...sheet.matchAll(/<c (?![^>]*t="s")[^>]*><v>([^<]*)/g)].map(([, value]) => value)).toEqual(['57', '36']);
  for (const text of ['>=1+1<', '>007<', '&lt;img src=x']) expect(strings).toContain(text);

  for (const name of ['out.html', 'CONFIDENTIAL.html']) {
    const page = await app.page.context().newPage();
    await page.setContent(read(name));
    expect(await page.locator('img, b, script, link').count()).toBe(0);
    expect(await page.textContent('main')).toContain(markup);
  }
});
