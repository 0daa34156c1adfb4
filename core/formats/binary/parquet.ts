// Not by name: an old Node lacks one of these, and would fail before it can be told which it needs.
import zlib from 'node:zlib';
import { InputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import { counted, overLimit } from '../../data/words.ts';
import type { Files } from '../files.ts';
import { cellText, textOf, wholeFile } from './values.ts';

const PAGE = { maxOutputLength: MOST.packedBytes };

export async function parquetText(files: Files, name: string): Promise<Uint8Array[]> {
  const { parquetMetadata, parquetRead, parquetSchema } = await import('hyparquet');
  const { buffer: file } = await wholeFile(files, name);
  const compressors = {
    GZIP: (bytes: Uint8Array) => new Uint8Array(zlib.gunzipSync(bytes, PAGE)),
    BROTLI: (bytes: Uint8Array) => new Uint8Array(zlib.brotliDecompressSync(bytes, PAGE)),
    ZSTD: (bytes: Uint8Array) => new Uint8Array(zlib.zstdDecompressSync(bytes, PAGE)),
  };
  try {
    const metadata = parquetMetadata(file);
    const columns = parquetSchema(metadata).children.map(({ element }) => element);
    const rowCount = metadata.row_groups.reduce((all, group) => all + Number(group.num_rows), 0);
    if (rowCount * columns.length > MOST.parquetValues)
      throw new InputError(
        `${name} has ${counted(rowCount, 'row')} of ${counted(columns.length, 'column')}. That makes ${overLimit(rowCount * columns.length, 'value', MOST.parquetValues)}. Leave out some columns, or save it as CSV.`,
      );
    // A 32-bit float holds 7 digits: read as a double, 0.1 would gain ten more.
    const text = (value: unknown, i: number) =>
      cellText(columns[i].type === 'FLOAT' && typeof value === 'number' ? Number(value.toPrecision(7)) : value);
    const pieces = [textOf([columns.map((column) => column.name)])];
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const onComplete = (rows: unknown[][]) => void pieces.push(textOf(rows.map((row) => row.map(text))));
      await parquetRead({ file, metadata, compressors, rowStart, rowEnd, onComplete });
      rowStart = rowEnd;
    }
    return pieces;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is a Parquet file that is damaged, or compressed in a way that Cellward does not read. Save it again, with Snappy, gzip, Zstandard or Brotli.`,
    );
  }
}
