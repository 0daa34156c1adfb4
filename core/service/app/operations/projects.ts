import { existsSync, rmSync, statSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { inputError } from '../../../data/errors.ts';
import { fileError } from '../../../formats/files.ts';
import { foldedPath } from '../../../formats/output.ts';
import { PROJECT_ENDING, Project } from '../../../project/project.ts';
import { packagePath, packageVersion } from '../../installation.ts';
import { isDraft } from '../workspace/drafts.ts';
import { themeSchema } from '../workspace/preferences.ts';
import { change, query, switching } from './operation.ts';

const path = z.string().min(1);

/** Whether two paths name one file, even if they differ in letter case or pass through links. */
function isSameFile(one: string, other: string): boolean {
  const [first, second] = [one, other].map((name) => existsSync(name) && statSync(name, { bigint: true }));
  if (!first || !second) return false;
  // Some network drives give their files no inode numbers.
  return first.ino ? first.dev === second.dev && first.ino === second.ino : foldedPath(one) === foldedPath(other);
}

export const projectOperations = {
  state: query({}, (workspace) => workspace.state()),

  about: query({}, async () => ({
    version: packageVersion(),
    runtime: process.versions.electron ? `Electron ${process.versions.electron}` : `Node ${process.versions.node}`,
    licences: await readFile(packagePath('dist', 'licences.txt'), 'utf8'),
  })),

  /** Takes a project off the recent list. Its file stays. */
  forgetProject: switching({ path }, (workspace, input) => workspace.forget(input.path)),

  newProject: switching({}, (workspace) => workspace.startDraft('Untitled')),

  openProject: switching({ path }, (workspace, input) => {
    if (!workspace.hasProject || !isSameFile(workspace.open.project.path, input.path))
      workspace.adopt(Project.open(input.path));
  }),

  saveProjectAs: switching({ path }, (workspace, input) => {
    const { project } = workspace.open;
    const target = resolve(input.path.endsWith(PROJECT_ENDING) ? input.path : input.path + PROJECT_ENDING);
    if (isSameFile(target, project.path)) return workspace.checkFile();
    // The dialog asked before replacing a file with the name as typed. It did not ask about that name with the ending added.
    if (target !== resolve(input.path) && existsSync(target))
      throw inputError('workspace.target-exists', { path: target });
    if (workspace.run) throw inputError('workspace.saving-during-run');
    try {
      project.copyTo(target);
    } catch (error) {
      throw fileError(error, 'write', target);
    }
    workspace.adopt(Project.open(target));
    // A saved draft is deleted, so that no copy of the data stays in a folder where the user would not look.
    if (!isDraft(project.path)) return;
    rmSync(project.path, { force: true });
    workspace.forget(project.path);
  }),

  closeProject: switching({}, (workspace) => workspace.close()),
  undo: change({}, (workspace) => workspace.open.project.history.undo()),
  redo: change({}, (workspace) => workspace.open.project.history.redo()),

  setTheme: switching({ theme: themeSchema }, ({ preferences }, { theme }) =>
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
