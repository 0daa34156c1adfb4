import Database from 'better-sqlite3';
import type { z } from 'zod';
import { InputError } from '../data/errors.ts';

const FAULTS: [code: string, words: string][] = [
  ['SQLITE_BUSY', 'is open in another window or program. Close it there first'],
  ['SQLITE_NOTADB', 'is not a Cellward project. To bring in data, import the file instead'],
  ['SQLITE_CORRUPT', 'is damaged. Open a backup copy of it'],
  ['SQLITE_FULL', 'cannot be saved, because the disk is full. Free some space; the last change was not made'],
  ['SQLITE_READONLY', 'is read-only, and every edit must be saved. Copy it to a folder where you may write'],
  ['SQLITE_CANTOPEN', 'cannot be opened. Check that it exists and that you may write to it and its folder'],
  ['SQLITE_IOERR', 'could not be read or saved. Check the disk; the last change was not made'],
];

/** SQLite's complaint about a project, in words; any other error unchanged. */
export function projectError(error: unknown, path: string): unknown {
  const fault =
    error instanceof Database.SqliteError ? FAULTS.find(([code]) => error.code.startsWith(code)) : undefined;
  return fault ? new InputError(`${path} ${fault[1]}.`) : error;
}

/** Whether the disk itself failed, as when a share drops. */
export const isDiskFault = (error: unknown): boolean =>
  error instanceof Database.SqliteError && /^SQLITE_(IOERR|READONLY_DBMOVED)/.test(error.code);

/** For damage that SQLite cannot see. */
export const damage = (): Error => new Database.SqliteError('', 'SQLITE_CORRUPT');

export function parseStored<Value>(text: string, schema?: z.ZodType<Value>): Value {
  try {
    return schema ? schema.parse(JSON.parse(text)) : JSON.parse(text);
  } catch {
    throw damage();
  }
}

/** For housekeeping that can wait while the disk is full or read-only. */
export function ifDiskAllows(write: () => unknown): void {
  try {
    write();
  } catch (error) {
    if (!(error instanceof Database.SqliteError && /^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/.test(error.code)))
      throw error;
  }
}
