import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { type Earlier, earlierSchema } from '../job/job.ts';
import { editionSchema, type StoredEdition } from './document.ts';
import { partsOfFingerprint } from './editions.ts';
import { parseStored } from './faults.ts';

const loggedFileSchema = z.strictObject({ form: z.string(), path: z.string(), sha256: z.string() });

export interface LogEntry {
  readonly id: number;
  readonly run: number | null;
  readonly tableName: string;
  readonly form: string;
  readonly path: string;
  readonly sha256: string;
  /** The other files that the same release wrote. */
  readonly furtherFiles: readonly z.output<typeof loggedFileSchema>[];
  readonly user: string;
  readonly madeAt: string;
  /** For a publishable file: whether it binds later tables, or who said when that it never went out. */
  readonly binds: boolean;
  readonly withdrawnBy: string | null;
  readonly withdrawnAt: string | null;
}

/**
 * A released run that binds later tables: they must stay safe when they are read together with it.
 * Of the project's files, it needs only the data.
 */
export interface Binding {
  readonly run: number;
  /** The SHA-256 of the data file. */
  readonly data: string;
  readonly earlier: Earlier;
  /** The data as they were then. Absent if a project of format 2 had lost them already. */
  readonly edition?: StoredEdition | undefined;
  readonly hasProof: boolean;
  readonly isWithdrawn: boolean;
}

/** A table's binding includes its published CSV and its witnesses. For records, it is enough to know that they were released. */
export type NewBinding =
  | (Pick<Binding, 'data' | 'earlier' | 'edition'> & { kind: 'table'; published: string; proof?: Uint8Array })
  | { kind: 'records'; data: string };

interface BindingRow {
  run: number;
  data: string;
  earlier: string;
  edition: string | null;
  hasProof: number;
  isWithdrawn: number;
}

/** The log of exported files, and the releases among them that bind later tables. Undo never touches these. */
export class Releases {
  readonly #database: Database;
  #bindings: Binding[] | undefined;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Returns the entry's id. With a `binding`, the run binds from now on. */
  log(
    {
      run,
      tableName,
      form,
      path,
      sha256,
      user,
      furtherFiles = [],
    }: Pick<LogEntry, 'run' | 'tableName' | 'form' | 'path' | 'sha256' | 'user'> &
      Partial<Pick<LogEntry, 'furtherFiles'>>,
    binding?: NewBinding,
  ): number {
    const database = this.#database;
    this.#bindings = undefined;
    return database.transaction(() => {
      if (binding) {
        database
          .prepare(
            `INSERT INTO bindings (run, kind, data, earlier, published, edition, proof)
             SELECT @run, @kind, @data, @earlier, @published, @edition, @proof
             WHERE NOT EXISTS (SELECT 1 FROM bindings WHERE run = @run AND withdrawn_at IS NULL)`,
          )
          .run({
            published: '',
            proof: null,
            ...binding,
            run,
            earlier: binding.kind === 'table' ? JSON.stringify(binding.earlier) : '',
            edition: binding.kind === 'table' && binding.edition ? JSON.stringify(binding.edition) : null,
          });
      }
      const { lastInsertRowid } = database
        .prepare(
          `INSERT INTO releases (run, binding, table_name, form, path, sha256, further_files, user, made_at)
           VALUES (?, (SELECT id FROM bindings WHERE run = ? AND withdrawn_at IS NULL), ?, ?, ?, ?, ?, ?, ?)`,
        )
        .run(
          run,
          binding ? run : null,
          tableName,
          form,
          path,
          sha256,
          JSON.stringify(furtherFiles),
          user,
          new Date().toISOString(),
        );
      return Number(lastInsertRowid);
    })();
  }

  /** Takes back the entry of a file that could not be written after all, and its binding if no other entry has that. */
  strike(entry: number): void {
    const database = this.#database;
    this.#bindings = undefined;
    database.transaction(() => {
      const binding = database.prepare('DELETE FROM releases WHERE id = ? RETURNING binding').pluck().get(entry);
      database
        .prepare(
          'DELETE FROM bindings WHERE id = ? AND NOT EXISTS (SELECT 1 FROM releases WHERE binding = bindings.id)',
        )
        .run(binding);
    })();
  }

