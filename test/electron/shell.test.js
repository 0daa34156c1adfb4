// The built shell and preload script against a stand-in. Electron itself is not launched.
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, expect, test, vi } from 'vitest';
import { Project } from '../../core/project/project.ts';
import * as electron from './stand-in.js';

const folder = mkdtempSync(join(tmpdir(), 'cellward-'));
const [first, second] = ['first', 'A & B'].map((name) => join(folder, `${name}.cellward`));
for (const path of [first, second]) Project.create(path).close();
process.env.CELLWARD_HOME = folder;
vi.stubGlobal('electronStandIn', electron);
const source = `export const { ${Object.keys(electron)} } = globalThis.electronStandIn;`;
registerHooks({
  resolve: (name, context, next) =>
    name === 'electron' ? { url: `data:text/javascript,${source}`, shortCircuit: true } : next(name, context),
});

const { app, children, dialog, ipcMain, Menu, windows } = electron;
const { defaultSession } = electron.session;
await import('../../dist/electron/main.js');
const beforeReady = {
  windows: windows.length,
  schemes: electron.protocol.registerSchemesAsPrivileged.mock.calls.length,
  sandbox: app.enableSandbox.mock.calls.length,
};
app.emit('open-file', { preventDefault() {} }, first);
app.emit('session-created', defaultSession);
electron.ready.resolve();
await electron.ready.promise;

// Read now: the record of calls is cleared before each test.
const [window] = windows;
const firstArgument = (spy, place = 0) => spy.mock.calls[0][place];
const PAGE = firstArgument(window.loadURL);
const wired = {
  serve: firstArgument(defaultSession.protocol.handle, 1),
  filter: firstArgument(defaultSession.webRequest.onBeforeRequest),
  permits: firstArgument(defaultSession.setPermissionCheckHandler),
  opener: firstArgument(window.webContents.setWindowOpenHandler),
  spelling: [
    firstArgument(defaultSession.setSpellCheckerEnabled),
    firstArgument(defaultSession.setSpellCheckerLanguages),
  ],
  invoke: Object.fromEntries(ipcMain.handle.mock.calls),
};
let menu = firstArgument(Menu.setApplicationMenu);
Menu.setApplicationMenu = (template) => {
  menu = template;
};

const fromPage = { senderFrame: { url: PAGE } };
const ipcRenderer = Object.assign(new EventEmitter(), {
  send: (channel, message) => ipcMain.emit(channel, fromPage, message),
  invoke: (channel, message) => wired.invoke[channel](fromPage, message),
});
window.webContents.on('sent', (channel, message) => ipcRenderer.emit(channel, {}, message));
const exposed = {};
const modules = {
  electron: {
    ipcRenderer,
    contextBridge: { exposeInMainWorld: (name, api) => Object.assign(exposed, { [name]: api }) },
  },
};
runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), {
  require: (name) => modules[name],
  exports: {},
});

const bridge = exposed.cellward;
const messages = new EventEmitter();
bridge.onMessage((message) => messages.emit(message.id ?? message.event, message));
async function call(operation, input = {}) {
  const id = crypto.randomUUID();
  bridge.send({ id, operation, input });
  const [{ result, error }] = await once(messages, id);
  if (error) throw new Error(error);
  return result;
}
const projectPath = () => expect.poll(async () => (await call('state')).project?.path);
const menuItem = (top, label) => menu.find((item) => item.label === top).submenu.find((item) => item.label === label);

afterAll(async () => {
  app.emit('will-quit');
  await once(children.at(-1), 'exit');
  rmSync(folder, { recursive: true });
});

test('the window is sandboxed and isolated, and gets one small bridge', () => {
  expect(beforeReady).toEqual({ windows: 0, schemes: 1, sandbox: 1 });
  expect(window.options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
    spellcheck: false,
  });
  expect(Object.keys(bridge)).toEqual(['send', 'onMessage', 'choosePath', 'pathOf', 'onCommand']);
  expect(wired.spelling).toEqual([false, []]);
});

