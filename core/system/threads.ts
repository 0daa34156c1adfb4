import { extname } from 'node:path';
import { type Transferable, Worker } from 'node:worker_threads';

/** A module to start as a thread or a process: `.ts` beside source, `.js` beside compiled code. */
export function entryPoint(pathWithoutEnding: string, from: string): URL {
  return new URL(pathWithoutEnding + extname(from), from);
}

/** The flags of a program that uses the library, such as --eval, may not suit a thread, so it gets none. */
export function startThread(entry: URL, workerData: unknown, transferList: Transferable[] = []): Worker {
  return new Worker(entry, { execArgv: [], workerData, transferList });
}
