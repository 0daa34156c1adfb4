// Prepares, once for all the desktop tests, the application as it runs from the checkout and as an office installs it.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasReference, ROOT, reference } from '../support/reference.js';

/** Electron's own download if it is there, and otherwise a copy that is for tests only. */
export function electronFolder() {
  const downloaded = join(ROOT, 'node_modules/electron/dist');
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (existsSync(join(downloaded, 'electron'))) return downloaded;
  return hasReference
    ? execFileSync('bash', [reference('tools/electron-runtime.sh')], { encoding: 'utf8' }).trim()
    : undefined;
}

/** The built checkout, where an ordinary user can read it: the clone itself may be readable only by root. */
export function copyOfCheckout(into) {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const needed = Object.keys(packages).filter((path) => path && !packages[path].dev && !packages[path].optional);
  for (const path of ['package.json', 'dist', 'assets', ...needed])
    cpSync(join(ROOT, path), join(into, path), { recursive: true });
  execFileSync('chmod', ['-R', 'a+rX', into]);
  return into;
}

/** Builds the Linux archive with the fuses set, and unpacks it somewhere else. */
function unpackedArchive(runtime, top) {
  const config = JSON.parse(readFileSync(join(ROOT, 'build/electron-builder.json'), 'utf8'));
  const electronVersion = readFileSync(join(runtime, 'version'), 'utf8').trim().replace(/^v/, '');
  const directories = { ...config.directories, output: join(top, 'release') };
  writeFileSync(
    join(top, 'builder.json'),
    JSON.stringify({ ...config, directories, electronDist: runtime, electronVersion, compression: 'store' }),
  );
  // Left to itself, electron-builder downloads its own 7-Zip.
  const env = {
    ...process.env,
    ELECTRON_BUILDER_7ZIP_PATH: execFileSync('sh', ['-c', 'command -v 7za'], { encoding: 'utf8' }).trim(),
  };
  const builder = [join(ROOT, 'node_modules/electron-builder/cli.js'), '--config', join(top, 'builder.json')];
  execFileSync(process.execPath, [...builder, '--linux', 'tar.gz', '--publish', 'never'], {
    cwd: ROOT,
    env,
    stdio: ['ignore', 2, 2],
  });
  const archive = readdirSync(directories.output).find((name) => name.endsWith('.tar.gz'));
  const folder = join(top, 'Programs é', 'Cellward');
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-xzf', join(directories.output, archive), '--strip-components=1', '-C', folder]);
  rmSync(directories.output, { recursive: true });
  // An administrator does the same where the kernel does not let ordinary users create the sandbox's namespaces.
  if (process.getuid() === 0) chmodSync(join(folder, 'chrome-sandbox'), 0o4755);
  return folder;
}

export function setup({ provide }) {
  const runtime = process.platform === 'linux' && electronFolder();
  if (!runtime) return undefined;
  const top = mkdtempSync(join(tmpdir(), 'cellward-desktop-'));
  chmodSync(top, 0o755);
  const installed = unpackedArchive(runtime, top);
  provide('desktop', {
    installed,
    commands: {
      checkout: [join(runtime, 'electron'), copyOfCheckout(join(top, 'checkout'))],
      archive: [join(installed, 'cellward')],
    },
  });
  return () => rmSync(top, { recursive: true });
}