test('it serves its own page under a strict policy, and nothing else', async () => {
  const page = wired.serve({ url: PAGE });
  expect(page.headers.get('content-security-policy')).toMatch(/default-src 'none'.*connect-src 'none'/);
  const script = /src="([^"]+)"/.exec(await page.text())[1];
  expect(wired.serve({ url: new URL(script, PAGE).href }).headers.get('content-type')).toContain('javascript');
  expect(wired.serve({ url: `${PAGE}..%2f..%2fpackage.json` }).status).toBe(404);
});

test('every other request, navigation, window and permission is refused', () => {
  const answer = vi.fn();
  for (const url of [PAGE, 'https://elsewhere.example/', 'ws://127.0.0.1/', 'file:///data.csv'])
    wired.filter({ url }, answer);
  expect(answer.mock.calls.map(([{ cancel }]) => cancel)).toEqual([false, true, true, true]);
  const preventDefault = vi.fn();
  window.webContents.emit('will-navigate', { preventDefault });
  expect([preventDefault.mock.calls.length, wired.opener()]).toEqual([1, { action: 'deny' }]);
  expect(
    ['media', 'clipboard-read', 'clipboard-sanitized-write'].map((permission) => wired.permits(null, permission)),
  ).toEqual([false, false, true]);
});

test('a project double-clicked at launch opens, and a message from another page is ignored', async () => {
  ipcMain.emit(
    'request',
    { senderFrame: { url: 'https://elsewhere.example/' } },
    { id: 'x', operation: 'closeProject', input: {} },
  );
  await call('setTheme', { theme: 'dark' });
  await projectPath().toBe(first);
  expect(electron.nativeTheme.themeSource).toBe('dark');
});

test('a table is protected and released through the bridge, and outlives the core', async () => {
  const { table } = await call('importFiles', {
    files: [{ path: join(import.meta.dirname, '../../assets/sample/job.json') }],
  });
  await call('protect', { table });
  children.at(-1).kill('SIGKILL');
  expect(await once(messages, 'ended')).toEqual([{ event: 'ended', restarting: true }]);

  dialog.showSaveDialog
    .mockResolvedValueOnce({ canceled: true, filePath: '' })
    .mockResolvedValueOnce({ canceled: false, filePath: join(folder, 'out.csv') });
  const request = { kind: 'save', title: 'Export', ending: 'csv' };
  expect(await bridge.choosePath(request)).toBeUndefined();
  await call('release', { table, form: 'csv', path: await bridge.choosePath(request) });
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toContain('\n02,N1,x\n');
});

test('menus reach the page, and a second launch or the recent list opens a project', async () => {
  const commands = [];
  bridge.onCommand((command) => commands.push(command));
  menuItem('&Edit', 'Undo').click();
  await expect.poll(() => commands).toEqual(['undo']);

  app.emit('second-instance', {}, ['cellward', '--flag', 'A & B.cellward'], folder);
  await projectPath().toBe(second);
  const recent = menuItem('&File', 'Open recent').submenu;
  expect(recent.map(({ label }) => label)).toEqual(['A && B', 'first']);
  recent[1].click();
  await projectPath().toBe(first);
  app.emit('open-file', { preventDefault() {} }, join(folder, 'gone.cellward'));
  await expect.poll(() => dialog.showErrorBox.mock.lastCall?.[1]).toContain('was not found');
});

test("the window's place is remembered, unless it is off every screen", async () => {
  const { openWindow } = await import('../../dist/electron/window.js');
  const reopened = (bounds) => {
    Object.assign(window, { getNormalBounds: () => bounds, isMaximized: () => true });
    window.emit('close');
    return openWindow();
  };
  const bounds = { x: 40, y: 50, width: 1400, height: 900 };
  expect(reopened(bounds).options).toMatchObject(bounds);
  expect(windows.at(-1).maximize).toHaveBeenCalled();
  expect(reopened({ ...bounds, x: 5000 }).options.x).toBeUndefined();
});
