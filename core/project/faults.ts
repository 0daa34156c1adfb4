import Database from 'better-sqlite3';
import type { z } from 'zod';
import { inputError } from '../data/errors.ts';
import type { ProjectFault } from '../messages/english/project.ts';

const FAULTS: [sqliteCode: string, cause: ProjectFault][] = [
  ['SQLITE_BUSY', 'in-use'],
  ['SQLITE_NOTADB', 'not-a-project'],
  ['SQLITE_CORRUPT', 'damaged'],
  ['SQLITE_FULL', 'disk-full'],
  ['SQLITE_READONLY', 'read-only'],
  ['SQLITE_CANTOPEN', 'cannot-open'],
  ['SQLITE_IOERR', 'disk-failed'],
];

/**
 * Turns SQLite's error about a project into an `InputError`. Any other error is returned unchanged.
 * Without a `path`, the message speaks of the open project.
 */
export function projectError(error: unknown, path?: string): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const cause = FAULTS.find(([sqliteCode]) => error.code.startsWith(sqliteCode))?.[1];
  return cause ? inputError('project-file.unusable', { path, cause }) : error;
}

/** Whether the disk itself failed, as when the connection to a network drive is lost. */
export const isDiskFault = (error: unknown): boolean =>
  error instanceof Database.SqliteError && /^SQLITE_(IOERR|READONLY_DBMOVED)/.test(error.code);

/** The error to throw for damage that SQLite cannot see, so that it is reported like the damage that it can. */
export const damage = (): Error => new Database.SqliteError('', 'SQLITE_CORRUPT');

export function parseStored<Value>(text: string, schema?: z.ZodType<Value>): Value {
  try {
    return schema ? schema.parse(JSON.parse(text)) : JSON.parse(text);
  } catch {
    throw damage();
  }
}

/** Runs a write that can wait, such as housekeeping, and ignores its failure on a full, failing or read-only disk. */
export function ifDiskAllows(write: () => unknown): void {
  try {
    write();
  } catch (error) {
    if (!(error instanceof Database.SqliteError && /^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/.test(error.code)))
      throw error;
  }
}
