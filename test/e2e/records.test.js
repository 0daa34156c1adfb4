import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { classesIn, rowsOf } from '../support/records.js';
import { withBrowser } from './support.js';

const open = withBrowser();

test("the sample's records go out 5-anonymous along its hierarchies, and the job replays to the same bytes", async () => {
  const { folder, at, read } = scratch();
  const app = await open(folder);
  const { page } = app;
  await app.click('Try a single table');
  await app.step('Data');
  await app.click('Release records');
  await app.choose('Role of employees', 'Key');
  await page.getByText('Sample uniques').click();
  await app.see('The number of records with f = 1.');
  await app.step('Protect');
  await app.enter('Group size, k', '5');
  await app.click('Protect the records');
  await app.see('loss so far');
  await app.click('Stop and keep the best');
  await app.badge('Checked');
  await app.step('Release');
  await app.click('Export CSV');
  await app.see('These keep their true values: turnover');
  await page.getByRole('checkbox').check();
  await app.click('Continue');
  await app.saveTo(at('records.csv'));

  const [header, ...rows] = rowsOf(read('records.csv'));
  expect(header).toEqual(['industry', 'region', 'size', 'employees', 'turnover']);
  expect(Math.min(...classesIn(rows, [0, 1, 2, 3]).map(({ length }) => length))).toBe(5);
  expect(rows.some(([industry]) => industry === 'C')).toBe(true);

  await app.exportConfidential(/^Job/, at('CONFIDENTIAL.json'));
  expect(cellward(['anonymize', at('CONFIDENTIAL.json'), '--out', at('again.csv')]).status).toBe(0);
  expect(read('again.csv')).toBe(read('records.csv'));
});
