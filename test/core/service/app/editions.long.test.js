import { describe, expect, test } from 'vitest';
import { UNDO_STEPS } from '../../../../core/project/history.ts';
import { diskFiles, readJob, runProtect } from '../../../../core/service/index.ts';
import { workOn } from '../../../support/editions.js';

/** A is one firm. B and C have three each, and a correction raises one of B's. */
const firms = (b = 300, more = []) =>
  ['firm,row,v', 'F1,A,1000', `F2,B,${b}`, 'F3,B,301', 'F4,B,302', 'F5,C,340', 'F6,C,331', 'F7,C,332', ...more].join(
    '\n',
  );
const BY_ROW = { by: ['row'], value: 'v', contributor: 'firm' };
const jobWith = (settings) =>
  JSON.stringify({ input: { file: 'data.csv' }, tables: [BY_ROW], rules: [{ rule: 'p', p: 15 }], ...settings });

describe('a correction', () => {
  test('is reviewed, keeps the set-up, is bound by the release, and its job replays under one file name', async () => {
    const { call, importFile, add, release, paths, view, job, at, read } = workOn({
      'data.csv': firms(),
      'new/data.csv': firms(500),
    });
    const dataset = await importFile('data.csv');
    const table = await add(dataset, BY_ROW);
    expect(await release(table)).toEqual(['Total,2906', 'A,x', 'B,x', 'C,1003']);
    const review = await call('reviewEdition', { dataset, kind: 'correction', files: paths('new/data.csv') });
    expect(review).toMatchObject({
      records: { came: 0, went: 0, revised: 1 },
      codes: [],
      publications: [{ cells: { cells: 4, revised: 2, newlySensitive: 0 } }],
      releases: ['Table 1'],
    });
    expect((await view(table)).badge).toBe('proved safe');
    await call('replaceData', { dataset, files: review.files });
    expect((await view(table)).badge).toBe('out of date');
    // By itself the new table would hide C, which is now the cheaper. C is out, and has not changed.
    const lines = await release(table);
    expect(lines).toEqual(['Total,3106', 'A,x', 'B,x', 'C,1003']);
    const { input, earlier } = await job(table);
    expect(earlier).toMatchObject([{ proof: expect.any(String) }]);
    expect([read(input.file), read(earlier[0].input.file)]).toEqual([firms(500), firms()]);
    await runProtect(await readJob(diskFiles, at('CONFIDENTIAL.json')), { out: at('again.csv') });
    expect(read('again.csv')).toBe(read('out.csv'));
  });

  test('finds the released data although their dataset is gone from the history', async () => {
    const { call, importFile, add, release, at } = workOn({ 'data.csv': firms(), 'new.csv': firms(500) });
    const dataset = await importFile('data.csv');
    await release(await add(dataset, BY_ROW));
    await call('removeDataset', { dataset });
    const table = await add(await importFile('new.csv'), BY_ROW);
    for (let step = 0; step <= UNDO_STEPS; step++) await call('renameTable', { table, name: `Name ${step}` });
    await call('saveProjectAs', { path: at('p.cellward') });
    expect(await release(table)).toEqual(['Total,3106', 'A,x', 'B,x', 'C,1003']);
  });

  test('drops "safe" from a revised cell only, also from an a priori file, and a restored run does not bring it back', async () => {
    const data = (a, d) => firms(300, [`F8,D,${d}`]).replace('1000', a);
    const { call, importFile, paths, project, job } = workOn({
      'data.csv': data(1000, 70),
      'new.csv': data(1200, 70),
      'decided.hst': 'A,s\n',
      'job.json': jobWith({
        apriori: [{ file: 'decided.hst' }],
        overrides: [
          { cell: ['A'], status: 'safe' },
          { cell: ['D'], status: 'safe', reason: 'Public' },
        ],
      }),
    });
    const dataset = await importFile('job.json');
    const [{ id: table }] = (await project()).tables;
    await call('protect', { table });
    const review = await call('reviewEdition', { dataset, kind: 'correction', files: paths('new.csv') });
    expect(review.publications[0].decisions).toMatchObject({ kept: 1, safeDropped: 2 });
    await call('replaceData', { dataset, files: review.files });
    const exported = await job(table);
    expect([exported.overrides, exported.apriori]).toEqual([
      [{ cell: ['D'], status: 'safe', reason: 'Public' }],
      undefined,
    ]);
    const [{ id: run }] = await call('runs', { table });
    await expect(call('restoreRun', { run })).rejects.toThrow('before the data were replaced');
  });

  test.each([
    ['lacks a column', firms().replace('row', 'line'), /"Table 1" uses "row", which the file lacks/],
    ['has a word for a number', firms('abc'), /"Table 1" cannot be made from it.*line 3/],
    ['is empty', '', /was not taken/],
    ['is the same', firms(), /exactly the data that are there/],
  ])('that %s is refused, and leaves the project as it was', async (_, content, fault) => {
    const { call, importFile, add, paths, project } = workOn({ 'data.csv': firms(), 'new.csv': content });
    const dataset = await importFile('data.csv');
    await add(dataset, BY_ROW);
    const before = await project();
    for (const operation of ['replaceData', 'nextPeriod'])
      await expect(call(operation, { dataset, files: paths('new.csv') })).rejects.toThrow(fault);
    expect(await project()).toEqual(before);
  });

  test('has its new codes placed, where they seem to belong or where the user says', async () => {
    const { call, importFile, paths, project, job } = workOn({
      'data.csv': firms().replace(/,([ABC]),/g, (_, row) => `,${{ A: 'N1', B: 'N2', C: 'S1' }[row]},`),
      'new.csv': firms(300, ['F8,N3,5', 'F9,X,6']).replace(
        /,([ABC]),/g,
        (_, row) => `,${{ A: 'N2', B: 'N2', C: 'S1' }[row]},`,
      ),
      'row.hrc': 'N\n@N1\n@N2\nS\n@S1\n',
      'job.json': jobWith({ variables: [{ name: 'row', hierarchy: { file: 'row.hrc' } }] }),
    });
    const dataset = await importFile('job.json');
    const { files, ...review } = await call('reviewEdition', { dataset, kind: 'correction', files: paths('new.csv') });
    expect(review).toMatchObject({
      records: { came: 2, went: 0, revised: 1 },
      codes: [{ column: 'row', added: ['N3', 'X'], vanished: ['N1'] }],
      newCodes: [
        {
          placements: [
            { code: 'N3', parent: 'N' },
            { code: 'X', parent: '' },
          ],
        },
      ],
    });
    await call('replaceData', { dataset, files, placements: [{ column: 'row', code: 'X', parent: 'S' }] });
    const { tree } = (await job((await project()).tables[0].id)).variables[0].hierarchy;
    expect(tree.map(({ children }) => children.map(({ code }) => code).join())).toEqual(['N1,N2,N3', 'S1,X']);
  });
});

