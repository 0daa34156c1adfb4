import axe from 'axe-core';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { withBrowser } from './support.js';
import { tour } from './tour.js';

const open = withBrowser();

test.each(['light', 'dark'])('no screen has a serious accessibility finding in the %s theme', async (colorScheme) => {
  const { folder } = scratch();
  const app = await open(folder, { colorScheme });
  await app.page.evaluate(axe.source);
  const findings = [];
  await tour(app, folder, async (screen) => {
    const { violations } = await app.page.evaluate(() =>
      window.axe.run({ preload: false, resultTypes: ['violations'] }),
    );
    for (const { id, nodes } of violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')) {
      findings.push(`${screen}: ${id} at ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`);
    }
  });
  expect(findings).toEqual([]);
});

test('the theme can be switched, and is remembered', async () => {
  const app = await open(scratch().folder, { colorScheme: 'light' });
  const background = () =>
    expect.poll(() => app.page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor));
  await app.button('Open the sample').waitFor();
  await background().toBe('rgb(255, 255, 255)');
  await app.click('Switch light and dark');
  await background().toBe('rgb(21, 24, 29)');
  await app.page.reload();
  await background().toBe('rgb(21, 24, 29)');
});
