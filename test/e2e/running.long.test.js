import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { textOf, withBrowser } from './support.js';

const open = withBrowser();

/** Four dimensions with totals: a first safe pattern comes soon, and a thorough clean-up takes minutes. */
function slowJob() {
  let state = 7;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const code = (size) => Math.floor(size * uniform() ** 1.6);
  const records = Array.from({ length: 14_000 }, () =>
    [`${code(3)}${code(3)}`, `${code(2)}${code(3)}`, code(4), code(4), Math.ceil(Math.exp(9 * uniform()))].join(),
  );
  const job = {
    input: { file: 'slow.csv' },
    variables: ['a', 'b'].map((name) => ({ name, hierarchy: { digits: [1, 1] } })),
    tables: [{ by: ['a', 'b', 'c', 'd'], value: 'v' }],
    rules: [{ rule: 'p', p: 15 }],
    method: { effort: 'thorough' },
  };
  return { 'slow.csv': `a,b,c,d,v\n${records.join('\n')}`, 'slow.json': JSON.stringify(job) };
}

async function running() {
  const files = scratch(slowJob());
  const app = await open(files.folder);
  await app.pick(['slow.csv', 'slow.json'].map(files.at));
  await app.badge('Not protected');
  await app.step('Protect');
  await app.click('Protect the table');
  await app.badge('Working');
  return { app, ...files };
}

test('a run shows its progress, leaves the window free, and can be stopped for a result that replays', async () => {
  const { app, at, read } = await running();
  await app.see(/[\d,]+ of [\d,]+ cells proved · loss so far [\d,]+ · bound [\d,]+/);
  await app.cell(1, 1).click();
  await app.see(/\d+ contributors/);
  await app.see('Publishing what it can');
  await app.click('Stop and keep the best');
  await app.badge('Proved safe');
  await app.see('ended early');

  await app.step('Release');
  await app.click('Export CSV');
  await app.saveTo(at('app.csv'));
  await app.exportConfidential(/^Job/, at('CONFIDENTIAL.json'));
  expect(cellward(['protect', at('CONFIDENTIAL.json'), '--out', at('cli.csv')]).status).toBe(0);
  expect(read('cli.csv')).toBe(read('app.csv'));
});

test('a cancelled run leaves nothing; and if the core is ended mid-run, it restarts with the project intact', async () => {
  const { app } = await running();
  await app.click('Cancel');
  await app.badge('Not protected');
  expect(await app.button(/Compare runs/).count()).toBe(0);

  await app.cell(1, 1).click();
  await app.click('Hide');
  await app.see('Hidden by you');
  await app.click('Protect the table');
  await app.see('loss so far');
  const ended = app.host.corePid;
  process.kill(ended, 'SIGKILL');
  await app.see('Your project is intact');
  await app.badge('Not protected');
  expect(app.host.corePid).not.toBe(ended);
  await app.option('Effort', 'Fast');
  await app.protect();
  await app.see('Hidden by you');
});

test('runs are compared side by side, and an earlier one can be gone back to', async () => {
  const app = await open(scratch().folder);
  await app.click('Try a single table');
  await app.protect();
  await app.step('Rules');
  await app.menu('Presets', '10% rule');
  await app.badge('Out of date');
  await app.protect();
  await app.click('Compare runs (2)');
  await textOf(app.page.getByRole('row', { name: /^Rules/ })).toBe('RulesP(15,1), FREQ(3,20)P(10,1)');
  await expect
    .poll(() => app.page.getByRole('img', { name: 'Loss by hierarchy level' }).locator('rect').count())
    .toBe(12);
  expect(
    await app.page.getByRole('img', { name: 'Required against achieved range' }).locator('circle').count(),
  ).toBeGreaterThan(143);
  await app.click('Go back to this');
  await app.see('143 sensitive cells and');
  await app.badge('Proved safe');
});
