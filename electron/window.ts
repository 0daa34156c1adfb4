import { homedir } from 'node:os';
import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { z } from 'zod';
import type { PathRequest } from '../core/service/app/host/protocol.ts';
import { PreferenceFile } from '../core/service/app/workspace/preferences.ts';
import { PAGE } from './offline.ts';

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  maximized: z.boolean().default(false),
});

/** Whether a window with these bounds could be seen. It could not if, say, its screen has been unplugged. */
function isInView(bounds: Electron.Rectangle): boolean {
  const area = screen.getDisplayMatching(bounds).workArea;
  return (
    bounds.x + bounds.width > area.x + 100 &&
    bounds.x < area.x + area.width - 100 &&
    bounds.y >= area.y - 20 &&
    bounds.y < area.y + area.height - 100
  );
}

export function openWindow(): BrowserWindow {
  const placement = new PreferenceFile('window.json', placementSchema);
  const { bounds, maximized } = placement.value;
  const window = new BrowserWindow({
    ...(bounds && isInView(bounds) ? bounds : { width: 1280, height: 800 }),
    minWidth: 1000,
    minHeight: 620,
    title: 'Cellward',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15181d' : '#ffffff',
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => placement.save({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  // Reloading after a crash loses nothing, because every edit is already in the project.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  void window.loadURL(PAGE);
  return window;
}

export async function choosePath(
  window: BrowserWindow,
  { kind, title, ending, suggestedName = '', folder = homedir() }: PathRequest,
): Promise<string | undefined> {
  const filters = [{ name: `${ending} files`, extensions: [ending] }];
  if (kind === 'open')
    return (await dialog.showOpenDialog(window, { title, filters, defaultPath: folder, properties: ['openFile'] }))
      .filePaths[0];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
    filters,
    defaultPath: join(folder, suggestedName),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? undefined : filePath;
}

export async function chooseDataFiles(window: BrowserWindow, folder = homedir()): Promise<string[]> {
  const properties = ['openFile' as const, 'multiSelections' as const];
  return (await dialog.showOpenDialog(window, { title: 'Import data', defaultPath: folder, properties })).filePaths;
}
