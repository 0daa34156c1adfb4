// `npm start`: the Electron window where it can run, and otherwise the same application in a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

const DOWNLOAD_MILLISECONDS = 180_000;
/** An Electron that fails sooner than this never showed its window. */
const STARTUP_MILLISECONDS = 10_000;
const args = process.argv.slice(2);

async function run(program, ...programArgs) {
  const child = spawn(program, programArgs, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => child.kill(signal));
  const [code] = await once(child, 'exit').catch(() => [1]);
  return child.killed ? 0 : (code ?? 1);
}

/** Returns only if Electron cannot run, with the reason. */
async function tryElectron() {
  if (args.some((arg) => arg.startsWith('--'))) return 'Options for "serve" were given';
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display';
  if (!existsSync('node_modules/electron')) return 'This package has no Electron';
  const isInstalled = () => process.env.ELECTRON_OVERRIDE_DIST_PATH || existsSync('node_modules/electron/path.txt');
  if (!isInstalled()) {
    console.error('Downloading Electron…');
    spawnSync(process.execPath, ['node_modules/electron/install.js'], {
      stdio: 'ignore',
      timeout: DOWNLOAD_MILLISECONDS,
    });
  }
  if (!isInstalled()) return 'Electron could not be downloaded';
  const started = Date.now();
  const code = await run(createRequire(import.meta.url)('electron'), '.', ...args);
  if (code === 0 || Date.now() - started > STARTUP_MILLISECONDS) process.exit(code);
  return 'Electron could not start';
}

console.error(`${await tryElectron()}, so Cellward runs in your browser. It still works on this machine alone.`);
process.exit(await run(process.execPath, 'cli/cellward.js', 'serve', ...args));
