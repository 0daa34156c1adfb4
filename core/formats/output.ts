import { type FileHandle, open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../data/errors.ts';
import { listed } from '../messages/phrases.ts';
import { PendingFile } from '../system/pending-file.ts';
import { checkReplaceable, finishAll, NotReplaced } from '../system/replacing.ts';
import { fileError } from './files.ts';

export interface Output {
  readonly path: string;
  readonly content: Iterable<string> | AsyncIterable<Uint8Array> | Uint8Array;
  /** Readable by its owner alone. */
  readonly confidential: boolean;
}

/** A path as a file system sees it that ignores letter case and how accents are composed. */
export const foldedPath = (path: string): string => resolve(path).normalize().toLowerCase();

/** Refuses, before any work is done, outputs that could not be written or would replace an input. */
export async function checkOutputs(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const identity = async (path: string) => {
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    return stats?.ino ? `${stats.dev}:${stats.ino}` : foldedPath(path);
  };
  const taken = new Set(await Promise.all(inputs.map(identity)));
  for (const path of outputs) {
    const id = await identity(path);
    const alike = outputs.find((other) => resolve(other) !== resolve(path) && foldedPath(other) === foldedPath(path));
    if (alike)
      throw new InputError(
        `Cannot write both ${path} and ${alike}: on Windows and macOS they are one file. Choose names that differ in more than letter case.`,
      );
    if (taken.has(id))
      throw new InputError(`Cannot write ${path}: this job already uses that file. Choose another name.`);
    taken.add(id);
    const stats = await stat(path).catch(() => undefined);
    if (stats && !stats.isFile())
      throw new InputError(`Cannot write ${path}: that is a folder or a device. Name a file.`);
    using pending = new PendingFile(path);
    try {
      await (await open(pending.path, 'wx')).close();
      await checkReplaceable(path);
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  }
}

/**
 * Writes each file under another name, and only when all are whole gives them their own: all, or none. In between, `record` is given
 * the first one's pending path; what it returns is called if that file then does not get its name.
 */
export async function writeOutputs(
  outputs: readonly Output[],
  record?: (pending: string) => Promise<() => void>,
): Promise<void> {
  const pending = outputs.map(({ path }) => new PendingFile(path));
  let current = '';
  let strike: (() => void) | undefined;
  try {
    for (const [i, { path, content, confidential }] of outputs.entries()) {
      current = path;
      await using file = await open(pending[i].path, 'wx', confidential ? 0o600 : 0o666);
      await writeContent(file, content);
      await file.sync();
    }
    strike = await record?.(pending[0].path);
    await finishAll(pending);
  } catch (error) {
    const stranded = error instanceof NotReplaced ? error.stranded : [];
    if (!stranded.includes(outputs[0].path)) strike?.();
    if (!(error instanceof NotReplaced)) throw fileError(error, 'write', current);
    const fault = fileError(error.cause, 'write', error.path);
    throw stranded.length > 0 ? new PartlyWritten(fault, stranded) : fault;
  } finally {
    for (const file of pending) file[Symbol.dispose]();
  }
}

/** Some files were replaced and others were not, and the first could not be put back. */
export class PartlyWritten extends InputError {
  constructor(fault: unknown, written: readonly string[]) {
    super(
      `${(fault as Error).message} These were already written, and do not match the older files beside them: ${listed(written)}.`,
    );
  }
}

async function writeContent(file: FileHandle, content: Output['content']): Promise<void> {
  if (content instanceof Uint8Array) return file.appendFile(content);
  if (Symbol.asyncIterator in content) {
    for await (const bytes of content) await file.appendFile(bytes);
    return;
  }
  let batch = '';
  for (const text of content) {
    batch += text;
    if (batch.length < 1 << 18) continue;
    await file.appendFile(batch);
    batch = '';
  }
  await file.appendFile(batch);
}
