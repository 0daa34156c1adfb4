// Adjustment, rounding and intervals through the command line, its audit, batch files and the outside judge.
import { existsSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseJob, parseRules, runAudit, runBatch, runProtect } from '../../core/service/index.ts';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { generate, hasReference, judge } from '../support/reference.js';

const RECORDS = [
  'x,p,900.5',
  ...Array(4).fill(['x,q,700', 'y,p,1200.2', 'y,q,450']).flat(),
  'z,p,80',
  'z,p,85',
  'z,p,90',
];
const FILES = { 'd.csv': ['a,b,v', ...RECORDS].join('\n') };
const TABLE = ['--by', 'a,b', '--value', 'v', '--rule', 'P(10)'];

describe.skipIf(!hasReference)('the judge', () => {
  test.each([
    ['small-2d', 'cta', ['--cost', 'unit'], []],
    ['small-3d', 'cta', ['--cost', 'inverse'], []],
    ['tiny-2d', 'cta', ['--distance', 'linf'], []],
    ['small-2d', 'interval', [], ['--insiders', '--unions', '15']],
    ['tiny-2d', 'interval', ['--ends', 'bare', '--algorithm', 'benders'], []],
  ])('finds %s safe by %s %j, at the loss that we report', (shape, method, flags, checks) => {
    const { folder, at, read } = scratch();
    const table = generate(shape, 5, folder);
    const args = [...table.data, '--method', method, '--effort', 'fast', ...flags];
    expect(cellward(['protect', ...args, '--out', at('out.csv'), '--report', at('r.json')]).status).toBe(0);
    const judged = judge(
      table.at('problem.jj'),
      at('out.csv'),
      '--method',
      method,
      '--cells',
      table.at('cells.csv'),
      ...checks,
    );
    const { loss } = JSON.parse(read('r.json'));
    expect(judged).toMatchObject({
      safe: true,
      ...(!flags.includes('inverse') && { [flags.includes('unit') ? 'distance' : 'loss']: loss }),
    });
  });

  test.each(['small-2d', 'small-3d'])('finds the rounded counts of %s additive', (shape) => {
    const { folder, at, read } = scratch();
    const table = generate(shape, 5, folder);
    const method = ['--method', 'round', '--base', '5'];
    cellward([
      'protect',
      table.data[0],
      ...table.table,
      '--rule',
      'FREQ(3,30)',
      ...method,
      '--effort',
      'fast',
      '--out',
      at('out.csv'),
      '--report',
      at('r.json'),
    ]);
    const { beyondAdjacent, changed } = JSON.parse(read('r.json'));
    expect(judge(table.at('counts.jj'), at('out.csv'), ...method, '--cells', table.at('cells.csv'))).toMatchObject({
      safe: true,
      beyondAdjacent,
      changed,
    });
  });
});

test.each([{ name: 'cta' }, { name: 'round', base: 100 }, { name: 'interval' }])(
  'a release by %j reads back in every form, and passes the audit',
  async (method) => {
    const { at } = scratch(FILES);
    const job = parseJob({
      input: { file: at('d.csv') },
      tables: [{ by: ['a', 'b'], value: 'v' }],
      rules: parseRules('P(10)'),
      method,
    });
    for (const name of ['out.csv', 'out.xlsx', 'out.html']) {
      const { loss } = await runProtect(job, { out: at(name), report: at('r.html') });
      expect(await runAudit(job, { published: at(name), report: at('r.html') })).toMatchObject({ safe: true, loss });
    }
  },
);

test('the audit exits 1 on true values, on a narrowed interval even unasked, and gives the range that rounding leaves', () => {
  const { at, read } = scratch(FILES);
  const run = (command, ...args) => cellward([command, at('d.csv'), ...args, ...TABLE]);
  run('protect', '--method', 'round', '--base', '100', '--out', at('round.csv'));
  const rounded = run('audit', at('round.csv'), '--method', 'round', '--base', '100');
  expect([rounded.status, rounded.stdout, rounded.stderr]).toEqual([
    0,
    expect.stringMatching(/"a=x, b=p",900.5,810.45,990.55,[\d.]+,[\d.]+,/),
    expect.stringContaining('Proved safe'),
  ]);
  expect(run('audit', at('round.csv'), '--method', 'cta')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('too near its true value'),
  });
  expect(run('audit', at('round.csv'))).toMatchObject({ status: 2, stderr: expect.stringContaining('--method') });
  run('protect', '--method', 'interval', '--out', at('wide.csv'));
  writeFileSync(at('narrow.csv'), read('wide.csv').replace(/x,p,x,.*/, 'x,p,x,890,910'));
  expect([run('audit', at('wide.csv')).status, run('audit', at('narrow.csv')).status]).toEqual([0, 1]);
});

test('totals that cannot be kept exit 1 with the cells in conflict, and write nothing; relaxed, each is listed', () => {
  const { at, read } = scratch({
    'd.csv': ['a,b,v', 'x,p,900', ...Array(9).fill(['x,q,100', 'y,p,100']).flat()].join('\n'),
  });
  const args = [
    'protect',
    at('d.csv'),
    ...TABLE,
    '--method',
    'cta',
    '--fix-totals',
    '--out',
    at('out.csv'),
    '--report',
    at('r.json'),
  ];
  expect(cellward(args)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\(a=x, b=p\).*In the way.*\(a=\w+, b=\w+\).*--relax/),
  });
  expect(existsSync(at('out.csv'))).toBe(false);
  expect(cellward([...args, '--relax']).status).toBe(0);
  expect(JSON.parse(read('r.json')).relaxed).toEqual(expect.arrayContaining([expect.stringContaining('Total')]));
});

test('RND and CTA in a batch file give what the same job gives, and AS+ adds the true value', async () => {
  const batch = (
    method,
    type = 3,
  ) => `<OPENMICRODATA> "d.asc"\n<OPENMETADATA> "d.rda"\n<SPECIFYTABLE> "a""b"|"v"||\n<SAFETYRULE> P(10,1)\n<READMICRODATA>
<SUPPRESS> ${method}\n<WRITETABLE> (1,2,QU-SE+,"out.csv")\n<WRITETABLE> (1,${type},AS+,"status.csv")`;
  const { at, read } = scratch({
    ...FILES,
    'd.asc': RECORDS.join('\n'),
    'd.rda': '<SEPARATOR> ","\na 1\n <RECODEABLE>\nb 1\n <RECODEABLE>\nv 8\n <NUMERIC>\n <DECIMALS> 1',
    'round.arb': batch('RND(1,100)'),
    'cta.arb': batch('CTA(1)'),
    'small.arb': batch('RND(1,5)'),
    'sbs.arb': batch('CTA(1)', 4),
  });
  const cells = (name) =>
    read(name)
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .filter((line) => !line.startsWith('z,q'));
  for (const [name, flags] of [
    ['round', ['--base', '100', '--cost', 'unit']],
    ['cta', []],
  ]) {
    expect(await runBatch(at(`${name}.arb`))).toBe(true);
    cellward(['protect', at('d.csv'), ...TABLE, '--method', name, ...flags, '--out', at('job.csv')]);
    expect(cells('out.csv')).toEqual(cells('job.csv'));
    expect(read('status.csv')).toMatch(/"x","p",[\d.]+,900.5,3/);
  }
  await expect(runBatch(at('small.arb'))).rejects.toThrow('The smallest that will do is 90.1');
  await expect(runBatch(at('sbs.arb'))).rejects.toThrow('line 8: type 4');
});
