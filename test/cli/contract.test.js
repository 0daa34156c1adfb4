import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellward, hasFileModes } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { jjRow } from '../support/jj.js';

const ROW = jjRow([[10, 'u', 2], [20], [30]]);
const FILES = {
  'data.csv': `a,v\nx,100\n${'y,10\nz,20\n'.repeat(4)}`,
  'a.hrc': 'x\ny\n',
  'row.jj': ROW,
  'cut.jj': ROW.slice(0, 40),
  'uneven.jj': ROW.replace('3 60 60', '3 61 60'),
  'calm.jj': ROW.replace(' u ', ' s '),
  'stuck.jj': jjRow(
    [
      [10, 'u', 2],
      [20, 'z'],
    ],
    ['z'],
  ),
  'jobs/job.json': JSON.stringify({
    input: { file: '../data.csv' },
    tables: [{ by: ['a'], value: 'v' }],
    rules: [{ rule: 'p', p: 15 }],
  }),
  'misspelt.json': JSON.stringify({ input: { file: 'data.csv' }, rules: [{ rule: 'p', p: 15, treshold: 3 }] }),
  'broken.json': '{\n"input": {\n,}',
};
const TABLE = 'data.csv --by a --value v --rule P(15)';

function inFolder(extra = {}) {
  const folder = scratch({ ...FILES, ...extra });
  return { ...folder, run: (line) => cellward(line.split(' '), { cwd: folder.folder, env: {} }) };
}

test('protect writes the table and a report, and a job file gives the same bytes as its flags', () => {
  const { run, read } = inFolder();
  expect(run(`protect ${TABLE} --out out.csv --report report.json`)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('Guard "full"'),
  });
  expect(read('out.csv')).toBe('a,value\nTotal,220\nx,x\ny,x\nz,80\n');
  expect(JSON.parse(read('report.json'))).toMatchObject({
    safe: true,
    guard: 'full',
    cells: 4,
    sensitive: 1,
    secondary: 1,
    loss: 40,
    lowerBound: 40,
    gap: 0,
    optimal: true,
    stopped: 'done',
    seconds: expect.any(Number),
  });
  expect(run('protect jobs/job.json --out again.csv').status).toBe(0);
  expect(read('again.csv')).toBe(read('out.csv'));
});

test('repeated --by and --hierarchy give linked tables, with three groupings in one column, which audit reads back', () => {
  const records = ['x,p,100', ...['y,p,10', 'y,q,30', 'z,q,20', 'w,p,5'].flatMap((record) => Array(5).fill(record))];
  const { run, read } = inFolder({
    'two.csv': `a,b,v\n${records.join('\n')}`,
    '1.hrc': 'xy\n@x\n@y\nz\nw',
    '2.hrc': 'yz\n@y\n@z',
    '3.hrc': 'zw\n@z\n@w',
  });
  const table = '--by a --by b --hierarchy a=1.hrc --hierarchy a=2.hrc --hierarchy a=3.hrc --value v --rule P(15)';
  expect(run(`protect two.csv ${table} --out out.csv`).status).toBe(0);
  expect(read('out.csv').trim().split('\n')).toEqual([
    ...['a,b,value', 'Total,Total,425', 'Total,p,175', 'Total,q,250', 'xy,Total,300', 'x,Total,x', 'y,Total,x'],
    ...['z,Total,x', 'w,Total,x', 'yz,Total,300', 'zw,Total,125'],
  ]);
  expect(run(`audit two.csv out.csv ${table}`).status).toBe(0);
});

test('tabulate writes true values, for their owner alone, as CSV and as JJ', () => {
  const { run, read, at } = inFolder({ 'all.hrc': 'w\nx\ny\nz\n' });
  expect(run(`tabulate ${TABLE} --hierarchy a=all.hrc --out t.csv`).status).toBe(0);
  expect(read('t.csv').split('\n').slice(0, 4)).toEqual([
    'a,value,contributors,status,lower_level,upper_level,largest,second,cost,rules',
    'Total,220,9,safe,0,0,100,20,220,',
    'w,0,0,empty,0,0,,,,',
    'x,100,1,sensitive,15,15,100,0,100,P(15 1)',
  ]);
  if (hasFileModes) expect(statSync(at('t.csv')).mode & 0o777).toBe(0o600);
  expect(run(`tabulate ${TABLE} --out t.JJ`).status).toBe(0);
  expect(run('protect t.JJ --out out.csv').status).toBe(0);
  expect(read('out.csv')).toBe('id,value\n0,220\n1,x\n2,x\n3,80\n');
});

