// What to do when an open project's file has been touched by another program, or was out of reach for a while.

import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { message } from '../../../messages/message.ts';
import type { Message } from '../../../messages/wording.ts';
import { type FileWatch, knownOf } from '../../../project/file-watch.ts';
import { PROJECT_ENDING, Project } from '../../../project/project.ts';
import { quietly } from '../../../system/quietly.ts';
import { newDraft } from './drafts.ts';

/**
 * Closes the project and opens its file again. If that is another version, `fault` says so, and the version that was
 * open is kept as a draft. Work goes on in the draft if the file lacks one of its releases, since those bind later tables.
 */
export function reopen(old: Project, known: FileWatch['known']): { project: Project | undefined; fault?: Message } {
  const { path } = old;
  // The old handle still reads the old file, unless that was overwritten in place or its network drive is gone.
  const copy = quietly(() => newDraft(`${basename(path, PROJECT_ENDING)} recovered`, (draft) => old.copyTo(draft)));
  quietly(() => old.close());
  const onDisk = quietly(() => Project.open(path));
  const now = onDisk && knownOf(onDisk);
  const recovered =
    copy === undefined || now?.version === known.version ? undefined : quietly(() => Project.open(copy));
  const isRecovered = recovered?.version() === known.version;
  const lacking = known.releases.filter((release) => !now?.releases.includes(release)).length;
  const isOpen = onDisk !== undefined;
  if (isRecovered && (lacking > 0 || !onDisk)) {
    onDisk?.close();
    return { project: recovered, fault: message('workspace.replaced-draft-in-use', { path, canBeOpened: isOpen }) };
  }
  recovered?.close();
  if (copy !== undefined && !isRecovered) rmSync(copy, { force: true });
  if (now?.version === known.version) return { project: onDisk };
  const fault =
    isRecovered && copy !== undefined
      ? message('workspace.replaced-draft-kept', { path, isOpen, draft: copy })
      : message('workspace.replaced-version-lost', { path, isOpen, lostReleases: lacking });
  return { project: onDisk, fault };
}
