import { existsSync, rmSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../data/errors.ts';
import { fileError } from '../../../formats/files.ts';
import { PROJECT_ENDING, Project } from '../../../project/project.ts';
import { themeSchema } from '../host/preferences.ts';
import { change, query } from './operation.ts';

const path = z.string().min(1);

export const projectOperations = {
  state: query({}, (workspace) => workspace.state()),

  newProject: change({}, (workspace) => workspace.startDraft('Untitled')),

  openProject: change({ path }, (workspace, input) => {
    if (!workspace.hasProject || workspace.open.project.path !== resolve(input.path))
      workspace.adopt(Project.open(input.path));
  }),

  saveProjectAs: change({ path }, (workspace, input) => {
    const { project } = workspace.open;
    const target = resolve(input.path.endsWith(PROJECT_ENDING) ? input.path : input.path + PROJECT_ENDING);
    if (target === project.path) return;
    // The dialog asked about replacing the name as typed, not this one.
    if (target !== resolve(input.path) && existsSync(target))
      throw new InputError(`${target} already exists. Choose it by its full name to replace it.`);
    if (workspace.run) throw new InputError('A run is under way. Wait for it, or stop it, and then save.');
    try {
      project.copyTo(target);
    } catch (error) {
      throw fileError(error, 'write', target);
    }
    workspace.adopt(Project.open(target));
    // A draft has found its home: no copy of the data stays behind where the user would not look.
    if (workspace.isDraft(project.path)) rmSync(project.path);
  }),

  closeProject: change({}, (workspace) => workspace.close()),
  undo: change({}, (workspace) => workspace.open.project.history.undo()),
  redo: change({}, (workspace) => workspace.open.project.history.redo()),

  setTheme: change({ theme: themeSchema }, ({ preferences }, { theme }) =>
    preferences.save({ ...preferences.value, theme }),
  ),

  /** For the browser host, which has no native dialog that gives a path. */
  listFolder: query({ path: path.optional() }, async (_, input) => {
    const folder = resolve(input.path ?? homedir());
    try {
      const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
      return {
        path: folder,
        parent: dirname(folder),
        entries: entries.map((entry) => ({
          name: entry.name,
          path: join(folder, entry.name),
          isFolder: existsSync(join(folder, entry.name) + sep) && !entry.isFile(),
        })),
      };
    } catch (error) {
      throw fileError(error, 'read', folder);
    }
  }),

  resolvePath: query({ folder: path.optional(), name: path }, (_, { folder = homedir(), name }) => {
    const full = resolve(folder, name);
    return { path: full, folder: dirname(full), exists: existsSync(full) };
  }),
};
