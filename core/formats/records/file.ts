import { InputError } from '../../data/errors.ts';
import type { Encoding } from '../../job/input.ts';
import type { Variable } from '../../job/variable.ts';
import { listed, quoted } from '../../messages/phrases.ts';
import type { RowHandler } from '../csv.ts';
import { type DecimalMark, detectDecimalMark, readNumber } from '../numbers.ts';
import { cleanField } from '../text.ts';

/** A column, with whatever its metadata says about it. Files are named as the metadata names them. */
export interface ColumnInfo extends Variable {
  readonly isDimension?: boolean;
  readonly isNumber?: boolean;
  readonly isContributor?: boolean;
  readonly decimals?: number;
  readonly isWeight?: boolean;
  /** Present if it is the column in which contributors ask for protection. */
  readonly requestCodes?: string[] | undefined;
  /** What it holds, in a ready-made table. */
  readonly tableRole?: 'shadow' | 'cost' | 'lowerLevel' | 'upperLevel' | 'count' | 'largest' | 'status' | undefined;
  /** The characters that its codes are padded to. */
  readonly width?: number;
}

export interface StatusCodes {
  readonly safe: string;
  readonly sensitive: string;
  readonly publish: string;
}

/** A file of records in any format, opened but not yet read. */
export interface RecordFile {
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly encoding: Encoding;
  /** Absent in a fixed-width file. */
  readonly separator?: string | undefined;
  /** Stated by the user; otherwise each column's own values decide. */
  readonly decimalMark?: DecimalMark | undefined;
  /** The τ-Argus metadata that describes it, if any. */
  readonly metadata?: string;
  /** Present if that metadata describes a ready-made table. */
  readonly statusCodes?: StatusCodes | undefined;
  /** Streams the records, each with one field a column. */
  read(onRecord: RowHandler): Promise<void>;
}

const foldedName = (name: string) => name.trim().normalize('NFKC').toLowerCase();

/** A column's place by its name, in any case where that is not ambiguous. */
export function findColumn(file: RecordFile, name: string): number {
  const matching = (fold: (name: string) => string) =>
    [...file.columns.keys()].filter((i) => fold(file.columns[i].name) === fold(name));
  const exact = matching((text) => text);
  const found = exact.length > 0 ? exact : matching(foldedName);
  if (found.length === 1) return found[0];
  const source = file.metadata ?? file.name;
  if (found.length > 1)
    throw new InputError(`${source} has ${found.length} columns named ${quoted(name)}. Give each its own name.`);
  const names = file.columns.map((column) => column.name);
  // Without a header, the "names" are a record's confidential values.
  const looksLikeData = !file.metadata && names.some((text) => !Number.isNaN(readNumber(text, '.')));
  const remedy = looksLikeData
    ? 'If its first line is not a header, name the columns (--names), or give its metadata (--metadata).'
    : `Use one of: ${listed(names.map(quoted), 30)}.`;
  throw new InputError(`${source} has no column ${quoted(name)}. ${remedy}`);
}

export async function firstRecords(file: RecordFile, count: number): Promise<string[][]> {
  const records: string[][] = [];
  await file.read((fields) => records.push(fields.map(cleanField)) < count);
  return records;
}

/** The decimal mark that holds for a column, going by its first records. */
export function decimalMarkOf(file: RecordFile, records: readonly string[][], place: number): DecimalMark | undefined {
  return file.decimalMark ?? detectDecimalMark(records.map((fields) => fields[place]));
}

/** A number that is not available, as SAS, people and R write that. */
export const UNKNOWNS = new Set(['.', '?', 'NA']);

/** No number: there is none, or it is not available. */
export const BLANKS = new Set(['', '-', ...UNKNOWNS]);

export const RECORDS_SAMPLED = 1000;
