import { chmodSync, closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { dirname, resolve, toNamespacedPath } from 'node:path';
import Database from 'better-sqlite3';
import { inputError } from '../data/errors.ts';
import { flushToDisk, PendingFile, sweepPendingFiles } from '../system/pending-file.ts';
import { newSecret } from '../system/secret.ts';
import { digestOf, keptEdition } from './editions.ts';
import { damage, ifDiskAllows, projectError } from './faults.ts';
import { FileStore } from './file-store.ts';
import { History } from './history.ts';
import { Releases } from './releases.ts';
import { Results } from './results.ts';
import { APPLICATION_ID, formatOf, MIGRATIONS, migrate } from './schema.ts';

export const PROJECT_ENDING = '.cellward';
const OWNER_ONLY = 0o600;

/** Writes a file under a temporary name, readable by its owner alone, and renames it only when it is complete. */
function writeAtomically(path: string, write: (pending: string) => void): void {
  using pending = new PendingFile(path);
  closeSync(openSync(pending.path, 'wx', OWNER_ONLY));
  write(pending.path);
  flushToDisk(pending.path, 'file');
  // SQLite would play an earlier file's journal back into this one.
  rmSync(`${path}-journal`, { force: true });
  pending.finish();
  // The caller may now delete the only other copy.
  flushToDisk(dirname(path), 'folder');
}

/** On Windows, SQLite takes a path of over 260 characters only in its long form. */
const connect = (path: string, options?: Database.Options) => new Database(toNamespacedPath(path), options);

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

  /** It never replaces an existing file. */
  static create(path: string): Project {
    if (existsSync(path)) throw inputError('project-file.exists', { path });
    writeAtomically(path, (pending) => {
      const database = connect(pending);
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
    if (!existsSync(path)) throw inputError('project-file.not-found', { path });
    let database: Database.Database | undefined;
    try {
      database = connect(path, { fileMustExist: true, timeout: 1000 });
      if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
        throw new Database.SqliteError('', 'SQLITE_NOTADB');
      const format = formatOf(database);
      if (format > migrations.length)
        throw inputError('project-file.newer-format', { path, format, newestKnown: migrations.length });
      // The lock is held until closing. Nothing confidential lingers in freed pages or in the journal, or goes to a temporary file.
      database.exec(`
        PRAGMA locking_mode = EXCLUSIVE; PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON;
        PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 0; PRAGMA temp_store = MEMORY;
        BEGIN EXCLUSIVE; COMMIT;`);
      if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damage();
      migrate(database, migrations);
      const project = new Project(path, database);
      // The bindings are read now, so that any damage to them is reported on opening.
      project.releases.bindings();
      ifDiskAllows(() => {
        project.keepReleasedData();
        project.files.keepOnly([...project.history.filesInUse(), ...project.releases.filesInUse()]);
      });
      // The secret is made now, so that every copy of the project has the same one.
      ifDiskAllows(() => project.secret());
      sweepPendingFiles(dirname(path));
      return project;
    } catch (error) {
      database?.close();
      // SQLite gives this general code when a table or a column is missing.
      const isDamage = (error as { code?: string }).code === 'SQLITE_ERROR';
      throw projectError(isDamage ? damage() : error, path);
    }
  }

  /** A binding of format 2 knows its data only by their checksum. If the history still has them, they are kept from now on. */
  keepReleasedData(): void {
    const lacking = this.releases.bindings().filter(({ edition }) => !edition);
    const datasets = lacking.length > 0 ? this.history.datasetsEver() : [];
    for (const { run, data, earlier } of lacking) {
      const dataset = datasets.find((other) => digestOf(this.files, other) === data);
      if (dataset) this.releases.keepEdition(run, keptEdition(dataset, earlier.previous?.published));
    }
  }

  /** Keys the random choices of the project's runs. It is made on first use. */
  secret(): Uint8Array {
    const kept = this.#database.prepare<[], Buffer>('SELECT bytes FROM secret').pluck().get();
    if (kept) return kept;
    const made = newSecret();
    this.#database.prepare('INSERT INTO secret VALUES (1, ?)').run(made);
    return made;
  }

  /** Writes a copy, in place of any file there, unless that is a project in use. */
  copyTo(path: string): void {
    if (existsSync(path)) refuseIfInUse(path);
    writeAtomically(path, (pending) => {
      this.#database.prepare('VACUUM INTO ?').run(toNamespacedPath(pending));
      chmodSync(pending, OWNER_ONLY);
    });
  }

  /** How many rows have been changed since the project was opened. */
  get changeCount(): number {
    return this.#database.prepare<[], number>('SELECT total_changes()').pluck().get() ?? 0;
  }

  /** Differs between two versions of a project if either has an edit, a run or a release that the other lacks. */
  version(): string {
    const rows = (columns: string, table: string) =>
      this.#database.prepare(`SELECT ${columns} FROM ${table} ORDER BY id`).raw().all();
    return JSON.stringify([
      this.history.document,
      rows('id, undone', 'edits'),
      rows('id, made_at', 'runs'),
      rows('id, withdrawn_at', 'bindings'),
      rows('id, made_at', 'releases'),
    ]);
  }

  close(): void {
    this.#database.close();
  }
}

function refuseIfInUse(path: string): void {
  let database: Database.Database | undefined;
  try {
    database = connect(path, { timeout: 0 });
    formatOf(database);
  } catch (error) {
    if ((error as { code?: string }).code === 'SQLITE_BUSY') throw projectError(error, path);
  } finally {
    database?.close();
  }
}
