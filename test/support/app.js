// The application in Chromium, against the real core and a real project file.
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findChromium } from '../../build/chromium.js';
import { startHost } from '../../cli/serve/host.ts';

export async function launchBrowser() {
  return chromium.launch({ executablePath: await findChromium(), args: ['--disable-gpu', '--disable-quic'] });
}

/** Starts a host with its own profile in `folder`, and opens its page. */
export async function openApp(browser, folder, { project, ...options } = {}) {
  process.env.CELLWARD_HOME = join(folder, 'profile');
  process.env.NODE_OPTIONS = `--import=${new URL('./fixed-secret.js', import.meta.url)}`;
  const host = await startHost(0, project);
  delete process.env.NODE_OPTIONS;
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    locale: 'en-GB',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(40_000);
  const [faults, requests] = [[], []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  page.on('websocket', (socket) => requests.push(socket.url()));
  await page.goto(host.address);

  return {
    ...driving(page),
    host,
    faults,
    requests,
    async close() {
      await context.close();
      await host.close();
    },
  };
}

/** What a user does in the window, in a browser or on the desktop. */
export function driving(page) {
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const app = {
    page,
    button,
    click: (name) => button(name).click(),
    step: (name) => page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name }).click(),
    async menu(name, item) {
      await button(name).click();
      await page.getByRole('menuitem', { name: item, exact: typeof item === 'string' }).click();
      await page.getByRole('menu').waitFor({ state: 'detached' });
    },
    async enter(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
    choose: (label, option) => page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option }),
    /** Chooses among the method's options, which are folded away at first. */
    async option(label, option) {
      if ((await button(/^Options/).getAttribute('aria-expanded')) === 'false') await app.click(/^Options/);
      await app.choose(label, option);
    },
    tick: (name) => page.getByRole('checkbox', { name, exact: typeof name === 'string' }).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    badge: (text) => page.getByRole('status', { name: 'Protection' }).filter({ hasText: text }).waitFor(),
    /** By its place in the grid, from 0. */
    cell: (row, column) => page.locator(`.grid [aria-rowindex="${row + 2}"] [aria-colindex="${column + 2}"]`),
    node: (name) => page.getByRole('treegrid').getByRole('row', { name, exact: true }),
    async pick(paths, open = () => app.click(/Choose a data file/)) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), open()]);
      await chooser.setFiles(paths);
    },
    async protect(verdict = 'Proved safe') {
      await app.step('Protect');
      await app.click(/^Protect the tables?$/);
      await app.badge(verdict);
    },
    /** Each is named by its dimensions, as in `region × size`. */
    async addTables(...names) {
      await app.click('Add tables…');
      for (const name of names) await app.tick(name);
      await app.click(/^Add \d+ tables?$/);
      await page
        .getByRole('table', { name: 'Tables' })
        .getByRole('button', { name: `. ${names.at(-1)}` })
        .last()
        .waitFor();
    },
    async saveTo(path, confirmation = `Wrote ${path}`) {
      await app.enter('File name, or a whole path', path);
      await app.see(confirmation);
    },
    async exportConfidential(kind, path) {
      await app.click('Confidential files…');
      await page.getByRole('radio', { name: kind }).check();
      await page.getByRole('checkbox', { name: /I understand/ }).check();
      await app.click('Continue');
      await app.saveTo(path);
    },
  };
  return app;
}
