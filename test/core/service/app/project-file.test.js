// An open project's file may be replaced by a sync client, or be out of reach for a while.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { syncClientOf } from '../../../../core/service/app/workspace/synced-folders.ts';
import { tableFrom } from '../../../support/core.js';
import { openCore, scratch } from '../../../support/files.js';
import { crowd } from '../../../support/tables.js';

async function saved() {
  const files = scratch({ 'data.csv': ['a,v', 'p,900', ...crowd('q,41', 'r,72')].join('\n') });
  const call = openCore(files.folder);
  const table = await tableFrom(call, files.at('data.csv'));
  await call('protect', { table });
  mkdirSync(files.at('share'));
  const path = files.at('share/p.cellward');
  await call('saveProjectAs', { path });
  copyFileSync(path, files.at('older'));
  return {
    ...files,
    call,
    path,
    release: (name) => call('release', { table, form: 'csv', path: files.at(name) }),
    rename: (name) => call('renameTable', { table, name }),
    project: async () => (await call('state')).project,
    drafts: () => readdirSync(files.at('projects')).filter((name) => name.endsWith('.cellward')),
  };
}

// Windows lets nobody rename or replace a file that SQLite has open.
describe.skipIf(process.platform === 'win32')('an open project', () => {
  test('that is replaced by a version without its release writes nothing more there, and keeps the release', async () => {
    const { at, path, release, project } = await saved();
    await release('first.csv');
    renameSync(at('older'), path);
    await expect(release('second.csv')).rejects.toThrow(
      /was replaced by another program.*lacks releases that you made/,
    );
    expect(existsSync(at('second.csv'))).toBe(false);
    expect(await project()).toMatchObject({ name: 'p recovered', isDraft: true, releases: [{ binds: true }] });
  });

  test('that is replaced by another version opens that one, and keeps its own edits as a draft', async () => {
    const { at, path, rename, project, drafts } = await saved();
    await rename('Mine');
    renameSync(at('older'), path);
    await expect(rename('Later')).rejects.toThrow(
      /The new version is now open\. Your own version is kept as .*p recovered/,
    );
    expect([await project(), drafts()]).toMatchObject([
      { path, tables: [{ name: 'Table 1' }] },
      ['p recovered.cellward'],
    ]);
    await rename('Later');
    expect(readFileSync(path).includes('Later')).toBe(true);
  });

  test('that is overwritten in place is noticed too', async () => {
    const { at, path, release } = await saved();
    await release('first.csv');
    writeFileSync(path, readFileSync(at('older')));
    await expect(release('second.csv')).rejects.toThrow('was replaced by another program');
  });

  test('that is only touched, or replaced by its own copy, goes on without a message, in the file that is there', async () => {
    const { at, path, rename, drafts } = await saved();
    renameSync(at('older'), path);
    await rename('After the copy');
    utimesSync(path, 1e9, 1e9);
    await rename('After the touch');
    expect([readFileSync(path).includes('After the touch'), drafts()]).toEqual([true, []]);
  });

  test('whose network drive goes down refuses edits, and is opened again when it is back', async () => {
    const { at, path, rename } = await saved();
    renameSync(at('share'), at('gone'));
    await expect(rename('Lost')).rejects.toThrow('cannot be reached, so the change was not made');
    renameSync(at('gone'), at('share'));
    await rename('Back again');
    expect(readFileSync(path).includes('Back again')).toBe(true);
  });

  test('whose file is gone for good can still be saved elsewhere', async () => {
    const { at, call, project } = await saved();
    renameSync(at('share'), at('gone'));
    await call('saveProjectAs', { path: at('rescued.cellward') });
    expect(await project()).toMatchObject({ name: 'rescued', tables: [{ name: 'Table 1' }] });
  });
});

test('recent projects are listed without asking the disk, and dialogs open beside the data and then the project', async () => {
  const { at, call, folder, path } = await saved();
  expect(await call('state')).toMatchObject({ recent: [{ path }], folder: at('share'), dataFolder: folder });
  await call('closeProject');
  renameSync(at('share'), at('gone'));
  expect(await call('state')).toMatchObject({ recent: [{ path }], folder });
  await call('forgetProject', { path });
  expect((await call('state')).recent).toEqual([]);
});

test('no two datasets, and no two tables or files of records, have one name', async () => {
  const { at, call, rename, project } = await saved();
  const { dataset } = await call('importFiles', { files: [{ path: at('data.csv') }] });
  await rename('Table 2');
  await call('addTable', { dataset });
  await call('renameRecords', { records: await call('addRecords', { dataset }), name: 'table 2' });
  const { datasets, tables, recordFiles } = await project();
  expect([...datasets, ...tables, ...recordFiles].map(({ name }) => name)).toEqual([
    'data',
    'data (2)',
    'Table 2',
    'Table 2 (2)',
    'table 2 (3)',
  ]);
});

test.each([
  ['C:\\Users\\ann\\OneDrive - Statistics\\p.cellward', 'OneDrive'],
  ['/Users/ann/Library/CloudStorage/GoogleDrive-ann/My Drive/p.cellward', 'Google Drive'],
  ['/home/ann/Dropbox/work/p.cellward', 'Dropbox'],
  ['/home/ann/box/OneDriveNotes/Dropbox.cellward', undefined],
])('%s is synchronised by %s', (path, client) => {
  expect(syncClientOf(path)).toBe(client);
});
