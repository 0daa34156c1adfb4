import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { writeOutputs } from '../../core/formats/output.ts';
import { Project } from '../../core/project/project.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { coreIn, tableFrom } from '../support/core.js';
import { openCore, scratch } from '../support/files.js';
import { SEED } from '../support/seed.js';

const DATA = `a,v\n${Array.from({ length: 60 }, (_, i) => `a${i % 6},${i ? 20 + i : 987654}`).join('\n')}\n`;

async function protectedProject() {
  const files = scratch({ 'data.csv': DATA, 'large.csv': DATA.repeat(4000) });
  const path = files.at('work/p.cellward');
  mkdirSync(files.at('work'));
  const { call, close } = coreIn(files.folder);
  const table = await tableFrom(call, files.at('data.csv'));
  await call('protect', { table });
  await call('saveProjectAs', { path });
  close();
  return {
    ...files,
    path,
    table,
    listing: () => readdirSync(files.at('work')).filter((name) => !name.endsWith('profile')),
  };
}

/** A limit on the size of files stands in for a full disk. */
function confined({ folder, path }, steps, kilobytes = 'unlimited') {
  chmodSync(folder, 0o777);
  chmodSync(path, 0o666);
  const command = [process.execPath, join(import.meta.dirname, 'confined.js'), path, JSON.stringify(steps)];
  return JSON.parse(execFileSync('bash', ['-c', `ulimit -f ${kilobytes}; exec "$@"`, '-', ...command]));
}

describe.skipIf(process.platform === 'win32')('a disk that refuses', () => {
  test('when it fills up during an import, the project is as it was, and smaller edits go on', async () => {
    const made = await protectedProject();
    chmodSync(made.at('work'), 0o777);
    const steps = [
      ['importFiles', { files: [{ path: made.at('large.csv') }] }],
      ['renameTable', { table: made.table, name: 'Kept' }],
    ];
    expect(confined(made, steps, 400)).toEqual([
      'opened',
      expect.stringContaining('the last change was not made'),
      'done',
    ]);
    const { project } = await openCore(made.folder, made.path)('state');
    expect(project).toMatchObject({ datasets: [{ name: 'data' }], tables: [{ name: 'Kept' }] });
  });

  test('when it is full, the project still opens, and nothing is released that the project could not log', async () => {
    const made = await protectedProject();
    chmodSync(made.at('work'), 0o777);
    const project = Project.open(made.path);
    project.files.append(project.files.create(), Buffer.from('left by an unfinished import'));
    project.close();
    const steps = [
      ['release', { table: made.table, form: 'csv', path: made.at('work/out.csv') }],
      [
        'exportConfidential',
        { table: made.table, form: 'report', path: made.at('work/CONFIDENTIAL.html'), understood: true },
      ],
      ['saveProjectAs', { path: made.at('work/copy.cellward') }],
    ];
    expect(confined(made, steps, 1)).toEqual(['opened', ...steps.map(() => expect.stringContaining('disk'))]);
    Project.open(made.path).close();
    expect(made.listing()).toEqual(['p.cellward']);
  });

  test('in a read-only folder, an edit is refused with the way out, and that works', async () => {
    const made = await protectedProject();
    chmodSync(made.at('work'), 0o555);
    onTestFinished(() => chmodSync(made.at('work'), 0o755));
    const rename = ['renameTable', { table: made.table, name: 'New' }];
    const release = ['release', { table: made.table, form: 'csv', path: made.at('work/out.csv') }];
    expect(confined(made, [rename, release, ['saveProjectAs', { path: made.at('copy.cellward') }], rename])).toEqual([
      'opened',
      expect.stringMatching(/read-only.*folder where you may write/),
      expect.stringContaining('permission was denied'),
      'done',
      'done',
    ]);
  });

  test('Ctrl+C in the middle of a file removes what there is of it', async () => {
    const { folder, at } = scratch();
    const script = `import { writeOutputs } from ${JSON.stringify(import.meta.resolve('../../core/formats/output.ts'))};
      async function* content() { yield Buffer.from('secret'); console.log('begun'); await new Promise((end) => setTimeout(end, 1e5)); }
      await writeOutputs([{ path: process.argv[1], content: content(), confidential: true }]);`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script, at('out.csv')]);
    await once(child.stdout, 'data');
    expect(readdirSync(folder).map((name) => statSync(at(name)).mode & 0o777)).toEqual([0o600]);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(readdirSync(folder)).toEqual([]);
  });
});

test('a release that cannot be given its name is struck from the log, with its binding', async () => {
  const { path, at, table } = await protectedProject();
  const project = Project.open(path);
  onTestFinished(() => project.close());
  const entry = { run: 1, tableName: String(table), form: 'records', path: 'taken', sha256: '', user: '' };
  mkdirSync(at('taken/inside'), { recursive: true });
  const writing = writeOutputs([{ path: at('taken'), content: ['x'], confidential: false }], async () => {
    const id = project.releases.log(entry, { kind: 'records', data: '' });
    expect(project.releases.recordBindings()).toHaveLength(1);
    return () => project.releases.strike(id);
  });
  await expect(writing).rejects.toThrow('Cannot write');
  expect([project.releases.entries(), project.releases.published(1)]).toEqual([[], undefined]);
});

test("a deleted project's journal is not played back into a new one of that name", async () => {
  const { path, at } = await protectedProject();
  const database = new Database(path);
  database.exec('PRAGMA synchronous = OFF; BEGIN; DELETE FROM file_pieces; DELETE FROM edits');
  copyFileSync(`${path}-journal`, at('journal'));
  database.close();
  rmSync(path);
  copyFileSync(at('journal'), `${path}-journal`);
  Project.create(path).close();
  expect(readFileSync(path).includes('987654')).toBe(false);
});

test('a project is not imported into itself', async () => {
  const { folder, path } = await protectedProject();
  await expect(openCore(folder, path)('importFiles', { files: [{ path }] })).rejects.toThrow('is a project');
});

test('a changed digit in the stored data is reported as damage', async () => {
  const { folder, at, path, table } = await protectedProject();
  const bytes = readFileSync(path);
  bytes.write('1', bytes.indexOf('a0,987654') + 3);
  writeFileSync(path, bytes);
  const releasing = openCore(folder, path)('release', { table, form: 'csv', path: at('out.csv') });
  await expect(releasing).rejects.toThrow('is damaged');
});

test('a project with a spoilt page says that it is damaged, or releases what it would have', async () => {
  const { folder, path, table, at, read } = await protectedProject();
  const whole = readFileSync(path);
  const random = randomNumbers(SEED);
  const outcomes = [];
  for (let turn = 0; turn < 120; turn++) {
    const bytes = Buffer.from(whole);
    const start = 4096 * Math.floor((random() * whole.length) / 4096) + (turn % 2 ? 4064 - 800 * random() ** 2 : 0);
    for (let i = 0; i < 32 && turn > 0; i++) bytes[Math.floor(start) + i] = 256 * random();
    writeFileSync(path, bytes);
    const { call, close } = coreIn(folder, path);
    const release = () => call('release', { table, form: 'csv', path: at('out.csv') }).then(() => read('out.csv'));
    outcomes.push(
      await call('state')
        .then(({ fault }) => fault ?? release())
        .catch(({ message }) => message),
    );
    close();
  }
  const isSound = (outcome) =>
    outcome === outcomes[0] || /is damaged|not a Cellward project|not proved safe/.test(outcome);
  expect(outcomes[0]).toContain('a0,x');
  expect(outcomes.filter((outcome) => !isSound(outcome))).toEqual([]);
});
