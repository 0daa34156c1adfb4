// What the readers of binary formats share.

import { inputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import type { Files } from '../files.ts';

/** A binary file's rows, converted to text. */
export interface Converted {
  /** Consecutive pieces of tab-separated UTF-8 text, each made by `textOf`. */
  readonly pieces: readonly Uint8Array[];
  /** For each column with cells that are merged over several rows, the first row that repeats a value. */
  readonly mergedFrom?: ReadonlyMap<number, number> | undefined;
}

/** The first row that a reader gives holds the columns' names. `sheet` matters only to a format that can hold several tables. */
export type BinaryReader = (files: Files, name: string, sheet: string | undefined) => Promise<Converted>;

export async function allBytes(files: Files, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of files.read(name)) {
    pieces.push(bytes);
    size += bytes.length;
    if (size > MOST.packedBytes) throw inputError('binary.too-large', { file: name, most: MOST.packedBytes });
  }
  return new Uint8Array(Buffer.concat(pieces));
}

export function cellText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace(/T00:00:00.000Z$/, '');
  // A spreadsheet shows 15 digits; what lies beyond them is the noise of its arithmetic.
  if (typeof value === 'number')
    return Number.isNaN(value) ? '' : String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  return String(value ?? '');
}

const field = (text: string) => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** The rows as tab-separated UTF-8 text. */
export const textOf = (rows: readonly string[][]) =>
  Buffer.from(rows.map((row) => `${row.map(field).join('\t')}\n`).join(''));
