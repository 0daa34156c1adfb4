import { type CodeColumn, CodeColumnBuilder, type NumberColumn, NumberColumnBuilder } from '../../data/columns.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { listed, quoted } from '../../data/words.ts';
import type { Encoding, Variable } from '../../job/job.ts';
import type { RowHandler } from '../csv.ts';
import { type DecimalMark, detectDecimalMark, readNumber } from '../numbers.ts';
import { bareField, cleanField } from '../text.ts';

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

/** No number, as people, SAS and R write that. */
export const BLANKS = new Set(['', '-', '.', '?', 'NA']);

export const RECORDS_SAMPLED = 1000;

export interface Columns {
  readonly codes: Map<number, CodeColumn>;
  readonly numbers: Map<number, NumberColumn>;
}

/** Reads the columns at the given places in one pass, and keeps nothing of the others. */
export async function readColumns(
  file: RecordFile,
  codePlaces: readonly number[],
  numberPlaces: readonly number[],
): Promise<Columns> {
  const sample = await firstRecords(file, RECORDS_SAMPLED);
  if (sample.length === 0) throw new InputError(`${file.name} has no records. Check that this is the right file.`);
  const codes = codePlaces.map((place) => ({ place, builder: new CodeColumnBuilder() }));
  const numbers = numberPlaces.map((place) => ({
    place,
    builder: new NumberColumnBuilder(),
    mark: decimalMarkOf(file, sample, place),
  }));
  // Where semicolons are usual, 1.234 is as likely to be a thousand and more.
  const doubtsPoints = file.separator === ';' && !file.metadata;
  await file.read((fields, line) => {
    for (const { place, builder } of codes) builder.add(bareField(fields[place]), line);
    for (const { place, builder, mark } of numbers) {
      const field = bareField(fields[place]);
      const value = readNumber(field, mark);
      const isUnclear = doubtsPoints && !mark && field.includes('.') && !Number.isNaN(readNumber(field, ','));
      if (isUnclear || (Number.isNaN(value) && !BLANKS.has(field)))
        throw errorAt(file.name, line, numberFault(file.columns[place].name, field));
      builder.add(value, line);
    }
  });
  return {
    codes: new Map(codes.map(({ place, builder }) => [place, builder.build(file.columns[place].name)])),
    numbers: new Map(
      numbers.map(({ place, builder }) => [
        place,
        builder.build(file.columns[place].name, file.columns[place].decimals),
      ]),
    ),
  };
}

/** Digits are masked: a message may end up in a log. */
function numberFault(column: string, field: string): string {
  const shape = quoted(field.replace(/\p{Nd}/gu, '#'));
  return (['.', ','] as const).some((mark) => !Number.isNaN(readNumber(field, mark)))
    ? `${quoted(column)} has a number written as ${shape}, and its decimal mark is unclear or differs from the others'. Correct it, or state the mark (--decimal-mark).`
    : `${quoted(column)} holds ${shape}, which is not a number. Correct it, or remove the record.`;
}
