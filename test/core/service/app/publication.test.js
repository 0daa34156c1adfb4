import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { costsSurvey } from '../../../support/costs-survey.js';
import { openCore, scratch } from '../../../support/files.js';

const cell = (...at) => [{ at, down: { dimension: 0, nodes: [at[0]] } }];
const RULES = [{ rule: 'p', p: 15 }];

async function publication(measures = ['wages']) {
  const files = scratch({ 'data.csv': costsSurvey() });
  const call = openCore(files.folder);
  const { dataset } = await call('importFiles', { files: [{ path: files.at('data.csv') }] });
  const add = async (by, more) => {
    const table = await call('addTable', { dataset });
    const plain = { linked: [], measures: [], withCount: false };
    await call('setShape', { table, shape: { by, value: 'costs' }, ...plain, ...more });
    await call('setRules', { table, rules: RULES });
    return table;
  };
  const table = await add(['area', 'size'], { measures });
  const shape = (by, more) => call('setShape', { table, shape: { by, value: 'costs' }, ...more });
  const listed = async (of = table) => (await call('decisions', { table: of })).decisions;
  return { ...files, call, dataset, table, add, shape, listed };
}

test('the grid, the search, the tree and the inspector show the chosen measure, in its own decimals', async () => {
  const { call, table, shape } = await publication();
  await shape(['area', 'size'], { withCount: true });
  const view = await call('table', { table });
  expect(view.shape.measures).toMatchObject([
    { name: 'costs', sensitive: 0 },
    { name: 'wages', sensitive: 1, decimals: 1, failing: [1] },
    { name: 'count', decimals: 0, judging: [false] },
  ]);
  const shown = async (measure, view = 'true') =>
    (await call('cells', { table, view, measure, block: cell(1, 1)[0] }))[0][0];
  expect(await shown('wages')).toEqual({ text: '94.0', kind: 'sensitive' });
  expect(await shown('count')).toEqual({ text: '5', kind: 'safe' });
  const next = (measure) => call('findCell', { table, from: [0, 0], order: [0, 1], backward: false, measure });
  expect([await next('costs'), await next('wages')]).toEqual([undefined, [1, 1]]);
  expect((await call('tree', { table, dimension: 'area', measure: 'wages' })).root.sensitive).toBe(1);
  const inspected = await call('inspect', { table, nodes: [1, 1], measure: 'wages' });
  expect(inspected).toMatchObject({ value: 94, isSensitive: true, findings: [{}] });
  await expect(shown('pay')).rejects.toThrow('no measure "pay"');

  await call('protect', { table });
  await call('setPresentation', { table, presentation: { unit: 1000, decimals: 0 } });
  const total = async (measure) =>
    call('copyText', { table, view: 'published', measure, headings: false, block: cell(0, 0)[0] });
  expect([await total('wages'), await total('count')]).toEqual(['5', '45']);
  expect((await shown('count', 'published')).kind).toBe('hidden');
  const [analysis] = await call('analyses', { runs: [(await call('runs', { table }))[0].id] });
  expect(analysis.measures.map(({ ranges }) => ranges.length)).toEqual([0, 1, 0]);
});

test('a cell says when it is hidden for another measure, published or not', async () => {
  const { call, table } = await publication();
  await call('protect', { table });
  const hiddenFor = async (nodes) => (await call('inspect', { table, nodes, measure: 'costs' })).hiddenFor;
  expect(await hiddenFor([1, 1])).toEqual({ cause: 'sensitive', measures: ['wages'] });
  expect(await hiddenFor([2, 2])).toEqual({ cause: 'implied', measures: ['other'] });
  const why = await call('explain', { table, nodes: [1, 1], measure: 'costs' });
  expect(why.dependents).toContainEqual(expect.objectContaining({ nodes: [1, 1], measure: 'wages' }));
  expect(why.servesOnly).toBe('measures');
  const range = await call('range', { table, nodes: [1, 1], measure: 'wages' });
  expect([range.value, range.lower <= range.requiredLower, range.upper >= range.requiredUpper]).toEqual([
    94,
    true,
    true,
  ]);
});

test('an obstacle in a further measure has a position, and freeing its blockers removes it', async () => {
  const { call, table } = await publication();
  await call('override', { table, blocks: [0, 2, 3].flatMap((size) => cell(1, size)), set: { status: 'publish' } });
  await call('protect', { table });
  const { obstacles, allBlockers } = await call('obstacles', { table });
  expect(obstacles).toContainEqual(expect.objectContaining({ nodes: [1, 1], measure: 'wages', released: [] }));
  await call('override', { table, blocks: allBlockers.flatMap((nodes) => cell(...nodes)), set: { status: null } });
  await call('protect', { table });
  expect((await call('table', { table })).badge).toBe('proved safe');
});

