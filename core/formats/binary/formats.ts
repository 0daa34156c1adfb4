// The binary formats that Cellward recognises. To read another, write its reader and add an entry here.

import { inputError } from '../../data/errors.ts';
import { parquetAsText } from './parquet.ts';
import type { BinaryReader } from './values.ts';
import { workbookAsText } from './workbook.ts';

export interface BinaryFormat {
  readonly name: string;
  /** A file is of this format if it starts with one of these, read as one character a byte. Its ending plays no part. */
  readonly signatures: readonly string[];
  /** A format that is recognised but not supported throws an error that says what to do instead. */
  readonly read: BinaryReader;
}

export const BINARY_FORMATS = [
  { name: 'workbook', signatures: ['PK\x03\x04'], read: workbookAsText },
  { name: 'parquet', signatures: ['PAR1\x15'], read: parquetAsText },
  {
    name: 'spss',
    signatures: ['$FL2', '$FL3'],
    read: (_, file) => Promise.reject(inputError('binary.spss', { file })),
  },
  {
    name: 'old-workbook',
    signatures: ['\xd0\xcf\x11\xe0'],
    read: (_, file) => Promise.reject(inputError('binary.old-workbook', { file })),
  },
] as const satisfies readonly BinaryFormat[];
