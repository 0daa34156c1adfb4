import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, openApp } from '../../support/app.js';
import { coreIn } from '../../support/core.js';
import { generate } from '../../support/reference.js';
import { SEED } from '../../support/seed.js';
import { surveyJob } from '../inputs.js';
import { timed } from '../timing.js';

const SCROLLED_FRAMES = 300;

/** Runs in the page: scrolls down and across for a while, as a wheel or a dragged bar does. */
async function scroll(frames) {
  const grid = document.querySelector('.grid');
  const seen = { nodes: 0, blank: 0 };
  const started = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    const wave = (speed, length) => Math.abs(((frame * speed + length) % (2 * length)) - length) || 0;
    grid.scrollTo(wave(12, grid.scrollWidth - grid.clientWidth), wave(40, grid.scrollHeight - grid.clientHeight));
    await new Promise(requestAnimationFrame);
    seen.nodes = Math.max(seen.nodes, grid.getElementsByTagName('*').length);
    seen.blank += Number(grid.querySelector('.cell:empty') !== null);
  }
  return { ...seen, rate: (1000 * frames) / (performance.now() - started) };
}

/** The time to reopen over the time to import, without the browser: the file comes by its path, as in Electron. */
async function ratioInCore(path, profile) {
  const session = async (operation, input) => {
    const { call, close } = coreIn(profile);
    const seconds = await timed(async () => {
      await call(operation, input);
      await call('table', { table: (await call('state')).project.tables[0].id });
    });
    const { project } = await call('state');
    close();
    return { seconds, project: project.path };
  };
  const importing = await session('importFiles', { files: [{ path }] });
  return (await session('openProject', { path: importing.project })).seconds / importing.seconds;
}

const firstCell = (app) => app.page.waitForFunction(() => /\d/.test(document.querySelector('.cell')?.textContent));

/** Opens the application for `use`, and closes it even on an error: its host would keep this process alive. */
async function inApp(browser, profile, use) {
  const app = await openApp(browser, profile);
  try {
    return await use(app);
  } finally {
    await app.close();
  }
}

async function timeImport(app, paths) {
  const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.click(/Choose a data file/)]);
  return timed(() => chooser.setFiles(paths).then(() => firstCell(app)));
}

async function reopenAndScroll(app) {
  const project = app.button(/^data/);
  await project.waitFor();
  const reopening = await timed(() => project.dispatchEvent('click').then(() => firstCell(app)));
  await app.node('Total').waitFor();
  const small = await app.page.evaluate(scroll, SCROLLED_FRAMES);
  await app.page.setViewportSize({ width: 1920, height: 1080 });
  return { reopening, scrolls: [small, await app.page.evaluate(scroll, SCROLLED_FRAMES)] };
}

export const application = {
  name: 'application',
  title: 'Opening and scrolling',
  about: [
    `The application runs in Chromium, against the real core. A survey is imported and tabulated, and then its project is
    closed and reopened; both are timed until the grid shows its first cell. The ratio is of reopening to importing. The
    ratio in the core alone leaves out the browser's upload and drawing.`,
    `The grid is then scrolled down and across for ${SCROLLED_FRAMES} frames. The last three columns each have two
    figures, for windows of 1280×800 and of 1920×1080 pixels. A frame counts as having a blank cell if any cell of the grid
    was still empty in it. Nodes are the elements that the page holds for the grid.`,
  ],
  inputs: ['medium-2d', 'large-3d'],
  minutes: 1,
  needsAllCores: true,
  decimals: { 'Import and tabulate, s': 2, 'Reopen, s': 2, Ratio: 2, 'Ratio in the core alone': 2 },
  async *measure(shape, { folder }) {
    // An uploaded job finds its files by their bare names, so it is written beside a survey of its own.
    const { at, by } = generate(shape, SEED, folder);
    writeFileSync(at('job.json'), JSON.stringify(surveyJob({ by, at: (name) => name })));
    const paths = ['job.json', 'data.csv', ...by.map((name) => `${name}.hrc`)].map(at);
    const profile = join(folder, 'profile');
    const browser = await launchBrowser();
    try {
      const importing = await inApp(browser, profile, (app) => timeImport(app, paths));
      const { reopening, scrolls } = await inApp(browser, profile, reopenAndScroll);
      const both = (figure) => scrolls.map((seen) => Math.round(seen[figure])).join(' / ');
      yield {
        Table: shape,
        'Import and tabulate, s': importing,
        'Reopen, s': reopening,
        Ratio: reopening / importing,
        'Ratio in the core alone': await ratioInCore(at('job.json'), profile),
        'Frames a second': both('rate'),
        'Frames with a blank cell': both('blank'),
        'Most nodes in the grid': both('nodes'),
      };
    } finally {
      await browser.close();
    }
  },
};
