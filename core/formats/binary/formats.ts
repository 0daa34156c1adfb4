// The file formats that Cellward recognises by their first bytes. A file that matches none is read as text.
// To read another format, write a `BinaryReader` beside this file and add an entry below. Records, hierarchies and
// a priori files are all read through this list, on the command line and in the window.

import { inputError } from '../../data/errors.ts';
import { parquetAsText } from './parquet.ts';
import type { BinaryReader } from './values.ts';
import { workbookAsText } from './workbook.ts';

export interface BinaryFormat {
  readonly name: string;
  /** The bytes that such a file may start with, each written as one character. The file's name plays no part. */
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
