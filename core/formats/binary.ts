// Workbooks and Parquet files become tab-separated text here, so that every reader takes them.
import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from 'node:zlib';
import { InputError, listed, quoted } from '../data/errors.ts';
import type { Files } from './files.ts';

export interface Sheet {
  readonly name: string;
  readonly rows: string[][];
}

type Kind = 'workbook' | 'parquet';

const SIGNATURES: [start: string, kind: Kind | string][] = [
  ['PK\x03\x04', 'workbook'],
  ['PAR1\x15', 'parquet'],
  ['$FL2', 'is an SPSS file, which Cellward does not read. Save it as CSV, xlsx or Parquet.'],
  ['$FL3', 'is an SPSS file, which Cellward does not read. Save it as CSV, xlsx or Parquet.'],
  ['\xd0\xcf\x11\xe0', 'is an old Excel workbook, or one with a password. Save it as xlsx without one, or as CSV.'],
];

/** Undefined for anything that may be text. */
export async function binaryKind(files: Files, name: string): Promise<Kind | undefined> {
  for await (const bytes of files.read(name)) {
    const start = String.fromCharCode(...bytes.subarray(0, 5));
    const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
    if (kind === undefined || kind === 'workbook' || kind === 'parquet') return kind;
    throw new InputError(`${name} ${kind}`);
  }
  return undefined;
}

async function whole(files: Files, name: string): Promise<ArrayBuffer> {
  return new Uint8Array(Buffer.concat(await Array.fromAsync(files.read(name)))).buffer;
}

function cellText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace(/T00:00:00.000Z$/, '');
  // A spreadsheet shows 15 digits; what lies beyond them is the noise of its arithmetic.
  if (typeof value === 'number')
    return Number.isNaN(value) ? '' : String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  return String(value ?? '');
}

/** The sheets that hold anything. */
export async function sheetsOf(files: Files, name: string): Promise<Sheet[]> {
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const bytes = await whole(files, name);
  const sheets = await readWorkbook(bytes).catch(() => {
    throw new InputError(`${name} is not a text file, nor a workbook that can be read. Save its data as xlsx or CSV.`);
  });
  return sheets
    .map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }))
    .filter(({ rows }) => rows.some((row) => row.some(Boolean)));
}

const field = (text: string) => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const textOf = (rows: readonly string[][]) => Buffer.from(rows.map((row) => `${row.map(field).join('\t')}\n`).join(''));

async function workbookText(files: Files, name: string, wanted: string | undefined): Promise<Uint8Array[]> {
  const sheets = await sheetsOf(files, name);
  const chosen =
    wanted === undefined ? sheets : sheets.filter((sheet) => sheet.name.toLowerCase() === wanted.toLowerCase());
  if (chosen.length === 1 || sheets.length === 0) return [textOf(chosen[0]?.rows ?? [])];
  const fault = wanted === undefined ? 'has several sheets' : `has no sheet ${quoted(wanted)}`;
  throw new InputError(
    `${name} ${fault}. Name the one to read (--sheet), or remove the others: ${listed(sheets.map((sheet) => quoted(sheet.name)))}.`,
  );
}

async function parquetText(files: Files, name: string): Promise<Uint8Array[]> {
  const { parquetMetadata, parquetRead, parquetSchema } = await import('hyparquet');
  const file = await whole(files, name);
  const compressors = {
    GZIP: (bytes: Uint8Array) => new Uint8Array(gunzipSync(bytes)),
    BROTLI: (bytes: Uint8Array) => new Uint8Array(brotliDecompressSync(bytes)),
    ZSTD: (bytes: Uint8Array) => new Uint8Array(zstdDecompressSync(bytes)),
  };
  try {
    const metadata = parquetMetadata(file);
    const columns = parquetSchema(metadata).children.map(({ element }) => element);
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
  } catch {
    throw new InputError(
      `${name} is a Parquet file that is damaged, or compressed in a way that Cellward does not read. Save it again, with Snappy, gzip, Zstandard or Brotli.`,
    );
  }
}

/** The same files, with this one as UTF-8 text if it is a workbook or a Parquet file. */
export async function asText(files: Files, name: string, sheet?: string): Promise<Files> {
  const kind = await binaryKind(files, name);
  if (!kind) return files;
  const pieces = kind === 'workbook' ? await workbookText(files, name, sheet) : await parquetText(files, name);
  return {
    locate: (mentioned, beside) => files.locate(mentioned, beside),
    async *read(other) {
      if (other !== name) yield* files.read(other);
      else
        for (const piece of pieces)
          for (let at = 0; at < piece.length; at += 1 << 18) yield piece.subarray(at, at + (1 << 18));
    },
  };
}
