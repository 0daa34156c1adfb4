// What the readers of workbooks and Parquet files share.

import { InputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import { counted } from '../../messages/phrases.ts';
import type { Files } from '../files.ts';

export async function wholeFile(files: Files, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of files.read(name)) {
    pieces.push(bytes);
    size += bytes.length;
    if (size > MOST.packedBytes)
      throw new InputError(`${name} passes the limit of ${counted(MOST.packedBytes, 'byte')}. Save its data as CSV.`);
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
export const textOf = (rows: readonly string[][]) =>
  Buffer.from(rows.map((row) => `${row.map(field).join('\t')}\n`).join(''));
