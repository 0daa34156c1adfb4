import { expect, test } from 'vitest';
import { survey } from '../support/editions.js';
import { scratch } from '../support/files.js';
import { withBrowser } from './support.js';

const open = withBrowser();

test('a survey is corrected by a file that is imported afresh, and goes on to its next year', async () => {
  const { folder, at } = scratch({
    '2023.csv': survey(2023),
    'corrected.csv': survey(2023, (fields, i) => (i === 7 ? fields.with(6, '999,5') : fields)),
    'broken.csv': survey(2024).replace('Land', 'State'),
    '2024.csv': survey(2024, (fields, i) => (i === 7 ? fields.with(2, '47.21') : fields)),
    'office.json': JSON.stringify({ template: 1, rules: [{ rule: 'frequency', minimum: 2, range: 20 }] }),
  });
  const app = await open(folder);
  await app.pick(at('2023.csv'));
  await app.see('Sample weight: Gewicht');
  await app.pick(at('office.json'), () => app.click('Apply a template…'));
  await app.see('Rules: 1 rule');
  await app.click('Make a table');
  await app.protect();
  await app.step('Release');
  await app.click('Export CSV');
  await app.saveTo(at('2023 out.csv'));

  await app.pick(at('corrected.csv'), () => app.click('Import data'));
  await app.click('It corrects 2023…');
  await app.see('Of the records, 0 came, 0 went, and 1 was revised');
  await app.click('Replace the data');
  await app.badge('Out of date');
  await app.protect();

  await app.step('Data');
  await app.pick(at('broken.csv'), () => app.click('Next period…'));
  await app.see('uses "Land", which the file lacks');
  await app.pick(at('2024.csv'), () => app.click('Next period…'));
  await app.see('New in "NACE": "47.21"');
  await app.click('Add the period');
  await app.button('Table 1 2024').waitFor();
  await app.protect();
  const contents = await app.page.locator('.contents > li > button:first-child').allTextContents();
  expect(contents).toEqual(['2023', 'Table 1', '2024', 'Table 1 2024', 'Releases (1)']);
});
