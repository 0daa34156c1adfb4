import { expect, test } from 'vitest';
import { say } from '../../../../core/messages/message.ts';
import { diskFiles, readJob, runProtect } from '../../../../core/service/index.ts';
import { tableFrom } from '../../../support/core.js';
import { openCore, scratch } from '../../../support/files.js';
import { crowd } from '../../../support/tables.js';

const presentation = { unit: 1000, decimals: 1, hiddenMark: '..', totalLabel: 'All' };

async function protectedTable(method) {
  const files = scratch({ 'data.csv': ['a,v', 'p,900', ...crowd('q,410', 'r,730')].join('\n') });
  const call = openCore(files.folder);
  const table = await tableFrom(call, files.at('data.csv'));
  if (method) await call('setMethod', { table, method });
  await call('protect', { table });
  return { ...files, call, table, view: () => call('table', { table }) };
}

test('a presentation changes the preview and the files, and leaves the result as it is', async () => {
  const { call, table, view, at, read } = await protectedTable();
  const before = await view();
  await call('setPresentation', { table, presentation });
  expect(await view()).toMatchObject({ fingerprint: before.fingerprint, result: { run: before.result.run } });

  const block = { at: [0], down: { dimension: 0, nodes: [0, 1, 2, 3] } };
  const preview = await call('cells', { table, view: 'published', block });
  expect(preview.flat().map(({ text }) => text)).toEqual(['6.6', '..', '..', '3.7']);
  await call('release', { table, form: 'csv', path: at('out.csv') });
  expect(read('out.csv')).toBe('a,value\nAll,6.6\np,..\nq,..\nr,3.7\n');

  await call('exportConfidential', { table, form: 'job', path: at('CONFIDENTIAL.json'), understood: true });
  await runProtect(await readJob(diskFiles, at('CONFIDENTIAL.json')), { out: at('again.csv') });
  expect(read('again.csv')).toBe(read('out.csv'));
});

test.each(['sdmx', 'px', 'jsonstat'])('a release as %s binds later tables by its exact figures', async (form) => {
  const { call, table, view, at } = await protectedTable();
  await call('setPresentation', { table, presentation });
  await call('release', { table, form, path: at('out') });
  const copy = await call('addTable', { dataset: (await view()).dataset, copyOf: table });
  await call('setRules', { table: copy, rules: [{ rule: 'p', p: 20 }] });
  expect((await call('table', { table: copy })).shape.notes.join()).toContain('Table 1');
});

test('going back to a run keeps the presentation', async () => {
  const { call, table, view } = await protectedTable();
  await call('setPresentation', { table, presentation: { title: 'Old' } });
  await call('protect', { table });
  await call('setPresentation', { table, presentation });
  await call('restoreRun', { run: (await call('runs', { table }))[0].id });
  expect((await view()).presentation).toEqual(presentation);
});

test('a presentation that does not fit is refused, and the last one stays', async () => {
  const { call, table, view } = await protectedTable();
  await call('setPresentation', { table, presentation });
  const faultOf = async (presentation) => say((await call('setPresentation', { table, presentation })).cause);
  expect(await faultOf({ hiddenMark: '7' })).toContain('hiddenMark: readers would take');
  expect(await faultOf({ totalLabel: 'q' })).toContain('has a code "q" already');
  expect((await view()).presentation).toEqual(presentation);
});

test("the note on a rounded adjustment follows the presentation, and not the run's", async () => {
  const { call, table, view } = await protectedTable({ name: 'cta' });
  const hasNote = async () => (await view()).result.notes.join().includes('may lie nearer');
  await call('setPresentation', { table, presentation });
  await call('protect', { table });
  expect(await hasNote()).toBe(true);
  await call('setPresentation', { table, presentation: {} });
  expect(await hasNote()).toBe(false);
});

test('the transmission file is confidential, and binds nothing', async () => {
  const { call, table, at, read } = await protectedTable();
  const request = { table, form: 'transmission', understood: true };
  await expect(call('exportConfidential', { ...request, path: at('out.csv') })).rejects.toThrow('CONFIDENTIAL');
  await call('exportConfidential', { ...request, path: at('CONFIDENTIAL.csv') });
  expect(read('CONFIDENTIAL.csv')).toContain(',p,900,A,M\n');
});