  /** Newest first. */
  entries(): LogEntry[] {
    return this.#database
      .prepare<[], Omit<LogEntry, 'furtherFiles'> & { furtherFiles: string }>(
        `SELECT releases.id, releases.run, table_name AS tableName, form, path, sha256, user, made_at AS madeAt,
           further_files AS furtherFiles, binding NOT NULL AND withdrawn_at IS NULL AS binds, withdrawn_by AS withdrawnBy, withdrawn_at AS withdrawnAt
         FROM releases LEFT JOIN bindings ON bindings.id = binding ORDER BY releases.id DESC`,
      )
      .all()
      .map((entry) => ({
        ...entry,
        binds: Boolean(entry.binds),
        furtherFiles: parseStored(entry.furtherFiles, z.array(loggedFileSchema)),
      }));
  }

  /** The released tables that have not been withdrawn, oldest first. */
  bindings(): readonly Binding[] {
    return this.bindingsKept().filter(({ isWithdrawn }) => !isWithdrawn);
  }

  /** Those, and the withdrawn ones that they were proved with. A released table is built again just as it was made. */
  bindingsKept(): readonly Binding[] {
    if (this.#bindings) return this.#bindings;
    const rows = this.#database
      .prepare<[], BindingRow & { fingerprint: string | null }>(
        `SELECT run, data, earlier, edition, proof NOT NULL AS hasProof, withdrawn_at NOT NULL AS isWithdrawn, fingerprint
         FROM bindings LEFT JOIN runs ON runs.id = run WHERE kind = 'table' ORDER BY bindings.id`,
      )
      .all();
    const inForce = rows.filter(({ isWithdrawn }) => !isWithdrawn);
    const needed = new Set(inForce.flatMap(({ fingerprint }) => partsOfFingerprint(fingerprint ?? '').releases));
    this.#bindings = rows
      .filter((row) => !row.isWithdrawn || (needed.has(row.run) && row === rows.findLast(({ run }) => run === row.run)))
      .map(({ run, data, earlier, edition, hasProof, isWithdrawn }) => ({
        run,
        data,
        earlier: parseStored(earlier, earlierSchema),
        edition: edition === null ? undefined : parseStored(edition, editionSchema),
        hasProof: Boolean(hasProof),
        isWithdrawn: Boolean(isWithdrawn),
      }));
    return this.#bindings;
  }

  /** The stored files that bindings need, whatever has become of their datasets. */
  filesInUse(): number[] {
    return this.bindingsKept().flatMap(({ edition }) => edition?.files.map(({ id }) => id) ?? []);
  }

  keepEdition(run: number, edition: StoredEdition): void {
    this.#database.prepare('UPDATE bindings SET edition = ? WHERE run = ?').run(JSON.stringify(edition), run);
    this.#bindings = undefined;
  }

  proof(run: number): Uint8Array | undefined {
    return this.#database
      .prepare<[number], Buffer>('SELECT proof FROM bindings WHERE run = ? AND proof NOT NULL ORDER BY id DESC')
      .pluck()
      .get(run);
  }

  /** The released files of records that have not been withdrawn. */
  recordBindings(): { run: number; data: string; name: string }[] {
    return this.#database
      .prepare<[], { run: number; data: string; name: string }>(
        `SELECT bindings.run, data, min(table_name) AS name FROM bindings JOIN releases ON bindings.id = binding
         WHERE kind = 'records' AND withdrawn_at IS NULL GROUP BY bindings.id`,
      )
      .all();
  }

  published(run: number): string | undefined {
    return this.#database.prepare<[number], string>('SELECT published FROM bindings WHERE run = ?').pluck().get(run);
  }

  /** Ends the binding of a run whose files never left the office. The files stay in the log. */
  withdraw(run: number, user: string): void {
    this.#database
      .prepare('UPDATE bindings SET withdrawn_by = ?, withdrawn_at = ? WHERE run = ? AND withdrawn_at IS NULL')
      .run(user, new Date().toISOString(), run);
    this.#bindings = undefined;
  }
}
