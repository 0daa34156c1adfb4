// What to do when an open project's file has been touched by another program, or was out of reach for a while.

import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { type FileWatch, knownOf } from '../../../project/file-watch.ts';
import { PROJECT_ENDING, Project } from '../../../project/project.ts';
import { quietly } from '../../../system/quietly.ts';
import { newDraft } from './drafts.ts';

/**
 * Closes the project and opens its file again. If that is another version, `fault` says so, and the version that was
 * open is kept as a draft. Work goes on in the draft if the file lacks one of its releases, since those bind later tables.
 */
export function reopen(old: Project, known: FileWatch['known']): { project: Project | undefined; fault?: string } {
  const { path } = old;
  // The old handle still reads the old file, unless that was overwritten in place or its share has gone.
  const copy = quietly(() => newDraft(`${basename(path, PROJECT_ENDING)} recovered`, (draft) => old.copyTo(draft)));
  quietly(() => old.close());
  const onDisk = quietly(() => Project.open(path));
  const now = onDisk && knownOf(onDisk);
  const recovered =
    copy === undefined || now?.version === known.version ? undefined : quietly(() => Project.open(copy));
  const isRecovered = recovered?.version() === known.version;
  const lacking = known.releases.filter((release) => !now?.releases.includes(release)).length;
  const replaced = `${path} was replaced by another program while it was open, so the last change was not made.`;
  if (isRecovered && (lacking > 0 || !onDisk)) {
    onDisk?.close();
    const why = onDisk ? 'lacks releases that you made' : 'cannot be opened';
    return {
      project: recovered,
      fault: `${replaced} The file that is there now ${why}, so you are working on your own version, as a draft. Save it in a folder that is not synchronised.`,
    };
  }
  recovered?.close();
  if (copy !== undefined && !isRecovered) rmSync(copy, { force: true });
  if (now?.version === known.version) return { project: onDisk };
  const yours = isRecovered
    ? `Your own version is kept as ${copy}.`
    : `Your own version could not be recovered${lacking > 0 ? `, and this one lacks ${lacking} of its releases. They bind no later table until you restore it` : ''}.`;
  return {
    project: onDisk,
    fault: `${replaced} ${onDisk ? 'The new version is now open.' : 'It cannot be opened.'} ${yours}`,
  };
}
