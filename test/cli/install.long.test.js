// The package, packed and installed in an empty folder.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { NEEDED } from '../../cli/find-node.js';
import { ROOT } from '../support/reference.js';

describe.skipIf(process.platform === 'win32')('the installed package', () => {
  const top = mkdtempSync(join(tmpdir(), 'cellward-'));
  const folder = join(top, 'Program Files (x86)', 'é τ');
  const bin = join(folder, 'node_modules/.bin/cellward');
  const sample = join(folder, 'node_modules/cellward/assets/sample');
  const BARE = { PATH: dirname(process.execPath), CELLWARD_HOME: join(top, 'profile') };
  const AS_NODE_20 = [
    '--import',
    "data:text/javascript,Object.defineProperty(process.versions,'node',{value:'20.0.0'})",
  ];
  const run = (program, args, env = BARE) => spawnSync(program, args, { cwd: top, env, encoding: 'utf8' });

  beforeAll(() => {
    const npm = (cwd, ...args) =>
      execFileSync('npm', [...args, '--ignore-scripts', '--silent'], { cwd, encoding: 'utf8' });
    // From the tracked files alone, as in a fresh clone: packing must install and build by itself.
    for (const name of execFileSync('git', ['ls-files'], { cwd: ROOT, encoding: 'utf8' }).trim().split('\n'))
      cpSync(join(ROOT, name), join(top, 'source', name));
    execFileSync('npm', ['pack', '--silent', '--pack-destination', top], {
      cwd: join(top, 'source'),
      env: { ...process.env, npm_config_prefer_offline: 'true' },
    });
    const packed = join(
      top,
      readdirSync(top).find((name) => name.endsWith('.tgz')),
    );
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
    npm(folder, 'install', packed, '--prefer-offline', '--no-audit');
  });
  afterAll(() => rmSync(top, { recursive: true }));

  test('protects the sample, from another folder and with a bare environment', () => {
    expect(run(bin, ['protect', join(sample, 'job.json'), '--out', 'é τ.xlsx'])).toMatchObject({ status: 0 });
  });

  test("runs the README's commands as they stand", () => {
    const commands = readFileSync(join(ROOT, 'README.md'), 'utf8').match(/^cellward .*/gm);
    expect(commands.length).toBeGreaterThan(2);
    for (const line of commands)
      expect(run('/bin/sh', ['-c', line], { ...BARE, PATH: `${dirname(bin)}:${BARE.PATH}` }), line).toMatchObject({
        status: 0,
      });
  });

  test('starts with "npm start" in its own folder', async () => {
    const cwd = join(folder, 'node_modules/cellward');
    const host = spawn('npm', ['start', '--silent', '--', '--no-open'], {
      cwd,
      detached: true,
      env: { ...process.env, CELLWARD_HOME: BARE.CELLWARD_HOME },
    });
    onTestFinished(async () => process.kill(-host.pid) && void (await once(host, 'close')));
    const address = String(await once(host.stdout, 'data')).trim();
    expect(await (await fetch(address)).text()).toContain('<title>Cellward');
  });

  test('serves the window, with a new project', async () => {
    const host = spawn(bin, ['serve', join(folder, 'é.cellward'), '--no-open'], { env: BARE });
    onTestFinished(async () => host.kill() && void (await once(host, 'close')));
    const address = String(await once(host.stdout, 'data')).trim();
    expect(await (await fetch(address)).text()).toContain('<title>Cellward');
  });

  test('under an old Node, hands over to one on the PATH, or says what it needs', () => {
    const version = (env) => run(process.execPath, [...AS_NODE_20, bin, '--version'], env);
    expect(version(BARE)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+/) });
    expect(version({})).toMatchObject({ status: 2, stderr: expect.stringContaining(`needs Node ${NEEDED}`) });
  });

  test("is a typed library, in which the manual's example runs", () => {
    const example = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'))[1];
    writeFileSync(join(folder, 'example.ts'), `${example}\n// @ts-expect-error\nreport.misspelt;\n`);
    cpSync(join(sample, 'businesses.csv'), join(top, 'businesses.csv'));
    const options = '--noEmit --strict --skipLibCheck --module nodenext --target esnext --types node --typeRoots'.split(
      ' ',
    );
    const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, join(ROOT, 'node_modules/@types')];
    expect(run(process.execPath, [...tsc, join(folder, 'example.ts')])).toMatchObject({ status: 0, stdout: '' });
    expect(run(process.execPath, [join(folder, 'example.ts')])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^industry,region,value\n.*,x\n/s),
    });
  });
});
