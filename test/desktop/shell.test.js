import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { Project } from '../../core/project/project.ts';
import { cellward } from '../support/cli.js';
import { descendantsOf, launch, startDisplay, until } from './support.js';

const { commands = {} } = inject('desktop') ?? {};

describe.each(['checkout', 'archive'])('the application, from the %s', (kind) => {
  const whenThere = test.runIf(commands[kind]);
  let display;
  beforeAll(async () => {
    display = commands[kind] && (await startDisplay());
  });
  afterAll(() => display?.stop());

  /** The names are plain, since they are typed key by key. */
  function place() {
    const folder = mkdtempSync(join(tmpdir(), 'cellward-'));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const at = (name) => join(folder, name);
    async function start(options) {
      const app = await launch(commands[kind], { folder, display: display.name, ...options });
      onTestFinished(app.kill);
      return app;
    }
    return { folder, at, start, read: (name) => readFileSync(at(name), 'utf8') };
  }

  whenThere(
    'goes from an import to a release by its menus, keys and native dialogs, and connects to nothing',
    async () => {
      const { at, read, start } = place();
      cellward(['sample', at('survey')]);
      mkdirSync(at('out'));
      const app = await start({ trace: at('trace') });
      expect(await app.button('File').count()).toBe(0);

      // The job is imported by its path, so the data and the hierarchies beside it come along.
      await app.press('alt+f', 'Down', 'Down', 'Down', 'Down', 'Return');
      await app.answer('Import data', `open ${at('survey/job.json')}`);
      await app.see('697 cells');
      await app.press('ctrl+Return');
      await app.badge('Proved safe');
      await app.press('ctrl+e');
      await app.click('Export CSV');
      await app.answer('Export CSV');
      await app.see(`Wrote ${at('survey')}`);

      await app.press('ctrl+shift+s');
      await app.answer('Save the project as', at('out/mine.cellward'));
      await app.see('Saved. Every further edit');
      await app.call('exportConfidential', {
        table: (await app.call('state')).project.tables[0].id,
        form: 'job',
        path: at('CONFIDENTIAL.json'),
        understood: true,
      });
      expect(cellward(['protect', at('CONFIDENTIAL.json'), '--out', at('cli.csv')]).status).toBe(0);
      const [{ path: released }] = (await app.call('state')).project.releases.filter(({ form }) => form === 'csv');
      expect([released.startsWith(at('survey/')), readFileSync(released, 'utf8')]).toEqual([true, read('cli.csv')]);

      await app.press('F1');
      await app.page.getByRole('article', { name: 'The application' }).waitFor();
      await app.press('Escape');
      await app.page.getByRole('dialog').waitFor({ state: 'detached' });
      await app.press('alt+h', 'Down', 'Return');
      await app.see(/^Version .*, on Electron \d+/);
      await app.press('Escape', 'ctrl+q');
      expect(await app.exited).toEqual([0, null]);
      expect(readdirSync(at('out'))).toEqual(['mine.cellward']);

      const calls = read('trace').split('\n');
      expect(calls.filter((line) => line.includes('AF_UNIX')).length).toBeGreaterThan(0);
      expect(calls.filter((line) => line.includes('AF_INET'))).toEqual([]);
    },
  );

  whenThere('keeps its page sandboxed, on its own files, with one small bridge', async () => {
    const app = await place().start();
    const seen = await app.page.evaluate(async () => {
      const refused = (promise) =>
        promise.then(
          () => false,
          () => true,
        );
      return {
        node: [typeof require, typeof process],
        bridge: Object.keys(window.cellward),
        refusals: [
          await refused(fetch('cellward://app/../package.json')),
          await refused(navigator.clipboard.readText()),
          window.open('about:blank') === null,
        ],
      };
    });
    expect(seen).toEqual({
      node: ['undefined', 'undefined'],
      bridge: ['send', 'onMessage', 'choosePath', 'chooseDataFiles', 'pathOf', 'onCommand'],
      refusals: [true, true, true],
    });
    // The sandbox puts the page's process in a namespace of its own, under a filter of system calls.
    const statusOf = ({ pid }) => readFileSync(`/proc/${pid}/status`, 'utf8');
    const depthOf = (child) => /^NSpid:(.*)/m.exec(statusOf(child))[1].trim().split(/\s+/).length;
    const confined = descendantsOf(app.pid).filter((child) => depthOf(child) > depthOf(app));
    expect(confined.filter((child) => /^Seccomp:\s*2/m.test(statusOf(child))).length).toBeGreaterThan(0);
    await app.page.evaluate(() => location.assign('cellward://app/elsewhere'));
    await app.call('state');
    expect(app.page.url()).toBe('cellward://app/');
  });

  whenThere('opens the project that it is started with, and one that a second instance is started with', async () => {
    const { at, start } = place();
    for (const name of ['first', 'A & B']) Project.create(at(`${name}.cellward`)).close();
    const app = await start({ args: ['first.cellward'] });
    await expect.poll(() => app.page.title()).toBe('first – Cellward');
    expect(await app.again('A & B.cellward')).toEqual([0, null]);
    await expect.poll(() => app.page.title()).toBe('A & B – Cellward');

    await app.press('alt+f', 'Down', 'Down', 'Right', 'Down', 'Return');
    await expect.poll(() => app.page.title()).toBe('first – Cellward');
    await app.press('alt+f', 'Down', 'Down', 'Right', 'Up', 'Return');
    await expect.poll(async () => (await app.call('state')).recent).toEqual([]);
  });

  whenThere('restarts a core that is killed, with the project and its result', async () => {
    const app = await place().start();
    await app.click('Try a single table');
    await app.protect();
    const killed = app.corePid();
    process.kill(killed, 'SIGKILL');
    await app.see('The calculation engine stopped, and was restarted');
    expect((await app.call('table', { table: (await app.call('state')).project.tables[0].id })).badge).toBe(
      'proved safe',
    );
    expect(app.corePid()).not.toBe(killed);
  });

  whenThere('quits during a run, leaves no process and no journal, and starts again where it was', async () => {
    const { at, start } = place();
    const app = await start();
    await app.click('Try a single table');
    await app.step('Table');
    await app.menu('Add a dimension', 'size');
    await app.step('Protect');
    await app.option('Effort', 'Thorough');
    await app.click('Protect the table');
    await app.see('loss so far');
    const processes = descendantsOf(app.pid);
    await app.press('ctrl+q');
    expect(await app.exited).toEqual([0, null]);
    const isRunning = ({ pid }) =>
      existsSync(`/proc/${pid}`) && !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
    await expect.poll(() => processes.filter(isRunning)).toEqual([]);
    expect(readdirSync(at('profile/projects'))).toEqual(['Sample survey.cellward']);

    writeFileSync(at('profile/window.json'), JSON.stringify({ bounds: { x: 20, y: 30, width: 1100, height: 700 } }));
    const again = await start();
    expect(await again.page.evaluate(() => window.outerWidth)).toBe(1100);
    await again.click(/^Sample survey/);
    await again.badge('Not protected');
  });

  whenThere('lets an export finish when it quits', async () => {
    const { at, read, start } = place();
    const rows = Array.from(
      { length: 360_000 },
      (_, i) => `a${i % 600},b${Math.floor(i / 600)},${11 + ((i * i) % 977)}`,
    );
    writeFileSync(at('wide.csv'), `a,b,v\n${rows.join('\n')}`);
    mkdirSync(at('out'));
    const app = await start();
    const { dataset } = await app.call('importFiles', { files: [{ path: at('wide.csv') }] });
    await app.call('updateDataset', { dataset, roles: ['a', 'b'].map((column) => ({ column, role: 'code' })) });
    const table = await app.call('addTable', { dataset });
    await app.call('table', { table });
    const request = {
      id: 'x',
      operation: 'exportConfidential',
      input: { table, form: 'values', path: at('out/CONFIDENTIAL.csv'), understood: true },
    };
    await app.page.evaluate((message) => window.cellward.send(message), request);
    await until(() => readdirSync(at('out')).length > 0, 'the export to begin');
    const before = readdirSync(at('out'));
    await app.page.evaluate(() => void setTimeout(() => window.close()));
    expect([before, await app.exited]).toEqual([[expect.stringMatching(/\.part$/)], [0, null]]);
    expect([readdirSync(at('out')), read('out/CONFIDENTIAL.csv').trim().split('\n').length]).toEqual([
      ['CONFIDENTIAL.csv'],
      601 * 601 + 1,
    ]);
  });
});
