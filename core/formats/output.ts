import { type FileHandle, open, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { InputError, inputError } from '../data/errors.ts';
import { excerptOf } from '../messages/excerpt.ts';
import { message } from '../messages/message.ts';
import { PendingFile } from '../system/pending-file.ts';
import { checkReplaceable, finishAll, NotReplaced } from '../system/replacing.ts';
import { fileError } from './files.ts';

export interface Output {
  readonly path: string;
  readonly content: Iterable<string> | AsyncIterable<Uint8Array> | Uint8Array;
  /** A confidential file is made readable by its owner alone. */
  readonly confidential: boolean;
}

export const CONFIDENTIAL_MARK = 'CONFIDENTIAL';

export const isNamedConfidential = (path: string): boolean => basename(path).toUpperCase().includes(CONFIDENTIAL_MARK);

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
    if (alike) throw inputError('output.differs-only-in-case', { path, other: alike });
    if (taken.has(id)) throw inputError('output.already-used', { path });
    taken.add(id);
    const stats = await stat(path).catch(() => undefined);
    if (stats && !stats.isFile()) throw inputError('output.not-a-file', { path });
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
 * Writes every file under a temporary name, and then renames either all of them or none. Before the renaming, `record`
 * may log the export: it is given the files' temporary paths, and returns a function that takes the entry back. That
 * function is called if then neither the first file nor any publishable one gets its name.
 */
export async function writeOutputs(
  outputs: readonly Output[],
  record?: (pending: readonly string[]) => Promise<() => void>,
): Promise<void> {
  const pending = outputs.map(({ path }) => new PendingFile(path));
  let current = '';
  let undoRecord: (() => void) | undefined;
  try {
    for (const [i, { path, content, confidential }] of outputs.entries()) {
      current = path;
      await using file = await open(pending[i].path, 'wx', confidential ? 0o600 : 0o666);
      await writeContent(file, content);
      await file.sync();
    }
    undoRecord = await record?.(pending.map(({ path }) => path));
    await finishAll(pending);
  } catch (error) {
    const stranded = error instanceof NotReplaced ? error.stranded : [];
    if (!outputs.some(({ path, confidential }, i) => (i === 0 || !confidential) && stranded.includes(path)))
      undoRecord?.();
    if (!(error instanceof NotReplaced)) throw fileError(error, 'write', current);
    const fault = fileError(error.cause, 'write', error.path);
    throw stranded.length > 0 ? new PartlyWritten(fault, stranded) : fault;
  } finally {
    for (const file of pending) file[Symbol.dispose]();
  }
}

/** Some files were replaced before another failed, and their older versions could not be put back. */
export class PartlyWritten extends InputError {
  constructor(cause: unknown, written: readonly string[]) {
    const fault = cause instanceof InputError ? cause.fault : message('verbatim', { text: (cause as Error).message });
    super(message('output.partly-written', { fault, written: excerptOf(written) }));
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
