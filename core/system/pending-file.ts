// A file is written under a temporary name, and is renamed only when it is complete.

import { createHash, randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { quietly } from './quietly.ts';

/** The prefix identifies the machine, because a folder may be shared and a process id holds only on one machine. */
const PREFIX = `.cellward-${createHash('sha256').update(hostname()).digest('hex').slice(0, 8)}-`;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const unfinished = new Set<PendingFile>();

function discardAll(): void {
  for (const file of unfinished) file[Symbol.dispose]();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program that handles the signal itself may mean to carry on.
  if (process.listenerCount(signal) > 1) return;
  discardAll();
  process.kill(process.pid, signal);
}

function watchForEnding(action: 'on' | 'off'): void {
  process[action]('exit', discardAll);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Removes the pending files of processes that were killed, and so could not clean up. */
export function sweepPendingFiles(folder: string): void {
  quietly(() => {
    for (const name of readdirSync(folder)) {
      const [, pid] = (name.startsWith(PREFIX) && /-(\d+)-\w+\.part(?:-journal)?$/.exec(name)) || [];
      if (pid && !isRunning(Number(pid))) quietly(() => rmSync(join(folder, name)));
    }
  });
}

/** Makes a file, or the names in a folder, survive a loss of power. Windows cannot do that for a folder. */
export function flushToDisk(path: string, kind: 'file' | 'folder'): void {
  const flush = () => {
    const descriptor = openSync(path, kind === 'file' ? 'r+' : 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  };
  if (kind === 'file') flush();
  else quietly(flush);
}

/** Disposing of it removes the file, unless `finish` has given it its final name. */
export class PendingFile implements Disposable {
  readonly path: string;
  readonly finalPath: string;

  constructor(finalPath: string) {
    this.finalPath = finalPath;
    this.path = join(dirname(finalPath), `${PREFIX}${process.pid}-${randomBytes(4).toString('hex')}.part`);
    sweepPendingFiles(dirname(finalPath));
    if (unfinished.size === 0) watchForEnding('on');
    unfinished.add(this);
  }

  finish(): void {
    renameSync(this.path, this.finalPath);
  }

  [Symbol.dispose](): void {
    quietly(() => rmSync(this.path, { force: true }));
    if (unfinished.delete(this) && unfinished.size === 0) watchForEnding('off');
  }
}
