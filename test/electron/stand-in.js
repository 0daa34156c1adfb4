// Stands in for the `electron` module, recording what the shell asks of it. The utility process is a
// real child process that runs the built core entry, with `parentPort` supplied over its channel.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

const emitter = (members) => Object.assign(new EventEmitter(), members);
const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));
export const PARENT_PORT = `data:text/javascript,${encodeURIComponent(`process.parentPort = {
  on: (_, listener) => process.on('message', (data) => listener({ data })),
  postMessage: (message) => process.send(message),
};`)}`;

export const ready = Promise.withResolvers();
export const windows = [];
export const children = [];

export const app = emitter({
  ...spies('enableSandbox', 'quit'),
  commandLine: spies('appendSwitch'),
  requestSingleInstanceLock: () => true,
  whenReady: () => ready.promise,
});
export const protocol = spies('registerSchemesAsPrivileged');
export const session = {
  defaultSession: emitter({
    ...spies(
      'setSpellCheckerEnabled',
      'setSpellCheckerLanguages',
      'setPermissionRequestHandler',
      'setPermissionCheckHandler',
    ),
    protocol: spies('handle'),
    webRequest: spies('onBeforeRequest'),
  }),
};
export const ipcMain = emitter(spies('handle'));
export const dialog = spies('showErrorBox', 'showOpenDialog', 'showSaveDialog');
export const nativeTheme = { themeSource: 'system', shouldUseDarkColors: false };
export const screen = { getDisplayMatching: () => ({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }) };
export const Menu = { ...spies('setApplicationMenu'), buildFromTemplate: (template) => template };

export class BrowserWindow extends EventEmitter {
  constructor(options) {
    super();
    const webContents = emitter({
      ...spies('setWindowOpenHandler', 'setWebRTCIPHandlingPolicy', 'reload'),
      executeJavaScript: async () => 0,
    });
    webContents.send = (channel, message) => webContents.emit('sent', channel, message);
    Object.assign(
      this,
      { options, webContents },
      spies('loadURL', 'maximize', 'isMaximized', 'getNormalBounds', 'isMinimized', 'focus'),
    );
    windows.push(this);
    app.emit('web-contents-created', {}, webContents);
  }
}

export const utilityProcess = {
  fork(path, args) {
    const child = fork(path, args, { execArgv: ['--import', PARENT_PORT], serialization: 'advanced' });
    children.push(child);
    return Object.assign(child, { postMessage: child.send });
  },
};
