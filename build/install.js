// Installs whatever a fresh clone lacks. Plain JavaScript: it runs before our own Node is there.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CONDA_FOLDER, isSuitable, NEEDED, NEEDED_FOR_SOURCE } from '../cli/find-node.js';
import { findChromium } from './chromium.js';

const asked = (flag) => process.argv.includes(flag);
const succeeds = (command, ...args) =>
  spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }).status ===
  0;
// npm may itself have been started on the Node inside node_modules, which `npm ci` removes.
const npm = (...args) =>
  succeeds(
    [process.env.npm_node_execpath, process.execPath].find(existsSync) ?? 'node',
    process.env.npm_execpath,
    ...args,
  );

function fail(message) {
  console.error(message);
  process.exit(1);
}

function installCondaNode() {
  const args = ['create', '-q', '-y', '-p', CONDA_FOLDER, '--override-channels', '-c', 'conda-forge'];
  if (process.platform === 'win32' || !succeeds('micromamba', ...args, `nodejs=${NEEDED_FOR_SOURCE}`)) return false;
  // npm scripts find their programs there.
  rmSync('node_modules/.bin/node', { force: true });
  symlinkSync(join(CONDA_FOLDER, 'bin', 'node'), 'node_modules/.bin/node');
  return true;
}

/** The npm package `node` is a third party's copy, so it is the last resort. */
function installNode() {
  if (isSuitable(process.versions.node, asked('--tests') ? NEEDED_FOR_SOURCE : NEEDED) && existsSync(process.execPath))
    return true;
  return installCondaNode() || npm('rebuild', 'node', '--ignore-scripts=false');
}

function installPackages() {
  const stamp = 'node_modules/.installed-lock';
  const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  // After the user's own `npm ci` there is nothing to do, and this may be running on the Node inside node_modules.
  const isThere = existsSync(stamp)
    ? readFileSync(stamp, 'utf8') === lock
    : process.execPath.startsWith(resolve('node_modules'));
  if (!isThere) console.error('Installing packages…');
  // No script is needed: better-sqlite3 ships its binaries, and its script would ask for a compiler.
  if (!((isThere || npm('ci', '--ignore-scripts', '--include=dev', '--loglevel=error')) && installNode()))
    fail('The packages could not be installed. Check that npm can reach its registry, then run "npm ci".');
  writeFileSync(stamp, lock);
}

/** Only as root on Debian or its like, as on a new build machine. */
function installFromDebian(...packages) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  if (succeeds('apt-get', 'update', '-qq'))
    succeeds('apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...packages);
}

/** What the long tests need to run the desktop application and Windows' Node, by the program that shows it is there. */
function installDesktop() {
  const packages = { Xvfb: 'xvfb', xdotool: 'xdotool', strace: 'strace', '7za': 'p7zip-full', wine: 'wine' };
  const lacking = () =>
    Object.keys(packages).filter((program) => spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0);
  if (process.platform !== 'linux' || lacking().length === 0) return;
  const all = [...Object.values(packages), 'wine64', 'libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];
  installFromDebian(...all);
  if (lacking().length > 0)
    fail(`The long tests need ${lacking().join(', ')}. On Debian: sudo apt-get install ${all.join(' ')}`);
}

async function installChromium() {
  if (await findChromium()) return;
  console.error('Installing Chromium for the browser tests…');
  installFromDebian('chromium', 'fonts-liberation');
  if (!(await findChromium())) succeeds(process.execPath, 'node_modules/playwright-core/cli.js', 'install', 'chromium');
  if (await findChromium()) return;
  fail(`The browser tests need Chromium, and it could not be installed. Do one of these, then run "npm test" again:
  Debian or Ubuntu:  sudo apt-get install chromium
  anywhere:          npx playwright-core install chromium
  or set CELLWARD_CHROMIUM to the path of Chromium, Chrome or Edge.`);
}

// An installed package has no source, and is built already.
if (existsSync('tsconfig.json')) {
  installPackages();
  if (asked('--tests')) await installChromium();
  if (asked('--desktop')) installDesktop();
  if (asked('--build') && !npm('run', '--silent', 'build')) process.exit(1);
}
