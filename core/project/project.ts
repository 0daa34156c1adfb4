import { randomBytes } from 'node:crypto';
import { chmodSync, closeSync, existsSync, openSync, renameSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../data/errors.ts';
import { FileStore } from './file-store.ts';
import { History } from './history.ts';
import { Releases } from './releases.ts';
import { Results } from './results.ts';
import { APPLICATION_ID, formatOf, MIGRATIONS, migrate } from './schema.ts';

export const PROJECT_ENDING = '.cellward';
const OWNER_ONLY = 0o600;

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

/** Builds a file under another name, for its owner alone, and gives it its own name only when whole. */
function writeWhole(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${randomBytes(4).toString('hex')}.part`;
  try {
    closeSync(openSync(draft, 'wx', OWNER_ONLY));
    write(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** One SQLite file with everything in it. Nothing else in Cellward touches SQLite. */
export class Project {
  readonly path: string;
  readonly files: FileStore;
  readonly history: History;
  readonly results: Results;
  readonly releases: Releases;
  readonly #database: Database.Database;

  private constructor(path: string, database: Database.Database) {
    this.path = path;
    this.#database = database;
    this.files = new FileStore(database);
    this.history = new History(database);
    this.results = new Results(database);
    this.releases = new Releases(database);
  }

  /** Never replaces a file. */
  static create(path: string): Project {
    if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
    writeWhole(path, (draft) => {
      const database = new Database(draft);
      try {
        migrate(database);
      } finally {
        database.close();
      }
    });
    return Project.open(path);
  }

  static open(name: string, migrations = MIGRATIONS): Project {
    const path = resolve(name);
    if (!existsSync(path)) throw new InputError(`${path} was not found. It may have been moved or renamed.`);
    let database: Database.Database | undefined;
    try {
      database = new Database(path, { fileMustExist: true, timeout: 1000 });
      if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
        throw new Database.SqliteError('', 'SQLITE_NOTADB');
      if (formatOf(database) > migrations.length) {
        throw new InputError(
          `${path} was saved by a newer Cellward (format ${formatOf(database)}; this one reads up to ${migrations.length}). Update Cellward. The file was not changed.`,
        );
      }
      // The lock is held until closing. Nothing confidential lingers in freed pages or in the journal, or goes to a temporary file.
      database.exec(`
        PRAGMA locking_mode = EXCLUSIVE; PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON;
        PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 0; PRAGMA temp_store = MEMORY;
        BEGIN EXCLUSIVE; COMMIT;`);
      migrate(database, migrations);
      const project = new Project(path, database);
      // Read now, so that damage is reported as such.
      project.releases.bindings();
      project.files.keepOnly(project.history.filesInUse());
      return project;
    } catch (error) {
      database?.close();
      const isDamage =
        error instanceof SyntaxError ||
        (error as Error).name === 'ZodError' ||
        (error as { code?: string }).code === 'SQLITE_ERROR';
      throw projectError(isDamage ? new Database.SqliteError('', 'SQLITE_CORRUPT') : error, path);
    }
  }

  /** Writes a copy, in place of any file there, unless that is a project in use. */
  copyTo(path: string): void {
    if (existsSync(path)) refuseIfInUse(path);
    writeWhole(path, (draft) => {
      this.#database.prepare('VACUUM INTO ?').run(draft);
      chmodSync(draft, OWNER_ONLY);
    });
  }

  close(): void {
    this.#database.close();
  }
}

function refuseIfInUse(path: string): void {
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { timeout: 0 });
    formatOf(database);
  } catch (error) {
    if ((error as { code?: string }).code === 'SQLITE_BUSY') throw projectError(error, path);
  } finally {
    database?.close();
  }
}
