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

  /** A file belongs to the project only once an edit names it. `keepOnly` deletes those that no edit names. */
  create(): number {
    return Number(this.#database.prepare('INSERT INTO files DEFAULT VALUES').run().lastInsertRowid);
  }

  append(file: number, bytes: Uint8Array): void {
    this.#database
      .prepare('INSERT INTO file_pieces (file, bytes, crc) VALUES (?, ?, ?)')
      .run(file, bytes, crc32(bytes));
  }

  /** Each piece is read by a separate query, so that the database is free for other work in between. */
  *read(file: number): Generator<Uint8Array> {
    const next = this.#database.prepare<[number, number], { id: number; bytes: Buffer; crc: number | null }>(
      'SELECT id, bytes, crc FROM file_pieces WHERE file = ? AND id > ? ORDER BY id LIMIT 1',
    );
    for (let piece = next.get(file, -1); piece; piece = next.get(file, piece.id)) {
      // SQLite checks the structure of its file, but would not notice a changed digit.
      if (piece.crc !== null && piece.crc !== crc32(piece.bytes)) throw damage();
      yield piece.bytes;
    }
  }

  /** A file's SHA-256. It is cached, so the file must be complete. */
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
