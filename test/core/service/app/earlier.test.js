import { expect, test } from 'vitest';
import { diskFiles, readJob, runProtect } from '../../../../core/service/index.ts';
import { openCore, scratch } from '../../../support/files.js';
import { jjRow } from '../../../support/jj.js';
import { crowd } from '../../../support/tables.js';

const DATA = ['district,state,v,w', 'd1,N,90,1', ...crowd('d2,N,40,1', 'd3,S,5,1', 'd4,S,30,1', 'd5,W,60,1')].join(
  '\n',
);

async function project(files = { 'data.csv': DATA }) {
  const folder = scratch(files);
  const call = openCore(folder.folder);
  const importFile = (name) => call('importFiles', { files: [{ path: folder.at(name) }] });
  const { dataset, table: first } = await importFile(Object.keys(files)[0]);
  async function add(by, { value = 'v', from = dataset, rules = [{ rule: 'p', p: 15 }] } = {}) {
    const table = await call('addTable', { dataset: from });
    await call('setShape', { table, shape: { by, value } });
    await call('setRules', { table, rules });
    return table;
  }
  async function release(table) {
    await call('protect', { table });
    await call('release', { table, form: 'csv', path: folder.at('out.csv') });
    return folder.read('out.csv').trim().split('\n').slice(1);
  }
  return { ...folder, call, first, importFile, add, release, view: (table) => call('table', { table }) };
}

test('what was protected stays protected: a later table hides the totals that would give it away', async () => {
  const { add, release, view, call } = await project();
  const [districts, states] = [await add(['district']), await add(['state'])];
  await call('protect', { table: states });
  expect(await release(districts)).toEqual(['Total,765', 'd1,x', 'd2,200', 'd3,x', 'd4,150', 'd5,300']);
  expect([(await view(districts)).badge, (await view(states)).badge]).toEqual(['proved safe', 'out of date']);
  expect(await release(states)).toEqual(['Total,765', 'N,x', 'S,x', 'W,300']);
  expect((await view(states)).result).toMatchObject({ cells: 4, sensitive: 0, secondary: 2 });
  expect((await view(districts)).badge).toBe('proved safe');
  expect(await call('explain', { table: states, nodes: [1] })).toMatchObject({
    dependents: [{ name: 'district=d1 in the earlier release "Table 1"' }],
  });
});

test('what was published stays known, also after its table is removed and the file is imported again', async () => {
  const { add, release, call, importFile } = await project({ 'data.csv': DATA, 'copy.csv': DATA });
  const states = await add(['state']);
  await release(states);
  await call('removeTable', { table: states });
  const { dataset } = await importFile('copy.csv');
  expect(await release(await add(['district'], { from: dataset }))).toEqual([
    'Total,765',
    'd1,x',
    'd2,x',
    'd3,25',
    'd4,150',
    'd5,300',
  ]);
});

test('a release of an unrelated column leaves a result as it is, and one that is withdrawn leaves a later release', async () => {
  const { add, release, view, call } = await project({ 'data.csv': DATA.replace('d1,N,90,1', 'd1,N,90,1000') });
  const [first, second] = [await add(['state']), await add(['state'], { value: 'w' })];
  await call('protect', { table: second });
  await release(first);
  expect(await view(second)).toMatchObject({ badge: 'proved safe', runCount: 1 });
  expect(await call('runs', { table: second })).toMatchObject([{ isCurrent: true }]);
  const third = await add(['district'], { value: 'w' });
  const lines = await release(third);
  await call('withdrawRelease', { run: (await view(first)).result.run, understood: true });
  expect((await view(third)).badge).toBe('proved safe');
  expect(await release(third)).toEqual(lines);
});

test('a stricter rule that an earlier release makes impossible names the cells, until the release is withdrawn', async () => {
  const { add, release, call, view } = await project();
  const table = await add(['district'], { rules: [{ rule: 'zero', range: 1 }] });
  await release(table);
  await call('setRules', { table, rules: [{ rule: 'p', p: 15 }] });
  await call('protect', { table });
  expect((await view(table)).failure).toContain('published already: (district=d1 in the earlier release "Table 1")');
  expect(await call('obstacles', { table })).toMatchObject({
    obstacles: [{ nodes: [1], blockers: [], released: [expect.stringContaining('d1')] }],
  });
  await call('withdrawRelease', { run: (await call('state')).project.releases[0].run, understood: true });
  expect(await release(table)).toContain('d1,x');
  expect((await call('state')).project.releases).toMatchObject([
    { binds: true },
    { binds: false, withdrawnAt: expect.any(String) },
  ]);
});

