// The Linux archive, unpacked: what is in it, and its command line.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { PROJECT_ENDING } from '../../core/project/project.ts';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';
import { asUser, giveToUser } from './support.js';

const require = createRequire(import.meta.url);
const config = require('../../build/electron-builder.json');
const { installed } = inject('desktop') ?? {};

test("the configuration passes electron-builder's check, claims project files, and unpacks each portable launch apart", async () => {
  const { validateConfiguration } = require('app-builder-lib/out/util/config/config.js');
  const validate = (candidate) => validateConfiguration(candidate, { isEnabled: false, add() {} });
  await validate(config);
  await expect(validate({ ...config, electronFuses: { runAsNod: false } })).rejects.toThrow();
  expect(config.fileAssociations.map(({ ext }) => `.${ext}`)).toEqual([PROJECT_ENDING]);
  expect(readFileSync(join(ROOT, config.icon)).readUInt32BE(16)).toBe(1024);
  // With a name or with false, every launch shares one folder, and empties it first.
  expect(config.portable.unpackDirName).toBe(true);
});

describe.runIf(installed)('the installed application', () => {
  const bin = join(installed ?? '', 'bin/cellward');

  /** No display, no Node on the PATH, and no home. */
  function office(files) {
    const place = scratch({ secret: 'a secret of thirty-two bytes, ok', ...files });
    giveToUser(place.folder);
    const options = { cwd: place.folder, env: { PATH: '/nowhere', HOME: '/nowhere' }, encoding: 'utf8', ...asUser };
    return { ...place, options, run: (args, program = bin) => spawnSync(program, args, options) };
  }

  test('has its fuses set, its licences, and no copy of Node', async () => {
    const { getCurrentFuseWire, FuseV1Options } = require('@electron/fuses');
    const fuses = await getCurrentFuseWire(join(installed, 'cellward'));
    const isOn = (name) => fuses[FuseV1Options[name]] === '1'.charCodeAt(0);
    expect(
      ['RunAsNode', 'EnableNodeOptionsEnvironmentVariable', 'EnableNodeCliInspectArguments', 'OnlyLoadAppFromAsar'].map(
        isOn,
      ),
    ).toEqual([false, false, false, true]);
    expect(existsSync(join(installed, 'resources/app.asar.unpacked/node_modules/node'))).toBe(false);
    expect(readFileSync(join(installed, 'resources/NOTICES.md'), 'utf8')).toMatch(/## highs .*## react /s);
  });

  test("has the command line, with Node's bytes, messages and exit codes", () => {
    const { run, read, folder } = office();
    expect(run(['sample']).status).toBe(0);
    const protect = ['protect', 'sample/job.json', '--secret', 'secret', '--out'];
    expect(run([...protect, 'é τ.xlsx'])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringMatching(/^Proved safe/),
    });
    run([...protect, 'ours.csv']);
    cellward([...protect, 'node.csv'], { cwd: folder });
    expect(read('ours.csv')).toBe(read('node.csv'));
    const audit = ['audit', 'sample/job.json', 'é τ.xlsx'];
    expect(run(audit)).toMatchObject({ status: 0, stdout: cellward(audit, { cwd: folder }).stdout });
    expect(run([...audit, '--rule', 'P(90)']).status).toBe(1);
    expect(run(['protect', 'absent.csv', '--by', 'a', '--out', 'o.csv']).status).toBe(2);
  });

  test("takes none of the user's flags for Electron's, and works through a link", () => {
    const { run, at } = office();
    symlinkSync(bin, at('link'));
    expect(run(['--version'], at('link'))).toMatchObject({
      status: 0,
      stdout: `${require('../../package.json').version}\n`,
    });
    expect(run(['--remote-debugging-port=0'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('unknown option'),
    });
    expect(run(['serve'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Start Cellward itself') });
  });

  test('stands in for τ-Argus, as a wrapper calls it', () => {
    const { run, read } = office({
      'd.asc': 'p,900\nq,41\nq,43\nq,47\nr,72\nr,73\nr,79\n',
      'd.rda': '<SEPARATOR> ","\na 1\n <RECODEABLE>\nv 3\n <NUMERIC>\n',
      'j.arb':
        '<OPENMICRODATA> "d.asc"\n<OPENMETADATA> "d.rda"\n<SPECIFYTABLE> "a"|"v"||\n<SAFETYRULE> P(15,1)\n<READMICRODATA>\n<SUPPRESS> MOD(1)\n<WRITETABLE> (1,3,,"o.csv")',
    });
    expect(run(['j.arb', 'log.txt']).status).toBe(0);
    expect([read('log.txt'), read('o.csv')]).toEqual([
      expect.stringContaining('proved safe'),
      expect.stringContaining('1255'),
    ]);
  });

  test('ends on Ctrl+C, and writes nothing', async () => {
    const { run, options, at } = office();
    run(['sample']);
    const words = 'protect sample/job.json --by industry,region,size --effort thorough --out o.csv'.split(' ');
    const child = spawn(bin, words, options);
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect([await once(child, 'exit'), existsSync(at('o.csv'))]).toEqual([[null, 'SIGINT'], false]);
  });
});
