// Gives several pending files their final names: either all of them, or none.
import { copyFileSync, existsSync, linkSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { PendingFile } from './pending-file.ts';

/** On Windows, a virus scanner or an indexer holds a new file for a moment. */
const PAUSES_MILLISECONDS = [50, 150, 300, 500];

/** Whether the system refused because another program has the file open. */
function isHeld(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'EBUSY' || (process.platform === 'win32' && (code === 'EPERM' || code === 'EACCES'));
}

async function withRetries(act: () => unknown): Promise<void> {
  for (const pause of PAUSES_MILLISECONDS) {
    try {
      return void (await act());
    } catch (error) {
      if (!isHeld(error)) throw error;
      await setTimeout(pause);
    }
  }
  await act();
}

/** Throws if a file is there and could not be replaced, as while Excel has it open. Only Windows locks a file in that way. */
export async function checkReplaceable(path: string): Promise<void> {
  if (process.platform !== 'win32' || !existsSync(path)) return;
  await withRetries(async () => (await open(path, 'r+')).close());
}

/** `writeOutputs` turns this into an error for the user, so its text is never shown. */
export class NotReplaced extends Error {
  /** The file that could not get its name. */
  readonly path: string;
  /** The files that were replaced, and could not be put back. */
  readonly stranded: readonly string[];

  constructor(path: string, stranded: readonly string[], cause: unknown) {
    super(`${path} could not be replaced.`, { cause });
    this.path = path;
    this.stranded = stranded;
  }
}

/** Keeps the old file under a second name. It still has its first name too, so a crash at this point loses nothing. */
function keptAside(path: string): PendingFile | undefined {
  if (!existsSync(path)) return undefined;
  const copy = new PendingFile(path);
  try {
    linkSync(path, copy.path);
  } catch {
    // Some file systems have no links.
    copyFileSync(path, copy.path);
  }
  return copy;
}

/** If one file cannot be renamed, the files before it are put back as they were. */
export async function finishAll(files: readonly PendingFile[]): Promise<void> {
  const old: (PendingFile | undefined)[] = [];
  let finished = 0;
  try {
    for (const { finalPath } of files.slice(0, -1)) old.push(keptAside(finalPath));
    for (; finished < files.length; finished++) await withRetries(() => files[finished].finish());
  } catch (error) {
    const stranded: string[] = [];
    for (const [i, { finalPath }] of files.slice(0, finished).entries())
      await withRetries(() => (old[i] ? old[i].finish() : rmSync(finalPath))).catch(() => stranded.push(finalPath));
    const failed = old.length < files.length - 1 ? old.length : finished;
    throw new NotReplaced(files[failed].finalPath, stranded, error);
  } finally {
    for (const copy of old) copy?.[Symbol.dispose]();
  }
}
