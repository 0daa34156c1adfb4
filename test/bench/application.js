import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, openApp } from '../support/app.js';
import { coreIn } from '../support/core.js';
import { generate } from '../support/reference.js';
import { timed } from './support.js';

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

/** The same ratio without the browser's upload and drawing: the file comes by its path, as it does in Electron. */
async function timeInCore(path, profile) {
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

/** Reopening against importing and tabulating, and scrolling, in Chromium against the real core. */
export async function application(folder, shapes = ['medium-2d', 'large-3d']) {
  const browser = await launchBrowser();
  const rows = [];
  for (const shape of shapes) {
    const { at, by } = generate(shape, 1, folder);
    const profile = join(folder, `${shape}-profile`);
    const firstCell = (app) => app.page.waitForFunction(() => /\d/.test(document.querySelector('.cell')?.textContent));

    const job = {
      input: { file: 'data.csv' },
      variables: by.map((name) => ({ name, hierarchy: { file: `${name}.hrc` } })),
      tables: [{ by, value: 'turnover' }],
      rules: [{ rule: 'p', p: 15 }],
    };
    writeFileSync(at('job.json'), JSON.stringify(job));
    let app = await openApp(browser, profile);
    const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.click(/Choose a data file/)]);
    const importing = await timed(() =>
      chooser.setFiles(['job.json', 'data.csv', ...by.map((name) => `${name}.hrc`)].map(at)).then(() => firstCell(app)),
    );
    await app.close();

    app = await openApp(browser, profile);
    await app.button(/^data/).waitFor();
    const reopening = await timed(() =>
      app
        .button(/^data/)
        .dispatchEvent('click')
        .then(() => firstCell(app)),
    );
    await app.node('Total').waitFor();
    const small = await app.page.evaluate(scroll, SCROLLED_FRAMES);
    await app.page.setViewportSize({ width: 1920, height: 1080 });
    const large = await app.page.evaluate(scroll, SCROLLED_FRAMES);
    await app.close();
    const inCore = await timeInCore(at('job.json'), profile);
    const both = (show) => [small, large].map(show).join(' / ');
    rows.push({
      table: shape,
      'import and tabulate, s': importing.toFixed(2),
      'reopen, s': reopening.toFixed(2),
      ratio: (reopening / importing).toFixed(2),
      'ratio in the core alone': inCore.toFixed(2),
      'frames a second': both(({ rate }) => rate.toFixed(0)),
      'frames with a blank cell': both(({ blank }) => blank),
      'most nodes in the grid': both(({ nodes }) => nodes),
    });
  }
  await browser.close();
  return rows;
}