test('a bad identity is refused with its reason, and leaves the publication as it was', async () => {
  const { call, table } = await publication();
  const state = async (text) => (await call('setIdentities', { table, identities: [text] })).cause?.code;
  expect(await state('costs')).toBe('identity.malformed');
  expect(await state('costs=pay+other')).toBe('identity.unknown-name');
  expect(await state('costs<=wages')).toBeDefined();
  expect((await call('state')).project.tables[0].settings.identities).toEqual([]);
  expect(await state('costs=wages+other')).toBeUndefined();
  expect((await call('table', { table })).shape.identities).toContainEqual({
    text: 'costs = wages + other',
    isStated: true,
  });
});

test('each table keeps its filter, and decisions survive as the dimension of filters comes and goes', async () => {
  const { call, table, shape, listed } = await publication([]);
  const odd = [{ column: 'kind', codes: ['odd'] }];
  await call('override', { table, blocks: cell(2, 0), set: { status: 'hide' } });
  await shape(['area', 'size'], { linked: [['area'], ['size']], filters: [odd, []] });
  await call('override', { table, blocks: cell(3, 0, 1), set: { status: 'sensitive' } });
  await shape(['area', 'size'], { linked: [['size'], ['area']] });
  expect((await call('state')).project.tables[0].settings.filters).toEqual([[], odd]);
  expect((await call('table', { table })).shape.listed[2]).toMatchObject({ origin: [0, 0, 1], cells: 4, sensitive: 1 });
  expect((await listed()).map(({ nodes }) => nodes).sort()).toEqual([
    [2, 0, 0],
    [3, 0, 1],
  ]);

  expect(await shape(['area', 'size'], { linked: [] })).toEqual({ dropped: 1 });
  expect(await listed()).toMatchObject([{ status: 'sensitive', filter: 'kind=odd' }, { nodes: [2, 0] }]);
  await call('setShape', { table, shape: { by: ['area'], value: 'costs', where: odd } });
  expect(await call('inspect', { table, nodes: [3] })).toMatchObject({ isSensitive: true });
  expect(await call('inspect', { table, nodes: [2] })).toMatchObject({ isHidden: false });
});

test('"safe" needs a reason if asked, is about one measure, and comes back with its measure', async () => {
  const { call, table, shape, listed } = await publication();
  const safe = { table, blocks: cell(1, 1), set: { status: 'safe' }, measure: 'wages', demandsReason: true };
  expect(await call('override', safe)).toMatchObject({ unexplained: 1 });
  expect(await listed()).toEqual([]);
  await call('override', { table, blocks: cell(1, 1), set: { status: 'sensitive' } });
  await call('override', { ...safe, reason: 'The firm publishes it' });
  const states = async () =>
    (await call('inspect', { table, nodes: [1, 1] })).measures.map(({ isSensitive }) => isSensitive);
  expect(await states()).toEqual([true, false]);
  const signed = { measure: 'wages', status: 'safe', reason: 'The firm publishes it', author: expect.any(String) };
  expect((await listed())[1]).toMatchObject(signed);
  expect(await shape(['area', 'size'], { measures: [] })).toEqual({ dropped: 1 });
  await shape(['size', 'area'], { measures: ['other', 'wages'] });
  expect(await states()).toEqual([true, true, false]);
});

test('a decision follows its cell into the other publications that have it, and leaves the rest proved', async () => {
  const { call, table, add, listed } = await publication([]);
  const [byArea, bySize] = [await add(['area']), await add(['size'])];
  await call('protect', { table: bySize });
  const { alsoIn } = await call('override', {
    table,
    blocks: cell(2, 0),
    set: { status: 'sensitive' },
    reason: 'Asked',
  });
  expect(alsoIn).toHaveLength(1);
  expect(await call('inspect', { table: byArea, nodes: [2] })).toMatchObject({ override: { reason: 'Asked' } });
  expect((await call('table', { table: bySize })).badge).toBe('proved safe');
  const later = await add(['kind', 'area']);
  expect(await call('inspect', { table: later, nodes: [0, 2] })).toMatchObject({ isSensitive: true });

  await call('removeDecisions', { table: bySize, keys: (await listed(bySize)).map(({ key }) => key) });
  expect([await listed(), await listed(byArea), await listed(later)]).toEqual([[], [], []]);
  await call('undo');
  expect(await listed(later)).toHaveLength(1);
});

test('"safe" does not follow a code that stands for other records', async () => {
  const { call, table, add } = await publication([]);
  const other = await add(['area']);
  const group = (of, nodes) =>
    call('editTree', {
      table: of,
      dimension: 'area',
      edit: { kind: 'group', nodes, code: 'G', label: '', collapsed: true },
    });
  await group(table, [[0], [1]]);
  await call('buildTree', { table: other, dimension: 'area', from: { columns: [] } });
  await group(other, [[0], [2]]);
  await call('override', { table, blocks: cell(1, 0), set: { status: 'safe' } });
  expect((await call('inspect', { table, nodes: [1, 0] })).override).toMatchObject({ cell: ['G', 'Total'] });
  expect((await call('table', { table: other })).overrides).toBe(0);
});