describe('a file that is imported afresh', () => {
  test('is bound whichever came first, until it is declared other data, and can become the correction', async () => {
    const { call, importFile, add, release, job, project } = workOn({ 'data.csv': firms(), 'new.csv': firms(500) });
    const fresh = await importFile('new.csv');
    const table = await add(fresh, BY_ROW);
    const dataset = await importFile('data.csv');
    await release(await add(dataset, BY_ROW));
    expect((await job(table)).earlier).toHaveLength(1);
    const [{ identities, ...offer }] = (await call('source', { dataset: fresh })).resembled;
    expect(offer).toEqual({ file: 'data.csv', releases: ['Table 2'], dataset: { id: dataset, name: 'data' } });
    await call('declareOtherData', { dataset: fresh, identities, isOther: true });
    expect([(await job(table)).earlier, (await call('source', { dataset: fresh })).denied.length]).toEqual([
      undefined,
      1,
    ]);
    await call('declareOtherData', { dataset: fresh, identities, isOther: false });
    expect((await job(table)).earlier).toHaveLength(1);
    await expect(call('replaceData', { dataset, from: fresh })).rejects.toThrow('has tables of its own');
    await call('removeTable', { table });
    await call('replaceData', { dataset, from: fresh });
    expect((await project()).datasets).toMatchObject([{ id: dataset, input: { file: 'new.csv' } }]);
  });

  test('and holds two released quarters is bound by both, which do not bind each other', async () => {
    const quarter = (q, add) =>
      firms()
        .split('\n')
        .slice(1)
        .map((line) => `${line.replace(/\d+$/, (v) => +v + add)},${q}`);
    const file = (...quarters) => ['firm,row,v,quarter', ...quarters.flat()].join('\n');
    const [first, second] = [quarter('Q1', 0), quarter('Q2', 17)];
    const { importFile, add, release, job, view } = workOn({
      'q1.csv': file(first),
      'q2.csv': file(second),
      'half.csv': file(first, second),
    });
    for (const name of ['q1.csv', 'q2.csv']) {
      const table = await add(await importFile(name), BY_ROW);
      expect((await job(table)).earlier).toBeUndefined();
      await release(table);
    }
    const table = await add(await importFile('half.csv'), BY_ROW);
    expect((await view(table)).shape.messages.filter(({ code }) => code === 'linking.period-within')).toHaveLength(2);
  });
});

