import { fork } from 'node:child_process';
import { on } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PROJECT_ENDING } from '../../core/project/project.ts';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';
import { PARENT_PORT } from './stand-in.js';

const require = createRequire(import.meta.url);
const config = require('../../build/electron-builder.json');

test("the packaging configuration passes electron-builder's own check, and claims project files", async () => {
  const { validateConfiguration } = require('app-builder-lib/out/util/config/config.js');
  const validate = (candidate) => validateConfiguration(candidate, { isEnabled: false, add() {} });
  await validate(config);
  await expect(validate({ ...config, electronFuses: { runAsNod: false } })).rejects.toThrow();
  expect(config.fileAssociations.map(({ ext }) => `.${ext}`)).toEqual([PROJECT_ENDING]);
  expect(readFileSync(join(ROOT, config.icon)).readUInt32BE(16)).toBe(1024);
});

test.runIf(process.platform === 'linux')('the core protects the sample from the folder that is staged', async () => {
  // An empty file stands in for Electron's binary, so there are no fuses to set.
  const { at, read } = scratch({ 'electron/electron': '', 'electron/resources/empty': '' });
  const { build, Platform } = require('electron-builder');
  const directories = { ...config.directories, output: at('out') };
  await build({
    projectDir: ROOT,
    targets: Platform.LINUX.createTarget('dir'),
    config: { ...config, directories, electronFuses: null, electronDist: at('electron') },
  });
  const staged = readdirSync(at('out')).find((name) => name.endsWith('unpacked'));
  const resources = (name) => at(`out/${staged}/resources/${name}`);
  expect(existsSync(resources('app.asar.unpacked/node_modules/node'))).toBe(false);
  expect(readFileSync(resources('NOTICES.md'), 'utf8')).toMatch(/## highs .*## react /s);
  expect(require('@electron/asar').listPackage(resources('app.asar'))).toEqual(
    expect.arrayContaining(['/dist/electron/main.js', '/dist/electron/preload.cjs', '/dist/renderer/index.html']),
  );

  const core = fork(resources('app.asar.unpacked/dist/electron/core-process.js'), {
    execArgv: ['--import', PARENT_PORT],
    env: { CELLWARD_HOME: at('profile') },
  });
  onTestFinished(() => void core.kill('SIGKILL'));
  async function call(operation, input) {
    core.send({ id: operation, operation, input });
    for await (const [reply] of on(core, 'message', { close: ['exit'] })) if (reply.id === operation) return reply;
  }
  const { table } = (await call('openSample', {})).result;
  expect(await call('protect', { table })).toEqual({ id: 'protect' });
  for (const form of ['csv', 'xlsx'])
    expect(await call('release', { table, form, path: at(`out.${form}`) })).toEqual({ id: 'release' });
  expect(read('out.csv')).toContain('\n02,N1,x\n');
});