test("audit gives each sensitive cell's range, and names one that can be worked out", () => {
  const { run, read } = inFolder({
    'good.csv': 'a,value\nTotal,220\nx,x\ny,40\nz,x\n',
    'bad.csv': 'a,value\nTotal,220\nx,x\ny,40\nz,80\n',
  });
  const table = TABLE.replace('data.csv ', '');
  expect(run(`audit data.csv good.csv ${table}`)).toMatchObject({
    status: 0,
    stdout: 'cell,value,required_lower,required_upper,lower,upper,verdict\na=x,100,85,115,0,180,protected\n',
  });
  expect(run(`audit data.csv bad.csv ${table} --report r.json`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a=x: can be worked out exactly'),
  });
  expect(JSON.parse(read('r.json'))).toMatchObject({ safe: false, underProtected: 1 });
});

test('a code stays text in an HTML report', () => {
  const { run, read } = inFolder({
    'data.csv': 'a\n<img/onerror=x>\n',
    'p.csv': 'a,value\nTotal,1\n<img/onerror=x>,1\n',
  });
  expect(run('audit data.csv p.csv --by a --rule FREQ(3,30) --report r.html').status).toBe(1);
  expect(read('r.html')).toContain('a=&#60;img/onerror=x&#62;');
  expect(read('r.html')).not.toContain('<img');
});

test.each([
  ['data.csv --by a --value turnover --rule P(15)', 2, 'data.csv has no column "turnover". Use one of: "a", "v".'],
  [
    `${TABLE} --hierarchy a=a.hrc`,
    2,
    'data.csv, line 4: the code "z" of "a" is not a leaf of its hierarchy, a.hrc. Add it there',
  ],
  [`${TABLE} --hierarchy a.hrc`, 2, 'put the column\'s name and "=" in front'],
  [`${TABLE} --hierarchy b=a.hrc`, 2, 'has no column "b"'],
  ['data.csv --by a --value v', 2, 'Nothing says which cells of data.csv are sensitive'],
  ['data.csv --rule FREQ(3,30)', 2, 'The table has no dimensions'],
  ['calm.jj', 2, 'Nothing says which cells'],
  ['row.jj --rule P(15)', 2, 'marks its own sensitive cells'],
  ['cut.jj', 2, /cut.jj, line 4: .*cut short/],
  ['uneven.jj', 2, 'uneven.jj, line 8: the relation for cell 3 does not add up'],
  ['stuck.jj', 1, /No pattern can protect the cell id=0.*Let one of them be hidden/],
  ['row.jj --work-limit 0', 1, 'Allow more time'],
  ['absent.csv --by a', 2, 'Cannot read absent.csv: there is no such file'],
  ['jobs --by a', 2, 'that is a folder'],
  ['misspelt.json', 2, /misspelt.json, at rules\[0\]: .*"treshold"/],
  ['broken.json', 2, 'broken.json, line 3: this is not valid JSON'],
  ['row.jj --guard full', 2, 'The guard "full" needs to know who contributes'],
  ['row.jj --method guess', 2, '--method: "guess" is not in this version, which has: suppress'],
  ['row.jj --effort huge', 2, '--effort:'],
  ['row.jj --time-limit soon', 2, '--time-limit:'],
  ['row.jj --efort fast', 2, "unknown option '--efort'"],
  ['row.jj --report absent/r.json', 2, 'Cannot write absent/r.json'],
  ['row.jj --report r.txt', 2, '.json or .html'],
])('protect %s exits %i with one clear message, and overwrites nothing', (line, status, message) => {
  const { run, read, folder } = inFolder({ 'out.csv': 'earlier' });
  const before = readdirSync(folder);
  const result = run(`protect ${line} --out out.csv`);
  expect(result.status).toBe(status);
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/\n\s+at /);
  expect([read('out.csv'), readdirSync(folder)]).toEqual(['earlier', before]);
});

test.each(['data.csv', 'a.hrc'])('the input %s is never replaced by an output', (name) => {
  const { run, read } = inFolder({ 'a.hrc': 'x\ny\nz\n' });
  const before = read(name);
  expect(run(`protect ${TABLE} --hierarchy a=a.hrc --out ./${name}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already uses that file'),
  });
  expect(read(name)).toBe(before);
});

test('with no safe result, the report is written and the table is not', () => {
  const { run, read, folder } = inFolder();
  expect(run('protect stuck.jj --out out.csv --report r.json').status).toBe(1);
  expect([JSON.parse(read('r.json')).safe, existsSync(join(folder, 'out.csv'))]).toEqual([false, false]);
});