describe('the next period', () => {
  test('copies the publications, keeps the pattern and the decisions on positions, and is not bound', async () => {
    const { call, importFile, release, paths, project, job } = workOn({
      'data.csv': firms(300, ['F8,D,70']),
      '2024.csv': firms(300, ['F8,D,70']).replace(/\d+$/gm, (v, at) => +v + 50 + (at < 40 ? 100 : 0)),
      'job.json': jobWith({
        overrides: [
          { cell: ['D'], status: 'safe' },
          { cell: ['Total'], status: 'publish' },
        ],
        presentation: { title: 'Sales in 2023', period: '2023' },
      }),
    });
    const dataset = await importFile('job.json');
    await release((await project()).tables[0].id);
    const { files, ...review } = await call('reviewEdition', { dataset, kind: 'period', files: paths('2024.csv') });
    expect(review).toMatchObject({
      periods: { suggested: '2024', resembles: false },
      publications: [{ decisions: { kept: 1, safeDropped: 1 } }],
    });
    const { table } = await call('nextPeriod', { dataset, files });
    await call('protect', { table });
    const exported = await job(table);
    expect(exported).toMatchObject({
      overrides: [{ cell: ['Total'], status: 'publish' }],
      presentation: { title: 'Sales in 2024', period: '2024' },
      previous: { published: expect.stringContaining('last period') },
    });
    expect(exported.earlier).toBeUndefined();
    expect((await call('table', { table })).result.previous).toBeDefined();
    await call('undo');
    expect((await project()).datasets).toHaveLength(1);
  });

  test('exports a job that replays to the same bytes, whatever the unit and the dialect', async () => {
    const year = (add) => firms().replace(/\d+$/gm, (v) => `${+v + add}.5`);
    const { call, importFile, release, paths, project, job, at, read } = workOn({
      'data.csv': year(0),
      '2024.csv': year(9),
      'job.json': jobWith({ presentation: { unit: 10, decimalMark: ',', hiddenMark: '.', totalLabel: 'All' } }),
    });
    const dataset = await importFile('job.json');
    await release((await project()).tables[0].id);
    const { table } = await call('nextPeriod', { dataset, files: paths('2024.csv') });
    await call('setPrevious', { table, isKept: true, within: 10 });
    await release(table);
    await job(table);
    const report = await runProtect(await readJob(diskFiles, at('CONFIDENTIAL.json')), { out: at('again.csv') });
    expect(read('again.csv')).toBe(read('out.csv'));
    expect(report.previous).toEqual((await call('table', { table })).result.previous);
  });

  test('stays bound if it shares its records with the last one, unless the user says otherwise', async () => {
    const { call, importFile, add, release, paths, job } = workOn({ 'data.csv': firms(), 'new.csv': firms(500) });
    const dataset = await importFile('data.csv');
    await release(await add(dataset, BY_ROW));
    const next = async (choice) =>
      (await job((await call('nextPeriod', { dataset, files: paths('new.csv'), ...choice })).table)).earlier;
    expect(await next({})).toHaveLength(1);
    expect(await next({ isOtherData: true })).toBeUndefined();
  });

  test('with a bound from last period binds its own correction with that bound', async () => {
    const year = (add) => firms().replace(/\d+$/gm, (v) => +v + add);
    const { call, importFile, add, release, paths, job, read } = workOn({
      'data.csv': year(0),
      '2024.csv': year(9),
      'new.csv': year(9).replace('309', '319'),
    });
    const first = await importFile('data.csv');
    await release(await add(first, BY_ROW));
    const last = read('out.csv');
    const { dataset, table } = await call('nextPeriod', { dataset: first, files: paths('2024.csv') });
    await call('setPrevious', { table, isKept: true, within: 50 });
    await release(table);
    await call('replaceData', { dataset, files: paths('new.csv') });
    const [{ previous }] = (await job(table)).earlier;
    expect([previous.within, read(previous.published)]).toEqual([50, last]);
  });
});

test('a release of several measures binds a later table of one of them', async () => {
  const data = firms()
    .replace('row,v', 'row,v,half')
    .replace(/\d+$/gm, (v) => `${v},${Math.floor(v / 2) - (v % 7)}`);
  const { importFile, add, release, project, job } = workOn({
    'data.csv': data,
    'job.json': jobWith({ measures: ['half'], withCount: true }),
  });
  const dataset = await importFile('job.json');
  await release((await project()).tables[0].id);
  const table = await add(dataset, { ...BY_ROW, value: 'half' });
  expect((await job(table)).earlier).toMatchObject([{ measures: ['half'], withCount: true }]);
  expect((await release(table)).filter((line) => line.endsWith('x'))).toEqual(['A,x', 'B,x']);
});