test('going back to a run takes away the measures that were added since', async () => {
  const { call, table, shape } = await publication([]);
  await call('protect', { table });
  await shape(['area', 'size'], { measures: ['wages'] });
  await call('setPattern', { table, pattern: 'separate' });
  await call('restoreRun', { run: (await call('runs', { table }))[0].id });
  expect((await call('table', { table })).badge).toBe('proved safe');
});

test('the internal report lists the decisions, with their text as text', async () => {
  const { call, table, at, read } = await publication();
  const reason = '<b>Asked</b> & agreed';
  await call('override', { table, blocks: cell(1, 1), set: { status: 'safe', cost: 2 }, measure: 'wages', reason });
  await call('protect', { table });
  const { result } = await call('table', { table });
  const listed = {
    cell: 'area=N, size=s1',
    measure: 'wages',
    status: 'safe',
    cost: 2,
    reason,
    author: expect.any(String),
  };
  expect(result.decisions).toEqual([listed]);
  await call('exportConfidential', { table, form: 'report', path: at('CONFIDENTIAL.html'), understood: true });
  expect(read('CONFIDENTIAL.html')).toMatch(/area=N, size=s1.*wages.*Safe; Cost 2.*Asked&(lt|#60);\/b/);
});

test('the cells that differ from a released edition by one contributor are listed, until they are hidden', async () => {
  const { call, dataset, table, at } = await publication();
  await call('protect', { table });
  await call('release', { table, form: 'csv', path: at('out.csv') });
  writeFileSync(at('corrected.csv'), `${costsSurvey()}\nW,s3,odd,350,120,230`);
  await call('replaceData', { dataset, files: [{ path: at('corrected.csv') }] });
  await call('protect', { table });
  const differences = await call('differences', { table });
  expect(differences).toContainEqual({ nodes: [0, 0], measure: 'wages', release: expect.any(String) });
  await call('override', {
    table,
    blocks: differences.flatMap(({ nodes }) => cell(...nodes)),
    set: { status: 'hide' },
  });
  await call('protect', { table });
  expect((await call('table', { table })).result).toMatchObject({ safe: true, differences: [] });
});

test('an imported override keeps its meaning, and no decision in another publication unmarks its cell', async () => {
  const { call, at } = await publication();
  const overrides = [
    { cell: ['N', 's1'], status: 'safe' },
    { cell: ['W', 'Total'], status: 'sensitive', upperLevel: 7 },
  ];
  const job = {
    input: { file: 'data.csv' },
    tables: [{ by: ['area', 'size'], value: 'costs' }],
    rules: RULES,
    overrides,
  };
  writeFileSync(at('job.json'), JSON.stringify(job));
  const { dataset, table } = await call('importFiles', { files: [{ path: at('job.json') }] });
  const other = await call('addTable', { dataset, copyOf: table });
  await call('protect', { table: other });
  await call('setShape', { table, shape: job.tables[0], measures: ['wages'] });
  expect((await call('inspect', { table, nodes: [1, 1], measure: 'wages' })).isSensitive).toBe(true);
  expect((await call('inspect', { table, nodes: [3, 0] })).levels.upper).toBe(7);

  // Going back to a run brings the mark back in one publication alone.
  await call('override', { table, blocks: cell(3, 0), set: { status: null } });
  await call('restoreRun', { run: (await call('runs', { table: other }))[0].id });
  await call('override', { table, blocks: cell(3, 0), set: { status: 'publish' } });
  expect((await call('inspect', { table, nodes: [3, 0] })).isFixed).toBe(true);
  expect((await call('table', { table: other })).badge).toBe('proved safe');
});

test.each(['cta', 'interval'])('the method %s shows each measure its own published figures', async (name) => {
  const { call, table } = await publication();
  await call('setMethod', { table, method: { name } });
  await call('protect', { table });
  const { published, interval = [published] } = await call('inspect', { table, nodes: [1, 1], measure: 'wages' });
  const [[{ text }]] = await call('cells', { table, view: 'published', measure: 'wages', block: cell(1, 1)[0] });
  expect(text).toBe(interval.map((end) => end.toFixed(1)).join(' to '));
  expect(text).not.toBe('94.0');
});

test('the number of holdings is in the published view, and hidden wherever a measure is', async () => {
  const { call, table } = await publication();
  const shape = { by: ['area', 'size'], value: 'costs', contributor: 'kind' };
  await call('setShape', { table, shape, withHoldings: true });
  await call('setRules', { table, rules: [{ rule: 'nk', n: 1, k: 90 }] });
  await call('protect', { table });
  const shown = async (...at) =>
    (await call('cells', { table, view: 'published', measure: 'holdings', block: cell(...at)[0] }))[0][0].text;
  expect([await shown(0, 0), await shown(1, 1)]).toEqual(['2', 'x']);
});
