// The process is ended outright at seeded moments, in each of four kinds of work.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Project } from '../../core/project/project.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { coreIn, tableFrom } from '../support/core.js';
import { scratch } from '../support/files.js';
import { SEED } from '../support/seed.js';

/** For each kind. The full 200 take minutes, so `npm test` has a short run. */
const KILLS = Number(process.env.CELLWARD_KILLS ?? 48) / 4;
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const records = (count) =>
  ['a,b,v', ...Array.from({ length: count }, (_, i) => `a${i % 5},b${i % 7},${i === 3 ? 9000 : 10.5 + (i % 13)}`)].join(
    '\n',
  );
const LARGE = records(300_000);
const LARGE_DIGEST = sha256(LARGE);

/** Returns the steps that finished, and the milliseconds for which it worked. */
async function runVictim(args, lifetime) {
  const child = spawn(process.execPath, [join(import.meta.dirname, 'victim.js'), ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let [said, started, timer] = [''];
  child.stdout.on('data', (text) => {
    if (!said && lifetime !== undefined) timer = setTimeout(() => child.kill('SIGKILL'), lifetime);
    started ??= performance.now();
    said += text;
  });
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
  clearTimeout(timer);
  return { done: said.length - 1, milliseconds: performance.now() - started };
}

/** `check` sees an undisturbed run first. */
async function underFire(phase, check) {
  const files = scratch({ 'data.csv': records(140), 'large.csv': LARGE });
  const { call, close } = coreIn(files.at('profile'));
  const table = await tableFrom(call, files.at('data.csv'));
  await call('setMethod', { table, method: { effort: 'fast' } });
  await call('protect', { table });
  await call('saveProjectAs', { path: files.at('start.cellward') });
  close();

  const at = (name = '') => files.at(`work/${name}`);
  const random = randomNumbers(SEED);
  const tally = [];
  for (let whole; tally.length <= KILLS; ) {
    rmSync(at(), { recursive: true, force: true });
    mkdirSync(at());
    copyFileSync(files.at('start.cellward'), at('p.cellward'));
    for (let n = 0; n < 6; n++)
      copyFileSync(join(import.meta.dirname, '../fixtures/format-1.cellward'), at(`${n}.cellward`));
    const run = await runVictim([phase, at(), table], whole && random() * whole.milliseconds);
    // The shortest whole run sets the span, so that a slow first one does not make the kills come too late.
    if (!whole || (run.done === whole.done && run.milliseconds < whole.milliseconds)) whole = run;
    const reopened = (name) => {
      const project = Project.open(at(name));
      return Object.assign(project, { [Symbol.dispose]: () => project.close() });
    };
    // A step may have finished without having said so.
    const expectDone = (count) => expect(count - run.done).toBeOneOf([0, 1]);
    await check({ at, table, reopened, expectDone, done: run.done });
    expect(readdirSync(at()).filter((name) => name.includes('.part'))).toEqual([]);
    tally.push(run.done);
  }
  expect(tally.filter((done) => done < tally[0]).length).toBeGreaterThan(KILLS / 5);
}

test('an import is in the project whole, or not at all', () =>
  underFire('import', ({ reopened, expectDone }) => {
    using project = reopened('p.cellward');
    const imported = project.history.document.datasets.slice(1);
    expectDone(imported.length);
    for (const { files } of imported) expect(project.files.digest(files[0].id)).toBe(LARGE_DIGEST);
  }));

test('a run leaves its proved result, or the table as it was', () =>
  underFire('protection', async ({ at, table, expectDone }) => {
    const { call, close } = coreIn(at('../profile'), at('p.cellward'));
    const [{ rules }] = (await call('state')).project.tables.map(({ settings }) => settings);
    const done = Number(rules[0].p === 20) + (await call('runs', { table })).length - 1;
    expectDone(done);
    expect((await call('table', { table })).badge).toBe(done === 1 ? 'out of date' : 'proved safe');
    close();
  }));

test('a migration is taken up again', () => {
  let whole;
  return underFire('migration', ({ reopened }) => {
    for (let n = 0; n < 6; n++) {
      using project = reopened(`${n}.cellward`);
      const { history, releases, files } = project;
      const content = [history.document, releases.entries(), history.filesInUse().map((id) => files.digest(id))];
      whole ??= content;
      expect(content).toEqual(whole);
    }
  });
});

test('a file that bears its name is whole, and is in the log', () => {
  const whole = {};
  return underFire('export', ({ at, reopened, expectDone }) => {
    using project = reopened('p.cellward');
    const names = ['out.csv', 'CONFIDENTIAL.csv', 'out.html'].filter((name) => existsSync(at(name)));
    for (const name of names) {
      const digest = sha256(readFileSync(at(name)));
      whole[name] ??= digest;
      expect(project.releases.entries()).toContainEqual(
        expect.objectContaining({ path: at(name), sha256: whole[name] }),
      );
      expect(digest).toBe(whole[name]);
    }
    using copy = existsSync(at('copy.cellward')) ? reopened('copy.cellward') : undefined;
    if (copy) expect(copy.releases.entries()).toEqual(project.releases.entries());
    expectDone(names.length + Number(Boolean(copy)));
  });
});
