// The project file.

import type { Section } from '../wording.ts';

const FAULTS = {
  'in-use': 'is open in another window or program. Close it there first',
  'not-a-project': 'is not a Cellward project. To bring in data, import the file instead',
  damaged: 'is damaged. Open a backup copy of it',
  'disk-full': 'cannot be saved, because the disk is full. Free some space; the last change was not made',
  'read-only': 'is read-only, and every edit must be saved. Copy it to a folder where you may write',
  'cannot-open': 'cannot be opened. Check that it exists and that you may write to it and its folder',
  'disk-failed': 'could not be read or saved. Check the disk; the last change was not made',
};

/** Why a project file cannot be used. */
export type ProjectFault = keyof typeof FAULTS;

export const project = {
  /** Without a path, it is the open project. */
  'project-file.unusable': ({ path, cause }: { path: string | undefined; cause: ProjectFault }) =>
    `${path ?? 'The project'} ${FAULTS[cause]}.`,
  'project-file.exists': ({ path }: { path: string }) => `${path} already exists. Choose another name.`,
  'project-file.not-found': ({ path }: { path: string }) => `${path} was not found. It may have been moved or renamed.`,
  'project-file.newer-format': ({ path, format, newestKnown }: { path: string; format: number; newestKnown: number }) =>
    `${path} was saved by a newer Cellward (format ${format}; this one reads up to ${newestKnown}). Update Cellward. The file was not changed.`,
  'project-file.entry-gone': 'That is no longer in the project.',
} satisfies Section;
