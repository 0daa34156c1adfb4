import { existsSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openCore, scratch } from '../../../support/files.js';

const DATA = 'id,town,pay\n1,A,10.5\n2,B,11\n3,A,12\n4,C,50\n5,B,52\n6,D,54\n7,A,90\n8,B,91\n';

async function protectedRecords() {
  const files = scratch({ 'data.csv': DATA });
  const call = openCore(files.folder);
  const { dataset } = await call('importFiles', { files: [{ path: files.at('data.csv') }] });
  const records = await call('addRecords', { dataset });
  await call('protectRecords', { records });
  return { ...files, call, dataset, records, view: () => call('records', { records }) };
}

test('an identifier is marked unaided, and the preview is the file that is written', async () => {
  const { call, records, view, at, read } = await protectedRecords();
  const { result } = await view();
  expect(result).toMatchObject({ safe: true, keys: ['town'], dropped: ['id'], untouched: ['pay'] });
  await call('releaseRecords', { records, path: at('out.csv') });
  expect(read('out.csv')).toBe(`${result.preview.join('\n')}\n`);
});

test('a second grouping of released records is refused, until the first is withdrawn', async () => {
  const { call, records, at } = await protectedRecords();
  await call('releaseRecords', { records, path: at('first.csv') });
  await call('releaseRecords', { records, path: at('copy.csv') });
  await call('setRecordMethod', { records, method: { k: 2 } });
  await expect(call('releaseRecords', { records, path: at('second.csv') })).rejects.toThrow('not proved safe');
  await call('protectRecords', { records });
  await expect(call('releaseRecords', { records, path: at('second.csv') })).rejects.toThrow(
    'released already, grouped another way',
  );
  expect(existsSync(at('second.csv'))).toBe(false);
  await call('withdrawRelease', { run: (await call('state')).project.releases[0].run, understood: true });
  await call('releaseRecords', { records, path: at('second.csv') });
  expect(existsSync(at('second.csv'))).toBe(true);
});

test('a result outlives its project being closed, and a damaged one is not released', async () => {
  const { call, records, view, at } = await protectedRecords();
  const { path } = (await call('state')).project;
  await call('closeProject');
  await call('openProject', { path });
  expect((await view()).badge).toBe('checked');
  await call('closeProject');
  const database = new Database(path);
  database.prepare('UPDATE runs SET figures = ?').run(Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7));
  database.close();
  await call('openProject', { path });
  expect(await view()).toMatchObject({
    badge: 'not protected',
    failure: expect.stringContaining('did not pass the audit'),
  });
  await expect(call('releaseRecords', { records, path: at('out.csv') })).rejects.toThrow('not proved safe');
});

test('for means, codes become strata and amounts become keys; undo brings the result back', async () => {
  const { call, records, view } = await protectedRecords();
  await call('setRecordMethod', { records, method: { name: 'microaggregate' } });
  expect(await view()).toMatchObject({ badge: 'out of date', risk: { keys: ['pay'], strata: ['town'] } });
  await call('protectRecords', { records });
  expect((await view()).failure).toContain('The stratum town "C" has only 1 record');
  await call('undo');
  expect((await view()).badge).toBe('checked');
});

test('the loss rises with k, and records and tables of the same data know of each other', async () => {
  const { call, records, dataset, view, at } = await protectedRecords();
  const curve = await call('lossCurve', { records });
  expect(curve.map(({ k }) => k)).toEqual([2, 3, 4, 5, 7]);
  expect(curve[0].loss).toBeLessThan(curve.at(-1).loss);
  const table = await call('addTable', { dataset });
  await call('setRules', { table, rules: [{ rule: 'p', p: 15 }] });
  await call('protect', { table });
  await call('release', { table, form: 'csv', path: at('table.csv') });
  expect((await view()).released.tables).toEqual(['Table 1']);
  await call('releaseRecords', { records, path: at('out.csv') });
  expect(await call('table', { table })).toMatchObject({ badge: 'proved safe', recordsReleased: 'Records 1' });
  await call('removeDataset', { dataset });
  expect((await call('state')).project.recordFiles).toEqual([]);
});
