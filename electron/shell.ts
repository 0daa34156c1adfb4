// The Electron shell: one window, native menus and dialogs, and the core in a utility process.
import { resolve } from 'node:path';
import { app, type BrowserWindow, dialog, ipcMain, nativeTheme, session, utilityProcess } from 'electron';
import type { CoreMessage } from '../core/service/app/host/protocol.ts';
import { type LaunchCore, Supervisor } from '../core/service/app/host/supervisor.ts';
import { type MenuActions, setMenu } from './menu.ts';
import { lockSession, PAGE, prepareOffline } from './offline.ts';
import { unpacked } from './unpacked.ts';
import { chooseDataFiles, choosePath, openWindow } from './window.ts';

/** The id of the requests that the shell makes itself. The window's ids are random. */
const SHELL_REQUEST = 'shell';

let window: BrowserWindow | undefined;
let supervisor: Supervisor | undefined;
let firstProject = projectIn(process.argv, process.cwd());
let shownRecent: string | undefined;

function projectIn(args: readonly string[], folder: string): string | undefined {
  const path = args.findLast((arg) => /\.cellward$/i.test(arg));
  return path && resolve(folder, path);
}

const launchCore: LaunchCore = (project, { onMessage, onExit }) => {
  const child = utilityProcess.fork(unpacked('core-process.js'), project ? [project] : [], {
    serviceName: 'Cellward core',
  });
  child.on('message', onMessage).on('exit', onExit);
  return { post: (request) => child.postMessage(request), kill: () => child.kill() };
};

const actions: MenuActions = {
  // The page may open its file picker only after a user's gesture, so an empty script is first run as one.
  command: (command) =>
    void window?.webContents.executeJavaScript('0', true).then(() => window?.webContents.send('command', command)),
  openProject(path) {
    if (supervisor) supervisor.post({ id: SHELL_REQUEST, operation: 'openProject', input: { path } });
    else firstProject = path;
  },
  forgetProject: (path) => supervisor?.post({ id: SHELL_REQUEST, operation: 'forgetProject', input: { path } }),
};

function deliver(message: CoreMessage): void {
  if ('id' in message && message.id === SHELL_REQUEST) {
    if (message.error) dialog.showErrorBox('The project did not open', message.error);
    return;
  }
  if ('event' in message && message.event === 'state') {
    const { theme, recent } = message.state;
    nativeTheme.themeSource = theme;
    if (shownRecent !== JSON.stringify(recent)) setMenu(recent, actions);
    shownRecent = JSON.stringify(recent);
  }
  window?.webContents.send('message', message);
}

function start(): void {
  const isOurPage = ({ senderFrame }: Electron.IpcMainEvent | Electron.IpcMainInvokeEvent) => senderFrame?.url === PAGE;
  lockSession(session.defaultSession);
  setMenu([], actions);
  supervisor = new Supervisor(launchCore, deliver, firstProject);
  ipcMain.on(
    'request',
    (event, { id, operation, input }) => isOurPage(event) && supervisor?.post({ id, operation, input }),
  );
  ipcMain.handle('choose-data-files', (event, folder) =>
    isOurPage(event) && window ? chooseDataFiles(window, folder) : [],
  );
  ipcMain.handle('choose-path', (event, request) =>
    isOurPage(event) && window ? choosePath(window, request) : undefined,
  );
  window = openWindow();
  window.on('closed', () => {
    window = undefined;
    app.quit();
  });
}

if (app.requestSingleInstanceLock()) {
  prepareOffline();
  // A double-clicked project arrives as an argument on Windows and Linux, and as an event on macOS.
  app.on('second-instance', (_, args, folder) => {
    const path = projectIn(args, folder);
    if (path) actions.openProject(path);
    if (window?.isMinimized()) window.restore();
    window?.focus();
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    actions.openProject(path);
  });
  app.on('will-quit', (event) => {
    if (!supervisor) return;
    event.preventDefault();
    void supervisor.stop().then(() => app.exit());
  });
  // Not awaited: Electron becomes ready only once this module has finished loading.
  void app.whenReady().then(start);
} else app.quit();
