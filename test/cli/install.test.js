// The package, packed and installed in an empty folder.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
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
    // From a copy without `prepare`, which would build dist/ again while other tests use it.
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    for (const name of new Set(manifest.files.map((pattern) => pattern.split('/')[0])))
      cpSync(join(ROOT, name), join(top, 'source', name), { recursive: true });
    writeFileSync(join(top, 'source/package.json'), JSON.stringify(manifest));
    const packed = join(top, 'source', npm(join(top, 'source'), 'pack').trim());
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
    npm(folder, 'install', packed, '--prefer-offline', '--no-audit');
  });
  afterAll(() => rmSync(top, { recursive: true }));

  test('protects the sample, from another folder and with a bare environment', () => {
    expect(run(bin, ['protect', join(sample, 'job.json'), '--out', 'é τ.xlsx'])).toMatchObject({ status: 0 });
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
    expect(version({})).toMatchObject({ status: 2, stderr: expect.stringContaining('needs Node 24') });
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
