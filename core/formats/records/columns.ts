import { type CodeColumn, CodeColumnBuilder, type NumberColumn, NumberColumnBuilder } from '../../data/columns.ts';
import { shortIntegerIn } from '../../data/decimal.ts';
import { errorAt, inputError } from '../../data/errors.ts';
import { type Message, message } from '../../messages/message.ts';
import type { RowHandler, SpanHandler } from '../csv.ts';
import { readNumber } from '../numbers.ts';
import { bareField } from '../text.ts';
import { BLANKS, decimalMarkOf, firstRecords, RECORDS_SAMPLED, type RecordFile, UNKNOWNS } from './file.ts';
import { KnownFields } from './known-fields.ts';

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
  if (sample.length === 0) throw inputError('column.no-records', { file: file.name });
  const codes = codePlaces.map((place) => ({ place, builder: new CodeColumnBuilder(), known: new KnownFields() }));
  const numbers = numberPlaces.map((place) => ({
    place,
    builder: new NumberColumnBuilder(),
    mark: decimalMarkOf(file, sample, place),
  }));
  // Countries that separate fields by semicolons also group thousands by points, so there 1.234 may well mean 1234.
  const pointMayGroup = file.separator === ';' && !file.metadata;
  function addNumber({ place, builder, mark }: (typeof numbers)[number], written: string, line: number): void {
    const field = bareField(written);
    const value = readNumber(field, mark);
    const isUnclear = pointMayGroup && !mark && field.includes('.') && !Number.isNaN(readNumber(field, ','));
    if (isUnclear || (Number.isNaN(value) && !BLANKS.has(field)))
      throw errorAt(file.name, line, numberFault(file.columns[place].name, field));
    if (Number.isNaN(value) && UNKNOWNS.has(field)) builder.addUnknown(line);
    else builder.add(value, line);
  }
  const onRecord: RowHandler = (fields, line) => {
    for (const { place, builder } of codes) builder.add(bareField(fields[place]), line);
    for (const column of numbers) addNumber(column, fields[column.place], line);
  };
  // Codes that were seen before and short integers are read in place. Any other field is read as above.
  const onSpans: SpanHandler = (text, starts, line) => {
    for (const { place, builder, known } of codes) {
      const code = known.find(text, starts[place], starts[place + 1] - 1);
      if (code >= 0) builder.addKnown(code);
      else {
        const field = text.slice(starts[place], starts[place + 1] - 1);
        known.remember(field, builder.add(bareField(field), line));
      }
    }
    for (const column of numbers) {
      const start = starts[column.place];
      const end = starts[column.place + 1] - 1;
      const integer = shortIntegerIn(text, start, end);
      if (integer >= 0) column.builder.add(integer, line);
      else addNumber(column, text.slice(start, end), line);
    }
  };
  await file.read(onRecord, onSpans);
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

/** The field's digits are masked, because a message may end up in a log. */
function numberFault(column: string, field: string): Message {
  const shape = field.replace(/\p{Nd}/gu, '#');
  const isNumberWithSomeMark = (['.', ','] as const).some((mark) => !Number.isNaN(readNumber(field, mark)));
  return message(isNumberWithSomeMark ? 'column.unclear-decimal-mark' : 'column.not-a-number', { column, shape });
}
