// Workbooks and Parquet files become tab-separated text here, so that every reader takes them.

import { InputError } from '../../data/errors.ts';
import type { Files } from '../files.ts';
import { parquetText } from './parquet.ts';
import { textOf } from './values.ts';
import type { Sheet } from './workbook.ts';
import { chosenSheet } from './workbook.ts';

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

/** The same files, with this one as UTF-8 text if it is a workbook or a Parquet file. */
export async function asText(
  files: Files,
  name: string,
  sheet?: string,
): Promise<Files & Partial<Pick<Sheet, 'mergedFrom'>>> {
  const kind = await binaryKind(files, name);
  if (!kind) return files;
  const chosen = kind === 'workbook' ? await chosenSheet(files, name, sheet) : undefined;
  const pieces = kind === 'workbook' ? [textOf(chosen?.rows ?? [])] : await parquetText(files, name);
  return {
    ...(chosen && { mergedFrom: chosen.mergedFrom }),
    locate: (mentioned, beside) => files.locate(mentioned, beside),
    async *read(other) {
      if (other !== name) yield* files.read(other);
      else
        for (const piece of pieces)
          for (let at = 0; at < piece.length; at += 1 << 18) yield piece.subarray(at, at + (1 << 18));
    },
  };
}
