import type { Database } from 'better-sqlite3';
import { type RecordSettings, type Settings, settingsSchema } from './document.ts';

interface Witness {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Only a claim: whoever reads it back must have it audited again. */
export interface StoredClaim {
  readonly hidden: Uint8Array;
  readonly witnesses: readonly Witness[];
  readonly ranges?: { readonly lower: Float64Array; readonly upper: Float64Array } | undefined;
  readonly published?: Float64Array | undefined;
}

export interface StoredRun<Outcome> {
  readonly id: number;
  /** Of the job and the files that it ran on. */
  readonly fingerprint: string;
  readonly madeAt: string;
  readonly outcome: Outcome;
}

// Witnesses are stored end to end, little-endian: a 32-bit length, then that many of (32-bit cell, 64-bit amount).
function pack(witnesses: readonly Witness[]): Buffer {
  const bytes = Buffer.alloc(witnesses.reduce((size, { indices }) => size + 4 + 12 * indices.length, 0));
  let at = 0;
  for (const { indices, values } of witnesses) {
    at = bytes.writeUInt32LE(indices.length, at);
    for (const [i, cell] of indices.entries()) at = bytes.writeDoubleLE(values[i], bytes.writeInt32LE(cell, at));
  }
  return bytes;
}

/** Stops at damage; the audit then misses the witnesses that were lost. */
function unpack(bytes: Buffer): Witness[] {
  const witnesses: Witness[] = [];
  for (let at = 0; at + 4 <= bytes.length; ) {
    const length = bytes.readUInt32LE(at);
    if (at + 4 + 12 * length > bytes.length) break;
    const witness = { indices: new Int32Array(length), values: new Float64Array(length) };
    at += 4;
    for (let i = 0; i < length; i++, at += 12) {
      witness.indices[i] = bytes.readInt32LE(at);
      witness.values[i] = bytes.readDoubleLE(at + 4);
    }
    witnesses.push(witness);
  }
  return witnesses;
}

// A run's figures are 64-bit and little-endian: each cell's published value, or all lower ends and then all upper ones.
function packFigures({ published, ranges }: StoredClaim): Buffer | null {
  const lists = published ? [published] : ranges ? [ranges.lower, ranges.upper] : [];
  const bytes = Buffer.alloc(8 * lists.length * (lists[0]?.length ?? 0));
  let at = 0;
  for (const list of lists) for (const figure of list) at = bytes.writeDoubleLE(figure, at);
  return lists.length > 0 ? bytes : null;
}

function unpackFigures(bytes: Buffer | null, count: number): Pick<StoredClaim, 'published' | 'ranges'> {
  const list = (first: number) =>
    Float64Array.from({ length: count }, (_, i) => bytes?.readDoubleLE(8 * (first + i)) ?? 0);
  if (bytes?.length === 8 * count) return { published: list(0) };
  return bytes?.length === 16 * count ? { ranges: { lower: list(0), upper: list(count) } } : {};
}

/** What was computed. Undo never touches it. */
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
        claim ? pack(claim.witnesses) : null,
        claim ? packFigures(claim) : null,
      );
  }

  /** A run on a file of records. Its figures are each record's group, 32-bit and little-endian. */
  addGrouping(run: {
    records: number;
    fingerprint: string;
    settings: RecordSettings;
    outcome: unknown;
    groupOf: Int32Array | undefined;
  }): void {
    const { records, fingerprint, settings, outcome, groupOf } = run;
    const bytes = groupOf ? Buffer.alloc(4 * groupOf.length) : null;
    for (const [record, group] of groupOf?.entries() ?? []) bytes?.writeInt32LE(group, 4 * record);
    this.#database
      .prepare(
        "INSERT INTO runs (table_id, fingerprint, made_at, settings, outcome, analysis, figures) VALUES (?, ?, ?, ?, ?, 'null', ?)",
      )
      .run(records, fingerprint, new Date().toISOString(), JSON.stringify(settings), JSON.stringify(outcome), bytes);
  }

  /** Only a claim, like a table's. */
  groups(run: number): Int32Array | undefined {
    const bytes = this.#database.prepare<[number], Buffer>('SELECT figures FROM runs WHERE id = ?').pluck().get(run);
    return bytes ? new Int32Array(bytes.length >> 2).map((_, record) => bytes.readInt32LE(4 * record)) : undefined;
  }

  /** Of a table or a file of records, newest first. */
  runs<Outcome>(table: number): StoredRun<Outcome>[] {
    return this.#database
      .prepare<[number], StoredRun<string>>(
        'SELECT id, fingerprint, made_at AS madeAt, outcome FROM runs WHERE table_id = ? ORDER BY id DESC',
      )
      .all(table)
      .map((run) => ({ ...run, outcome: JSON.parse(run.outcome) }));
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
        settings: settingsSchema.parse(JSON.parse(row.settings)),
        analysis: JSON.parse(row.analysis),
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
        witnesses: unpack(row.witnesses),
        ...unpackFigures(row.figures, row.hidden.length),
      }
    );
  }

  /** A copy that saves tabulating again. Losing it loses nothing. */
  tabulation(table: number, fingerprint: string): Buffer | undefined {
    return this.#database
      .prepare<[number, string], Buffer>('SELECT content FROM tabulations WHERE table_id = ? AND fingerprint = ?')
      .pluck()
      .get(table, fingerprint);
  }

  keepTabulation(table: number, fingerprint: string, content: Uint8Array): void {
    this.#database.prepare('INSERT OR REPLACE INTO tabulations VALUES (?, ?, ?)').run(table, fingerprint, content);
  }
}
