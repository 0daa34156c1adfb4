// The real application on a display of its own, as an ordinary user, with the sandbox on. The page is driven through
// Chromium's debugging port, and the menus and native dialogs by real key presses.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { driving } from '../support/app.js';

const NOBODY = 65534;
/** Chromium's sandbox refuses root. */
export const asUser = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

export function giveToUser(folder) {
  if (asUser.uid) execFileSync('chown', ['-R', `${NOBODY}:${NOBODY}`, folder]);
}

export async function startDisplay() {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp', '-ac'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { name: `:${String(number).trim()}`, stop: () => server.kill() };
}

export async function until(find, what, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await setTimeout(100)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** The processes that descend from one, with their command lines. */
export function descendantsOf(root) {
  const all = readdirSync('/proc').flatMap((pid) => {
    try {
      const parent = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
      return [{ pid: Number(pid), parent: Number(parent), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8') }];
    } catch {
      return [];
    }
  });
  const below = (pid) => all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(root);
}

/** With `trace`, every process's calls that could reach the network are written to that file. */
export async function launch(command, { folder, display, args = [], trace }) {
  giveToUser(folder);
  const env = {
    PATH: '/usr/bin:/bin',
    HOME: folder,
    CELLWARD_HOME: `${folder}/profile`,
    DISPLAY: display,
    LC_ALL: 'C.UTF-8',
  };
  const words = [...command, '--disable-gpu', '--remote-debugging-port=0', ...args];
  const tracing = [
    'strace',
    '-f',
    '-qq',
    '-e',
    'trace=connect,sendto,sendmsg,sendmmsg',
    '-o',
    trace,
    ...(asUser.uid ? ['-u', 'nobody'] : []),
  ];
  const [program, ...rest] = trace ? [...tracing, ...words] : words;
  const child = spawn(program, rest, { env, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'], ...(!trace && asUser) });
  const exited = once(child, 'exit');
  const said = [];
  createInterface(child.stderr).on('line', (line) => said.push(line));
  const address = await until(() => {
    if (child.exitCode !== null || child.signalCode) throw new Error(said.join('\n'));
    return /ws:\/\/\S+/.exec(said.join('\n'))?.[0];
  }, 'the debugging port');
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  const page = await until(() => context.pages().find((one) => one.url().startsWith('cellward:')), 'the page');
  page.setDefaultTimeout(60_000);
  await page.locator('.top').waitFor();

  const xdotool = (...words) => spawnSync('xdotool', words, { env, encoding: 'utf8' }).stdout.trim();
  const windowNamed = (title) => xdotool('search', '--onlyvisible', '--name', title).split('\n')[0];
  // There is no window manager to give a window the keyboard.
  const focus = async (title) =>
    xdotool('windowfocus', '--sync', await until(() => windowNamed(title), `the window "${title}"`));
  async function press(...keys) {
    await focus('Cellward$');
    for (const key of keys) {
      await setTimeout(300);
      xdotool('key', key);
    }
  }
  return {
    ...driving(page),
    exited,
    press,
    pid: child.pid,
    corePid: () => descendantsOf(child.pid).find(({ command }) => command.includes('node.mojom.NodeService'))?.pid,
    /** Types into the native dialog with this title. Without `text`, it takes what the dialog suggests. */
    async answer(title, text) {
      await focus(title);
      await setTimeout(700);
      if (text) xdotool('key', text.startsWith('open ') ? 'ctrl+l' : 'ctrl+a');
      if (text) xdotool('type', '--delay', '15', text.replace(/^open /, ''));
      await until(async () => {
        await setTimeout(700);
        // GTK's button for going on is in the bottom right corner.
        const dialog = windowNamed(title);
        const [, width, height] = (dialog && /(\d+)x(\d+)/.exec(xdotool('getwindowgeometry', dialog))) || [];
        if (width) xdotool('mousemove', '--window', dialog, String(width - 45), String(height - 22), 'click', '1');
        await setTimeout(700);
        return !windowNamed(title);
      }, `the dialog "${title}" to close`);
    },
    call: (operation, input = {}) =>
      page.evaluate(
        (request) =>
          new Promise((resolve, reject) => {
            window.cellward.onMessage(
              ({ id, result, error }) => id === request.id && (error ? reject(new Error(error)) : resolve(result)),
            );
            window.cellward.send(request);
          }),
        { id: crypto.randomUUID(), operation, input },
      ),
    again: (...more) =>
      once(
        spawn(command[0], [...command.slice(1), '--disable-gpu', ...more], {
          env,
          cwd: folder,
          stdio: 'ignore',
          ...asUser,
        }),
        'exit',
      ),
    async kill() {
      for (const { pid } of [...descendantsOf(child.pid), child]) spawnSync('kill', ['-KILL', String(pid)]);
      await exited;
    },
  };
}