test('a recoded table is bound by its earlier, more detailed release, and its exported job replays to the same bytes', async () => {
  const { add, release, call, at, read } = await project();
  const table = await add(['district']);
  await release(table);
  await call('editTree', {
    table,
    dimension: 'district',
    edit: { kind: 'group', nodes: [[0], [1]], code: 'North', label: '', collapsed: true },
  });
  expect(await release(table)).toEqual(['Total,765', 'North,x', 'd3,x', 'd4,150', 'd5,300']);
  await call('exportConfidential', { table, form: 'job', path: at('CONFIDENTIAL.json'), understood: true });
  await runProtect(await readJob(diskFiles, at('CONFIDENTIAL.json')), { out: at('again.csv') });
  expect(read('again.csv')).toBe(read('out.csv'));
});

test('a JJ problem cannot be released twice with patterns that give each other away', async () => {
  const { first: table, release, call, view } = await project({ 'row.jj': jjRow([[10, 'u', 2], [20], [30]]) });
  expect(await release(table)).toEqual(['0,x', '1,x', '2,30', '3,60']);
  await call('override', {
    table,
    blocks: [{ at: [1], down: { dimension: 0, nodes: [1] } }],
    set: { status: 'publish' },
  });
  await call('protect', { table });
  expect((await view(table)).failure).toContain('published already');
});

test('changed values are not released beside another table of their column, whichever comes first', async () => {
  const { add, release, call } = await project();
  const [districts, states] = [await add(['district']), await add(['state'])];
  await call('setMethod', { table: districts, method: { name: 'cta' } });
  const adjusted = await release(districts);
  await expect(call('protect', { table: states })).rejects.toThrow('has adjusted or rounded values of these data');
  expect(await release(districts)).toEqual(adjusted);
  await call('withdrawRelease', { run: (await call('table', { table: districts })).result.run, understood: true });
  await release(states);
  await expect(call('protect', { table: districts })).rejects.toThrow('could give away');
});

test('released intervals bind a later table, which cannot narrow them', async () => {
  const { add, release, call } = await project();
  const [districts, states] = [await add(['district']), await add(['state'])];
  for (const table of [districts, states])
    await call('setMethod', { table, method: { name: 'interval', ends: 'bare' } });
  expect(await release(districts)).toEqual([
    'Total,765,,',
    'd1,x,76,104',
    'd2,200,,',
    'd3,x,11,39',
    'd4,150,,',
    'd5,300,,',
  ]);
  expect(await release(states)).toEqual(['Total,765,,', 'N,x,276,304', 'S,x,161,189', 'W,300,,']);
});

test('a sum of ones binds the counts, which are the same table by another name', async () => {
  const { add, release, view, call } = await project();
  const rules = [{ rule: 'frequency', minimum: 3, range: 20 }];
  await release(await add(['district'], { value: 'w', rules }));
  const counts = await add(['state'], { rules });
  await call('setShape', { table: counts, shape: { by: ['state'] } });
  expect((await view(counts)).shape.notes).toContainEqual(
    expect.stringContaining('released before from these data: "Table 1"'),
  );
  expect((await view(await add(['district']))).relatives).toEqual({ fromOtherFiles: [], ofOtherColumns: [] });
});

test('a file that resembles a released one is bound by its releases', async () => {
  const { add, release, view, importFile } = await project({
    'data.csv': DATA,
    'corrected.csv': DATA.replace('d5,W,60', 'd5,W,65'),
  });
  await release(await add(['district']));
  const { dataset: from } = await importFile('corrected.csv');
  const states = await add(['state'], { from });
  expect(await release(states)).toEqual(['Total,770', 'N,x', 'S,x', 'W,305']);
  expect((await view(states)).relatives.fromOtherFiles).toEqual([]);
});
