// The sandboxed window's one bridge. A sandbox loads only CommonJS, and no module but `electron`.
import type { Bridge } from '../core/service/app/host/protocol.ts' with { 'resolution-mode': 'import' };

const { contextBridge, ipcRenderer, webUtils }: typeof Electron.Renderer = require('electron');

const bridge: Required<Bridge> = {
  send: (request) => ipcRenderer.send('request', request),
  onMessage: (listener) => void ipcRenderer.on('message', (_, message) => listener(message)),
  choosePath: (request) => ipcRenderer.invoke('choose-path', request),
  chooseDataFiles: (folder) => ipcRenderer.invoke('choose-data-files', folder),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  onCommand: (listener) => void ipcRenderer.on('command', (_, command) => listener(command)),
};

contextBridge.exposeInMainWorld('cellward', bridge);
