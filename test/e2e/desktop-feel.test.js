// What makes the window feel like a desktop application: its panels, menus, keys and help.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';
import { textOf, withBrowser } from './support.js';

const start = withBrowser();

async function sample(options) {
  const files = scratch();
  const app = await start(files.folder, options);
  await app.click('Try a single table');
  await app.badge('Not protected');
  return { ...files, app, page: app.page };
}

const columnsInFullView = (page) =>
  page.locator('.grid').evaluate((grid) => {
    const edge = grid.getBoundingClientRect().left + grid.clientWidth;
    const cells = [...grid.querySelectorAll('[aria-rowindex="2"] .cell')];
    return cells.filter(
      (cell) => cell.getBoundingClientRect().right <= edge + 0.5 && cell.scrollWidth <= cell.clientWidth,
    ).length;
  });

test('at 1024×700 the grid shows at least six entire columns on every step', async () => {
  const { app, page } = await sample({ viewport: { width: 1024, height: 700 } });
  await app.protect();
  for (const step of ['Table', 'Rules', 'Protect', 'Release']) {
    await app.step(step);
    await textOf(app.cell(0, 0)).toMatch(/^25,/);
    await expect.poll(() => columnsInFullView(page), { message: step }).toBeGreaterThanOrEqual(6);
  }
});

test('panels resize by pointer and by keys, and fold; F6 goes from panel to panel', async () => {
  const { app, page } = await sample();
  const panel = page.getByRole('complementary', { name: 'Inspector' });
  const width = async () => Math.round((await panel.boundingBox()).width);
  const splitter = page.getByRole('separator', { name: /Inspector/ });
  const { x, y } = await splitter.boundingBox();
  await page.mouse.move(x + 3, y + 200);
  await page.mouse.down();
  await page.mouse.move(880, y + 200);
  await page.mouse.up();
  expect(await width()).toBe(400);
  await splitter.press('ArrowRight');
  expect(await width()).toBe(384);
  await page.keyboard.press('Control+j');
  await expect.poll(width).toBeLessThan(40);
  await app.click('Show the panel “Inspector”');
  expect(await width()).toBe(384);

  const visited = [];
  for (const key of ['F6', 'F6', 'F6', 'F6', 'F6', 'Shift+F6']) {
    await page.keyboard.press(key);
    visited.push(
      await page.evaluate(
        () =>
          /top|sidebar|ribbon|grid|panel/.exec(
            document.activeElement.closest('.top, .side, .ribbon, .grid').className,
          )[0],
      ),
    );
  }
  expect(visited).toEqual(['top', 'sidebar', 'ribbon', 'grid', 'panel', 'grid']);
});

test('the grid, the tree and the project list have context menus', async () => {
  const { app, page } = await sample();
  const pick = async (target, item) => {
    await target.click({ button: 'right' });
    await page.getByRole('menuitem', { name: item }).click();
    await page.getByRole('menu').waitFor({ state: 'detached' });
  };
  await pick(app.cell(2, 2), 'Hide');
  await app.see('Hidden by you');
  await pick(app.node('B Mining'), 'Collapse into one code');
  await app.see('663 cells');
  for (const name of ['Turnover copy', 'Turnover copy (2)']) {
    await pick(app.button('Turnover'), 'Duplicate');
    await app.button(name).waitFor();
  }
  await app.cell(0, 0).click();
  await page.keyboard.press('Shift+F10');
  expect(await page.getByRole('menuitem').first().textContent()).toBe('Safe');
});

test('F1 opens the manual at the current step, its links work, and About gives the version and the licences', async () => {
  const { app, page } = await sample();
  await app.step('Rules');
  await page.keyboard.press('F1');
  const article = page.getByRole('article');
  const heading = await article.getByRole('heading', { name: 'Rules and decisions' }).boundingBox();
  expect(Math.abs(heading.y - (await article.boundingBox()).y)).toBeLessThan(30);
  await article.getByRole('link', { name: 'explained with their levels' }).click();
  await page.getByRole('article', { name: 'The guarantee' }).getByRole('table').first().waitFor();
  await page.keyboard.press('Escape');

  await app.menu('Help', 'About Cellward');
  await app.see(`Version ${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}`);
  expect(await page.getByLabel('Licences').inputValue()).toMatch(/^MIT License.*## highs .*## react /s);
});

test('a newcomer sees the method and one button; each option explains itself; the loss is a share of the table', async () => {
  const { app, page } = await sample();
  const ribbon = page.locator('.ribbon');
  await ribbon.getByRole('combobox', { name: 'Method' }).waitFor();
  expect([await ribbon.getByRole('combobox').count(), await ribbon.getByRole('button').allTextContents()]).toEqual([
    1,
    ['Options', 'Protect the table'],
  ]);
  await app.option('Effort', 'Fast');
  await app.see('Options (1 set)');
  const fields = await ribbon.locator('.options .field').count();
  expect([fields > 3, await ribbon.locator('.options .field > small:visible').count()]).toEqual([true, fields]);
  await app.protect();
  await app.see(/and \d+ more hidden, losing [\d.]+% of the table/);
});

test('a change of the amount says which decisions it sets aside, and a recent project can be taken off the list', async () => {
  const { app, page } = await sample();
  await app.click('Next sensitive cell');
  await app.click('Safe');
  await app.enter('Reason', 'The firm publishes it');
  await app.see('declared safe by an override');
  await app.click('Fold 1 note');
  expect(await page.getByText('declared safe by an override').count()).toBe(0);
  await app.step('Table');
  await app.choose('Each cell shows', 'Sum of employees');
  await app.see('Set aside 1 decision about cells');
  await app.menu('File', 'Close project');
  await app.click('Remove Sample survey from this list');
  await expect.poll(() => page.getByText('Recent projects').count()).toBe(0);
});

test('a batch file that is picked alone asks for its other files, until it has them all', async () => {
  const { folder, at } = scratch({
    'job.arb':
      '<OPENMICRODATA> "C:\\in\\d.asc"\n<OPENMETADATA> "d.rda"\n<SPECIFYTABLE> "a"|"v"||\n<SAFETYRULE> P(15,1)\n<READMICRODATA>',
    'd.asc': 'p,11\nq,25\n',
    'd.rda':
      '<SEPARATOR> ","\na 1\n <RECODEABLE>\n <HIERARCHICAL>\n <HIERCODELIST> "a.hrc"\n <HIERLEADSTRING> "@"\nv 2\n <NUMERIC>\n',
    'a.hrc': 'pq\n@p\n@q\n',
  });
  const app = await start(folder);
  const asked = () => expect.poll(() => app.page.getByRole('dialog').getByRole('listitem').allTextContents());
  await app.pick(at('job.arb'));
  await asked().toEqual(['d.asc', 'd.rda']);
  await app.pick([at('d.asc'), at('d.rda')], () => app.click('Choose them…'));
  await asked().toEqual(['a.hrc']);
  await app.pick(at('a.hrc'), () => app.click('Choose them…'));
  await app.see('4 cells');
});
