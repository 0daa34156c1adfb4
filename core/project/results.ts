import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { type RecordSettings, type Settings, settingsSchema } from './document.ts';
import { ifDiskAllows, parseStored } from './faults.ts';
import { packFigures, packWitnesses, type StoredClaim, unpackFigures, unpackWitnesses } from './packing.ts';

export interface StoredRun<Outcome> {
  readonly id: number;
  /** A hash of the job and of the files that it ran on. */
  readonly fingerprint: string;
  readonly madeAt: string;
  readonly outcome: Outcome;
}

/** The stored runs and tabulations. Undo never touches them. */
export class Results {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  addRun(run: {
    table: number;
    fingerprint: string;
    settings: Settings;
    outcome: unknown;
    analysis: unknown;
    claim: StoredClaim | undefined;
  }): void {
    const { table, fingerprint, settings, outcome, analysis, claim } = run;
    this.#database
      .prepare(
        'INSERT INTO runs (table_id, fingerprint, made_at, settings, outcome, analysis, hidden, witnesses, figures) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
      )
      .run(
        table,
        fingerprint,
        new Date().toISOString(),
        ...[settings, outcome, analysis].map((part) => JSON.stringify(part)),
        claim?.hidden ?? null,
        claim ? packWitnesses(claim.witnesses) : null,
        claim ? packFigures(claim) : null,
      );
  }

  /** A run on a file of records. Its figures are the integers into which its method packs the claim, 32-bit and little-endian. */
  addRecordRun(run: {
    records: number;
    fingerprint: string;
    settings: RecordSettings;
    outcome: unknown;
    packed: Int32Array | undefined;
  }): void {
    const { records, fingerprint, settings, outcome, packed } = run;
    const bytes = packed ? Buffer.alloc(4 * packed.length) : null;
    for (const [place, integer] of packed?.entries() ?? []) bytes?.writeInt32LE(integer, 4 * place);
    this.#database
      .prepare(
        "INSERT INTO runs (table_id, fingerprint, made_at, settings, outcome, analysis, figures) VALUES (?, ?, ?, ?, ?, 'null', ?)",
      )
      .run(records, fingerprint, new Date().toISOString(), JSON.stringify(settings), JSON.stringify(outcome), bytes);
  }

  /** The packed claim of a run on records. Like a table's claim, it must be audited again before it is used. */
  recordClaim(run: number): Int32Array | undefined {
    const bytes = this.#database.prepare<[number], Buffer>('SELECT figures FROM runs WHERE id = ?').pluck().get(run);
    return bytes ? new Int32Array(bytes.length >> 2).map((_, place) => bytes.readInt32LE(4 * place)) : undefined;
  }

  /** The runs of a table or a file of records, newest first. */
  runs<Outcome>(table: number): StoredRun<Outcome>[] {
    return this.#database
      .prepare<[number], StoredRun<string>>(
        'SELECT id, fingerprint, made_at AS madeAt, outcome FROM runs WHERE table_id = ? ORDER BY id DESC',
      )
      .all(table)
      .map((run) => ({ ...run, outcome: parseStored<Outcome>(run.outcome) }));
  }

  details<Analysis>(run: number): { table: number; settings: Settings; analysis: Analysis } | undefined {
    const row = this.#database
      .prepare<[number], { table_id: number; settings: string; analysis: string }>(
        'SELECT table_id, settings, analysis FROM runs WHERE id = ?',
      )
      .get(run);
    return (
      row && {
        table: row.table_id,
        settings: parseStored(row.settings, settingsSchema),
        analysis: parseStored<Analysis>(row.analysis),
      }
    );
  }

  claim(run: number): StoredClaim | undefined {
    const row = this.#database
      .prepare<[number], { hidden: Buffer; witnesses: Buffer; figures: Buffer | null }>(
        'SELECT hidden, witnesses, figures FROM runs WHERE id = ? AND hidden NOT NULL AND witnesses NOT NULL',
      )
      .get(run);
    return (
      row && {
        hidden: Uint8Array.from(row.hidden),
        witnesses: unpackWitnesses(row.witnesses),
        ...unpackFigures(row.figures, row.hidden.length),
      }
    );
  }

  /** A copy that saves tabulating again. Losing it loses nothing, so a damaged one is passed over. */
  tabulation(table: number, fingerprint: string): Buffer | undefined {
    const row = this.#database
      .prepare<[number, string], { content: Buffer; crc: number | null }>(
        'SELECT content, crc FROM tabulations WHERE table_id = ? AND fingerprint = ?',
      )
      .get(table, fingerprint);
    return row && row.crc === crc32(row.content) ? row.content : undefined;
  }

  /** The share of their records that two editions were found to have in common. It saves reading both again. */
  resemblance(pair: string): number | undefined {
    return this.#database.prepare<[string], number>('SELECT share FROM resemblances WHERE pair = ?').pluck().get(pair);
  }

  keepResemblance(pair: string, share: number): void {
    ifDiskAllows(() => this.#database.prepare('INSERT OR REPLACE INTO resemblances VALUES (?, ?)').run(pair, share));
  }

  keepTabulation(table: number, fingerprint: string, content: Uint8Array): void {
    const keep = this.#database.prepare('INSERT OR REPLACE INTO tabulations VALUES (?, ?, ?, ?)');
    ifDiskAllows(() => keep.run(table, fingerprint, content, crc32(content)));
  }
}
