import { errorAt, InputError } from '../../data/errors.ts';
import type { Input } from '../../job/input.ts';
import { counted } from '../../messages/phrases.ts';
import { type Dialect, detectSeparator, type RowHandler, readRows } from '../csv.ts';
import { withoutFormulaGuard } from '../csv-field.ts';
import type { Files } from '../files.ts';
import { cleanField, detectEncoding } from '../text.ts';
import type { RecordFile } from './file.ts';

const MOST_TITLE_LINES = 10;

/** Delimited text with a header, or with `names` in place of one. */
export async function openDelimited(files: Files, input: Input): Promise<RecordFile> {
  const { file: name, decimalMark } = input;
  const encoding = input.encoding ?? (await detectEncoding(files, name));
  const dialect = { encoding, separator: input.separator ?? (await detectSeparator(files, name, encoding)) };
  const header = input.names ? { names: input.names, line: 0 } : await findHeader(files, name, dialect);
  const origin = input.names ? 'the list of names' : `the header on line ${header.line}`;
  return {
    name,
    ...dialect,
    decimalMark,
    columns: header.names.map((column) => ({ name: column })),
    read: (onRecord) =>
      readRows(files, name, dialect, withWidth(name, header.names.length, origin, header.line, onRecord)),
  };
}

/** Passes on the rows after `lastSkipped`, and refuses one of another width. */
export function withWidth(
  name: string,
  width: number,
  origin: string,
  lastSkipped: number,
  onRecord: RowHandler,
): RowHandler {
  return (fields, line) => {
    if (line <= lastSkipped) return true;
    if (fields.length < width || (fields.length > width && fields.slice(width).some((field) => field.trim() !== ''))) {
      const remedy =
        'Correct the line, put quotes around a field that holds the separator, or state the separator (--separator).';
      throw errorAt(
        name,
        line,
        `the line has ${counted(fields.length, 'field')}, but ${origin} has ${width}. ${remedy}`,
      );
    }
    return onRecord(fields, line);
  };
}

/** The first row with several names in it: rows above that are a title. */
async function findHeader(files: Files, name: string, dialect: Dialect): Promise<{ names: string[]; line: number }> {
  const rows: { names: string[]; line: number }[] = [];
  const isWide = ({ names }: { names: string[] }) => names.filter(Boolean).length > 1;
  await readRows(files, name, dialect, (fields, line) => {
    const row = { names: fields.map((field) => withoutFormulaGuard(cleanField(field))), line };
    return rows.push(row) <= MOST_TITLE_LINES && !isWide(row);
  });
  if (rows.length === 0) throw new InputError(`${name} is empty. Check that this is the right file.`);
  return rows.find(isWide) ?? rows[0];
}
