import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Supervisor } from '../../../../core/service/app/host/supervisor.ts';
import { describeOptions } from '../../../../core/service/index.ts';
import { openCore, scratch } from '../../../support/files.js';
import { jjRow } from '../../../support/jj.js';

const cell = (...at) => [{ at, down: { dimension: 0, nodes: [at[0]] } }];

async function withTable() {
  const rows = ['x,p,100,1', ...['y,p,10,1', 'y,q,10,1', 'z,q,20,1'].flatMap((row) => Array(4).fill(row))];
  const files = scratch({ 'data.csv': `a,b,w,v\n${rows.join('\n')}` });
  const call = openCore(files.folder);
  const { dataset } = await call('importFiles', { files: [{ path: files.at('data.csv') }] });
  const table = await call('addTable', { dataset });
  await call('setShape', { table, shape: { by: ['a'], value: 'w' } });
  await call('setRules', { table, rules: [{ rule: 'p', p: 15 }] });
  return { ...files, call, dataset, table, badge: async () => (await call('table', { table })).badge };
}

test('every kind of edit makes a result out of date and stops its release, and undo brings it back', async () => {
  const { call, dataset, table, badge, at } = await withTable();
  await call('protect', { table });
  const edits = {
    updateDataset: { dataset, input: { file: 'data.csv', decimalMark: ',' } },
    setShape: { table, shape: { by: ['a', 'b'], value: 'w' } },
    setRules: { table, rules: [{ rule: 'p', p: 16 }] },
    setMethod: { table, method: { effort: 'fast' } },
    override: { table, blocks: cell(2), set: { cost: 1 } },
    editTree: { table, dimension: 'a', edit: { kind: 'add', parent: [], codes: ['new'] } },
    buildTree: { table, dimension: 'a', from: { digits: [1] } },
  };
  for (const [operation, input] of Object.entries(edits)) {
    await call(operation, input);
    expect([operation, await badge()]).toEqual([operation, 'out of date']);
    await expect(call('release', { table, form: 'csv', path: at('out.csv') })).rejects.toThrow('not proved safe');
    await call('undo');
    expect(await badge()).toBe('proved safe');
  }
  expect(existsSync(at('out.csv'))).toBe(false);
});

test('removing a dataset is undone with its tables and their results', async () => {
  const { call, dataset, table, badge } = await withTable();
  await call('protect', { table });
  await call('removeDataset', { dataset });
  expect((await call('state')).project.tables).toEqual([]);
  await call('undo');
  expect(await badge()).toBe('proved safe');
});

test('an override follows its cell through a renaming and a new dimension, and one whose cell is gone is reported', async () => {
  const { call, table } = await withTable();
  const edit = (edit) => call('editTree', { table, dimension: 'a', edit });
  await call('override', { table, blocks: cell(2), set: { status: 'sensitive' } });
  await edit({ kind: 'rename', node: [1], code: 'why', label: '' });
  await call('setShape', { table, shape: { by: ['b', 'a'], value: 'w' } });
  expect(await call('inspect', { table, nodes: [0, 2] })).toMatchObject({
    isSensitive: true,
    override: { cell: ['Total', 'why'] },
  });
  await edit({ kind: 'group', nodes: [[1], [2]], code: 'rest', label: '', collapsed: true });
  expect((await call('table', { table })).shape.notes).toEqual([expect.stringContaining('1 override')]);
});

test('"safe" does not carry over to another response', async () => {
  const { call, table } = await withTable();
  await call('override', { table, blocks: cell(1), set: { status: 'safe' } });
  expect((await call('table', { table })).shape.sensitive).toBe(0);
  await call('setShape', { table, shape: { by: ['a'], value: 'v' } });
  expect((await call('table', { table })).shape.sensitive).toBe(1);
});

test('the level offered as a way out does give a safe result', async () => {
  const { folder, at } = scratch({ 'p.jj': jjRow([[10, 'u', 4], [1], [30, 'z']], ['z']) });
  const call = openCore(folder);
  const { table } = await call('importFiles', { files: [{ path: at('p.jj') }] });
  await call('protect', { table });
  const [{ nodes, possible, blockers }] = (await call('obstacles', { table })).obstacles;
  expect([nodes, possible, blockers]).toEqual([[0], 1, [[3], [2]]]);
  await call('override', { table, blocks: cell(...nodes), set: { upperLevel: possible } });
  await call('protect', { table });
  expect((await call('table', { table })).badge).toBe('proved safe');
});

test('requests are checked, no export replaces the project, and a bad one leaves the core working', async () => {
  const { call, table, at, badge } = await withTable();
  await call('protect', { table });
  await expect(call('constructor')).rejects.toThrow('no operation');
  await expect(call('setRules', { table, rules: [{ rule: 'p', p: 200 }] })).rejects.toThrow('rules[0].p');
  await expect(call('exportConfidential', { table, form: 'values', path: at('CONFIDENTIAL.csv') })).rejects.toThrow(
    'understood',
  );
  await expect(call('release', { table, form: 'csv', path: (await call('state')).project.path })).rejects.toThrow(
    'already uses that file',
  );
  await expect(call('openProject', { path: at('data.csv') })).rejects.toThrow('not a Cellward project');
  expect(await badge()).toBe('proved safe');
});

test('saving under a name without its ending never replaces a project unasked', async () => {
  const { call, at, badge, table } = await withTable();
  await call('protect', { table });
  for (const name of ['one', 'two']) await call('saveProjectAs', { path: at(name) });
  await expect(call('saveProjectAs', { path: at('one') })).rejects.toThrow('already exists');
  await call('saveProjectAs', { path: at('one.cellward') });
  expect([(await call('state')).project.name, await badge()]).toEqual(['one', 'proved safe']);
});

test("a method's options describe themselves, so that the form needs no code for them", () => {
  const options = z.object({
    base: z.int().default(5).meta({ title: 'Base', description: 'Round to this.' }),
    distance: z.enum(['l1', 'l2']).optional().meta({ title: 'Distance' }),
    relax: z.boolean().default(false),
  });
  expect(describeOptions(options)).toMatchObject([
    { key: 'base', title: 'Base', description: 'Round to this.', type: 'number', default: 5 },
    { key: 'distance', type: 'choice', choices: ['l1', 'l2'] },
    { key: 'relax', type: 'boolean', default: false },
  ]);
});

test('a core that keeps dying is tried without its project, and then given up', () => {
  const [starts, news] = [[], []];
  const start = (project, { onExit }) => {
    starts.push({ project, onExit });
    return { post() {}, kill() {} };
  };
  new Supervisor(start, ({ restarting }) => news.push(restarting), 'p.cellward');
  for (const { onExit } of starts) onExit();
  expect(starts.map(({ project }) => project)).toEqual([...Array(3).fill('p.cellward'), undefined, undefined]);
  expect(news).toEqual([true, true, true, true, false]);
});
