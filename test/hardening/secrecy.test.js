// Marker values are planted in the data, and sought in everything that is not confidential.

import { spawn, spawnSync } from 'node:child_process';
import { on, once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, cellward } from '../support/cli.js';
import { tableFrom } from '../support/core.js';
import { scratch } from '../support/files.js';

// The sensitive cell, its two contributions, the cell that hides it, and who they are. A total is none of these.
const MARKERS = /73.?914.?682|73.?900.?000|14.?682|52.?817.?396|Marker/;
const RECORDS = [
  'MarkerLtd,a,73900000',
  'MarkerInc,a,14682',
  ...[1, 2, 3, 4].flatMap((n) => [`Marker${n},b,13204349`, `Marker${n + 4},c,40000011`]),
].join('\n');
const FILES = {
  'data.csv': `firm,kind,sales\n${RECORDS}\n`,
  'text.csv': 'firm,kind,sales\nMarkerLtd,a,73914682 EUR\n',
  'ragged.csv': 'firm,kind,sales\nMarkerLtd,a,73914682,73900000\n',
  'headless.csv': RECORDS,
  'bad.jj': '0\n1\n0 73914682 1 u 0 5 1 1 0\n0\n',
  'data.asc': RECORDS,
  'data.rda': '<SEPARATOR> ","\nfirm 9\n <HOLDING>\nkind 1\n <RECODEABLE>\nsales 9\n <NUMERIC>',
  'job.arb':
    '<OPENMICRODATA> "data.asc"\n<OPENMETADATA> "data.rda"\n<SPECIFYTABLE> "kind"|"sales"||\n<SAFETYRULE> P(15,1)\n<READMICRODATA>\n<SUPPRESS> OPT(1)\n<WRITETABLE> (1,2,,"public/batch.csv")',
};
const TABLE = ['--by', 'kind', '--value', 'sales', '--contributor', 'firm', '--rule', 'P(15)'];

function watchedPlace() {
  const files = scratch(FILES);
  for (const name of ['public', 'temporary', 'home']) mkdirSync(files.at(name));
  const env = {
    TMPDIR: files.at('temporary'),
    HOME: files.at('home'),
    CELLWARD_HOME: files.at('home'),
    WATCH_LOG: files.at('watch.log'),
    NODE_OPTIONS: `--require "${join(import.meta.dirname, 'watch-network.cjs')}"`,
  };
  function textIn(folder) {
    const paths = readdirSync(files.at(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name));
    const parts = (path) =>
      path.endsWith('.xlsx') ? Object.values(unzipSync(readFileSync(path))) : [readFileSync(path)];
    return Buffer.concat(paths.flatMap(parts)).toString();
  }
  return {
    ...files,
    textIn,
    options: { env, cwd: files.folder },
    watched: () => new Set(files.read('watch.log').trim().split('\n')),
  };
}

test('the watch sees a connection', () => {
  const { options, watched } = watchedPlace();
  const script = `const server = net.createServer().listen(0, '127.0.0.1', () => net.connect(server.address().port, '127.0.0.1', process.exit));`;
  spawnSync(process.execPath, ['-e', script], options);
  expect(watched()).toContain('reaches out by connect');
});

test('the commands keep true values out of messages, logs and public files, and reach out to nothing', () => {
  const { folder, at, options, textIn, watched, read } = watchedPlace();
  const runs = [
    ...['csv', 'xlsx', 'html'].map((form) => [0, 'protect', 'data.csv', ...TABLE, '--out', `public/out.${form}`]),
    [0, 'protect', 'data.csv', ...TABLE, '--method', 'interval', '--out', 'public/ranges.html'],
    [0, 'protect', 'data.csv', ...TABLE, '--method', 'cta', '--out', 'public/moved.xlsx'],
    [0, 'tabulate', 'data.csv', ...TABLE, '--out', 'true.csv'],
    [0, 'audit', 'data.csv', 'public/out.csv', ...TABLE],
    [0, 'microaggregate', 'data.csv', '--columns', 'sales', '--identifiers', 'firm', '--out', 'public/means.csv'],
    [0, 'batch', 'job.arb', 'batch.log'],
    ...['text.csv', 'ragged.csv', 'headless.csv'].map((name) => [
      2,
      'protect',
      name,
      ...TABLE,
      '--out',
      'public/no.csv',
    ]),
    [2, 'protect', 'bad.jj', '--out', 'public/no.csv'],
  ];
  for (const [expected, ...args] of runs) {
    const { status, stderr } = cellward(args, options);
    expect({ args, status, stderr }).toEqual({ args, status: expected, stderr: expect.not.stringMatching(MARKERS) });
  }
  expect(read('true.csv')).toMatch(MARKERS);
  expect(read('batch.log')).not.toMatch(MARKERS);
  // τ-Argus puts its internal report beside the table, and so do we. The log calls it confidential.
  rmSync(at('public/batch.html'));
  for (const secret of [MARKERS, /P\(15/, folder, 'data.csv', `>${hostname()}<`])
    expect(textIn('public')).not.toMatch(secret);
  expect(textIn('temporary')).toBe('');
  expect(readdirSync(at('home'), { recursive: true }).filter((name) => statSync(at(`home/${name}`)).isFile())).toEqual([
    expect.stringMatching(/secret$/),
  ]);
  expect([...watched()].filter((line) => line.startsWith('reaches'))).toEqual([]);
});

test('so does the application, which leaves no copy of the data once the project has been saved', async () => {
  const { at, options, textIn, watched } = watchedPlace();
  const host = spawn(process.execPath, [BIN, 'serve', '--no-open'], options);
  onTestFinished(() => void host.kill());
  let said = '';
  host.stderr.on('data', (text) => {
    said += text;
  });
  const address = String(await once(host.stdout, 'data')).trim();
  const socket = new WebSocket(address.replace('http', 'ws').replace('/?', '/core?'));
  await once(socket, 'open');
  async function call(operation, input) {
    socket.send(JSON.stringify({ id: operation, operation, input }));
    for await (const [{ data }] of on(socket, 'message')) {
      const { id, result, error } = JSON.parse(data);
      if (id === operation) return error ? Promise.reject(new Error(error)) : result;
    }
  }
  const table = await tableFrom(call, at('data.csv'));
  await call('protect', { table });
  for (const form of ['csv', 'xlsx', 'html']) await call('release', { table, form, path: at(`public/out.${form}`) });
  expect(textIn('home')).toMatch(MARKERS);
  await call('saveProjectAs', { path: at('p.cellward') });
  host.kill();
  await once(host, 'close');
  expect(said + textIn('public') + textIn('temporary') + textIn('home')).not.toMatch(MARKERS);
  expect(watched()).toEqual(new Set(['process', 'thread']));
});
