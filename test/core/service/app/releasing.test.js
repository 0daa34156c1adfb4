import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readProof } from '../../../../core/formats/proof.ts';
import { diskFiles, readJob, runAudit, runProtect } from '../../../../core/service/index.ts';
import { hasFileModes } from '../../../support/cli.js';
import { openCore, scratch } from '../../../support/files.js';
import { PRESENTATION, RECORDS, SETTINGS } from '../../../support/publication.js';

const FORMS = ['xlsx', 'csv', 'html', 'px', 'jsonstat'];

async function protectedPublication(settings) {
  const job = { input: { file: 'data.csv' }, ...SETTINGS, rules: [{ rule: 'p', p: 15 }], presentation: PRESENTATION };
  const files = scratch({ 'data.csv': RECORDS, 'job.json': JSON.stringify({ ...job, ...settings }) });
  const call = openCore(files.folder);
  await call('importFiles', { files: ['job.json', 'data.csv'].map((name) => ({ path: files.at(name) })) });
  const project = async () => (await call('state')).project;
  const [{ id: table }] = (await project()).tables;
  await call('protect', { table });
  const confidential = (form, name) =>
    call('exportConfidential', { table, form, path: files.at(name), understood: true });
  return { ...files, call, table, confidential, log: async () => (await project()).releases };
}

test.each([
  ['filters that differ', {}],
  ['one filter', { tables: SETTINGS.tables.slice(2) }],
])('a release with %s is one entry for all its files, and its job replays to the same bytes', async (_, settings) => {
  const { call, table, at, log, confidential } = await protectedPublication(settings);
  await call('releaseFiles', { table, files: FORMS.map((form) => ({ form, path: at(`out.${form}`) })) });
  const [entry, ...others] = await log();
  expect([entry.binds, others]).toEqual([true, []]);
  expect([entry, ...entry.furtherFiles].map(({ form, sha256 }) => [form, sha256])).toEqual(
    FORMS.map((form) => [
      form,
      createHash('sha256')
        .update(readFileSync(at(`out.${form}`)))
        .digest('hex'),
    ]),
  );

  await confidential('job', 'CONFIDENTIAL.json');
  const [out, ...furtherOut] = FORMS.map((form) => at(`again.${form}`));
  await runProtect(await readJob(diskFiles, at('CONFIDENTIAL.json')), { out, furtherOut });
  for (const form of FORMS)
    expect(readFileSync(at(`again.${form}`)).equals(readFileSync(at(`out.${form}`))), form).toBe(true);
});

test('if one file of a release cannot be written, none is, and nothing is logged', async () => {
  const { call, table, at, log } = await protectedPublication();
  mkdirSync(at('out.px'));
  const files = ['csv', 'px'].map((form) => ({ form, path: at(`out.${form}`) }));
  await expect(call('releaseFiles', { table, files })).rejects.toThrow('out.px');
  await expect(call('releaseFiles', { table, files: [files[0], files[0]] })).rejects.toThrow('out.csv');
  expect([existsSync(at('out.csv')), await log()]).toEqual([false, []]);
});

test('a preview is confidential, binds nothing, and can be audited', async () => {
  const { call, table, at, log } = await protectedPublication();
  await expect(call('exportPreview', { table, form: 'xlsx', path: at('draft.xlsx') })).rejects.toThrow(
    'Put "CONFIDENTIAL" in it',
  );
  await expect(call('exportPreview', { table, form: 'px', path: at('CONFIDENTIAL.px') })).rejects.toThrow();
  const published = at('CONFIDENTIAL.xlsx');
  await call('exportPreview', { table, form: 'xlsx', path: published });
  expect(await log()).toMatchObject([{ formCode: 'preview xlsx', isConfidential: true, binds: false }]);
  if (hasFileModes) expect(statSync(published).mode & 0o777).toBe(0o600);
  const report = await runAudit(await readJob(diskFiles, at('job.json')), { published }, { ranges: 'failing' });
  expect([report.safe, report.notes.join()]).toEqual([true, expect.stringContaining('The file is a preview')]);
});

test('a job that an earlier release binds replays to the same bytes', async () => {
  const { call, table: first, at, read } = await protectedPublication();
  await call('releaseFiles', { table: first, files: [{ form: 'xlsx', path: at('first.xlsx') }] });
  const table = await call('addTable', { dataset: (await call('table', { table: first })).dataset, copyOf: first });
  await call('setRules', { table, rules: [{ rule: 'p', p: 10 }] });
  await call('protect', { table });
  await call('release', { table, form: 'csv', path: at('out.csv') });
  await call('exportConfidential', { table, form: 'job', path: at('CONFIDENTIAL.json'), understood: true });
  const job = await readJob(diskFiles, at('CONFIDENTIAL.json'));
  await runProtect(job, { out: at('again.csv') });
  expect([job.earlier.length, read('again.csv')]).toEqual([1, read('out.csv')]);
});

test('a batch file sums the only measure of a job, wherever the job names it', async () => {
  const alone = { tables: [{ by: ['a'] }], measures: ['pay'], withCount: false, withHoldings: false, presentation: {} };
  const { read, confidential } = await protectedPublication(alone);
  await confidential('batch', 'CONFIDENTIAL.arb');
  expect(read('CONFIDENTIAL.arb')).toContain('<SPECIFYTABLE> "a"|"pay"|');
  expect(read('CONFIDENTIAL.asc')).toContain('3017');
});

test('the confidential files cover every measure', async () => {
  const { at, read, log, confidential } = await protectedPublication();
  await confidential('report', 'CONFIDENTIAL.html');
  expect(read('CONFIDENTIAL.html')).toMatch(/a=12, b=N2, filter=Total, measure=pay<\/th><td>3,017</);
  await confidential('proof', 'CONFIDENTIAL.proof');
  expect((await readProof(diskFiles, at('CONFIDENTIAL.proof'))).length).toBeGreaterThan(0);
  const written = await confidential('apriori', 'CONFIDENTIAL.hst');
  expect(written).toEqual(['1-sales', '2-pay', '3-count'].map((name) => at(`CONFIDENTIAL-${name}.hst`)));
  expect((await log())[0].furtherFiles.map(({ path }) => path)).toEqual(written.slice(1));
  await expect(confidential('batch', 'CONFIDENTIAL.arb')).rejects.toThrow('cannot describe several measures');
});
