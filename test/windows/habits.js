// Tests of files and projects that run inside Windows' Node. They use the compiled core and Node's own runner, for
// Node 22 cannot run the source, and Vitest's native parts are installed for Linux.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import {
  closeSync,
  constants,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeOutputs } from '../../dist/core/formats/output.js';
import { startCore } from '../../dist/core/service/app/host/core.js';
import { runBatch } from '../../dist/core/service/index.js';

const FIXTURES = join(import.meta.dirname, '../fixtures');
/** libuv's flag for opening a file with no sharing, which keeps others out as Excel does. */
const EXCLUSIVE = 0x10000000;

function scratch(files = {}) {
  const folder = mkdtempSync('case é ');
  const at = (...names) => join(process.cwd(), folder, ...names);
  for (const [name, content] of Object.entries(files)) writeFileSync(at(name), content);
  return { at, read: (name) => readFileSync(at(name), 'utf8') };
}

function held(context, path) {
  const descriptor = openSync(path, constants.O_RDONLY | EXCLUSIVE);
  context.after(() => closeSync(descriptor));
}

function openCore(context, home, project) {
  process.env.CELLWARD_HOME = home;
  let reply;
  const core = startCore((message) => {
    if ('id' in message) reply = message;
  }, project);
  context.after(core.close);
  return async (operation, input = {}) => {
    await core.handle({ id: '', operation, input });
    if (reply.error) throw new Error(reply.error);
    return reply.result;
  };
}

const linked = (first, second) => ({
  'd.asc': 'p,x,900\nq,x,41\nq,y,43\nq,y,47\nr,y,72\nr,x,73\nr,x,79\n',
  'd.rda': '<SEPARATOR> ","\na 1\n <RECODEABLE>\nb 1\n <RECODEABLE>\nv 3\n <NUMERIC>\n',
  'j.arb': `<OPENMICRODATA> "d.asc"\n<OPENMETADATA> "d.rda"
    <SPECIFYTABLE> "a"|"v"||\n<SAFETYRULE> P(15,1)\n<SPECIFYTABLE> "b"|"v"||\n<SAFETYRULE> P(15,1)
    <READMICRODATA>\n<SUPPRESS> MOD(0)\n<WRITETABLE> (1,3,,"${first}")\n<WRITETABLE> (2,3,,"${second}")`,
});

test('this is Windows, with the oldest major version of Node that is supported', () => {
  const { engines } = JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8'));
  assert.deepEqual(
    [process.platform, Number.parseInt(process.versions.node, 10)],
    ['win32', Number(/\d+/.exec(engines.node))],
  );
});

test('a target that another program holds is refused before the run', async (context) => {
  const { at, read } = scratch({ ...linked('one.csv', 'two.csv'), 'one.csv': 'old', 'two.csv': 'old' });
  held(context, at('two.csv'));
  const lines = [];
  await assert.rejects(
    runBatch(at('j.arb'), { onLine: (line) => lines.push(line) }),
    /two\.csv: .*another program has it open/,
  );
  assert.deepEqual([read('one.csv'), lines.length], ['old', 1]);
});

test('a target that is opened during the run leaves every linked table as it was, as the log says', async (context) => {
  const { at, read } = scratch({ ...linked('one.csv', 'two.csv'), 'one.csv': 'old', 'two.csv': 'old' });
  const onLine = (line) => line.startsWith('Table 1') && held(context, at('two.csv'));
  await assert.rejects(runBatch(at('j.arb'), { onLine, log: at('log.txt') }), /two\.csv/);
  assert.equal(read('one.csv'), 'old');
  assert.match(read('log.txt'), /No table was written/);
});

test('a target that is opened at the last moment has the files before it put back', async (context) => {
  const { at, read } = scratch({ 'one.csv': 'old', 'three.csv': 'old' });
  const outputs = ['one.csv', 'two.csv', 'three.csv'].map((name) => ({
    path: at(name),
    content: ['new'],
    confidential: false,
  }));
  await assert.rejects(
    writeOutputs(outputs, async () => held(context, at('three.csv'))),
    /three\.csv/,
  );
  assert.deepEqual([readdirSync(at()).sort(), read('one.csv')], [['one.csv', 'three.csv'], 'old']);
});

test('a target that is held only for a moment is written', async () => {
  const { at, read } = scratch({ 'one.csv': 'old' });
  const holdBriefly = async () => {
    const descriptor = openSync(at('one.csv'), constants.O_RDONLY | EXCLUSIVE);
    setTimeout(() => closeSync(descriptor), 100);
  };
  await writeOutputs([{ path: at('one.csv'), content: ['new'], confidential: false }], holdBriefly);
  assert.equal(read('one.csv'), 'new');
});

test('outputs that differ only in letter case are one file, and are refused', async () => {
  const { at } = scratch(linked('table.csv', 'TABLE.csv'));
  await assert.rejects(runBatch(at('j.arb')), /differ in more than letter case/);
});

test('a project works at a path of over 260 characters, and is the same project in another letter case', async (context) => {
  const { at } = scratch();
  const deep = at(...Array(6).fill('a folder with quite a long name, as shares have'));
  mkdirSync(deep, { recursive: true });
  const call = openCore(context, at());
  const { table } = await call('openSample');
  await call('saveProjectAs', { path: join(deep, 'Survey.cellward') });
  await call('renameTable', { table, name: 'Deep' });
  await call('openProject', { path: join(deep, 'SURVEY.cellward') });
  await call('closeProject');
  await call('openProject', { path: join(deep, 'Survey.cellward') });
  const { project } = await call('state');
  assert.deepEqual(
    [project.path.length > 300, project.tables[0].name, readdirSync(at('projects'))],
    [true, 'Deep', []],
  );
});

for (const format of [2, 3]) {
  test(`a project of format ${format} opens, and writes the bytes that it released on Linux`, async (context) => {
    const { at } = scratch();
    copyFileSync(join(FIXTURES, `format-${format}.cellward`), at('p.cellward'));
    const call = openCore(context, at(), at('p.cellward'));
    const { tables, releases } = (await call('state')).project;
    for (const { id: table, name } of tables) {
      await call('release', { table, form: 'csv', path: at('out.csv') });
      const { sha256 } = releases.find(({ tableName }) => tableName === name);
      assert.equal(
        createHash('sha256')
          .update(readFileSync(at('out.csv')))
          .digest('hex'),
        sha256,
      );
    }
    await call('protect', { table: tables[0].id });
    assert.equal((await call('runs', { table: tables[0].id }))[0].report.safe, true);
  });
}
