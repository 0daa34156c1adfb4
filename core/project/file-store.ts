import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { damage } from './faults.ts';

/** The user's files, byte for byte, in pieces so that none need fit in memory. */
export class FileStore {
  readonly #database: Database;
  readonly #digests = new Map<number, string>();

  constructor(database: Database) {
    this.#database = database;
  }

  /** A file counts for nothing until an edit names it; `keepOnly` clears away the rest. */
  create(): number {
    return Number(this.#database.prepare('INSERT INTO files DEFAULT VALUES').run().lastInsertRowid);
  }

  append(file: number, bytes: Uint8Array): void {
    this.#database
      .prepare('INSERT INTO file_pieces (file, bytes, crc) VALUES (?, ?, ?)')
      .run(file, bytes, crc32(bytes));
  }

  /** Each piece is a query of its own, so that other work may come between them. */
  *read(file: number): Generator<Uint8Array> {
    const next = this.#database.prepare<[number, number], { id: number; bytes: Buffer; crc: number | null }>(
      'SELECT id, bytes, crc FROM file_pieces WHERE file = ? AND id > ? ORDER BY id LIMIT 1',
    );
    for (let piece = next.get(file, -1); piece; piece = next.get(file, piece.id)) {
      // SQLite checks its own structure, but would not notice a changed digit.
      if (piece.crc !== null && piece.crc !== crc32(piece.bytes)) throw damage();
      yield piece.bytes;
    }
  }

  /** The SHA-256 of a file that is whole. */
  digest(file: number): string {
    const digest =
      this.#digests.get(file) ??
      this.read(file)
        .reduce((hash, bytes) => hash.update(bytes), createHash('sha256'))
        .digest('hex');
    this.#digests.set(file, digest);
    return digest;
  }

  keepOnly(files: readonly number[]): void {
    this.#database
      .prepare('DELETE FROM files WHERE id NOT IN (SELECT value FROM json_each(?))')
      .run(JSON.stringify(files));
  }
}
