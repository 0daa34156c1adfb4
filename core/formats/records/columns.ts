import { type CodeColumn, CodeColumnBuilder, type NumberColumn, NumberColumnBuilder } from '../../data/columns.ts';
import { errorAt, inputError } from '../../data/errors.ts';
import { type Message, message } from '../../messages/message.ts';
import { readNumber } from '../numbers.ts';
import { bareField } from '../text.ts';
import { BLANKS, decimalMarkOf, firstRecords, RECORDS_SAMPLED, type RecordFile, UNKNOWNS } from './file.ts';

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
  const codes = codePlaces.map((place) => ({ place, builder: new CodeColumnBuilder() }));
  const numbers = numberPlaces.map((place) => ({
    place,
    builder: new NumberColumnBuilder(),
    mark: decimalMarkOf(file, sample, place),
  }));
  // Countries that separate fields by semicolons also group thousands by points, so there 1.234 may well mean 1234.
  const pointMayGroup = file.separator === ';' && !file.metadata;
  await file.read((fields, line) => {
    for (const { place, builder } of codes) builder.add(bareField(fields[place]), line);
    for (const { place, builder, mark } of numbers) {
      const field = bareField(fields[place]);
      const value = readNumber(field, mark);
      const isUnclear = pointMayGroup && !mark && field.includes('.') && !Number.isNaN(readNumber(field, ','));
      if (isUnclear || (Number.isNaN(value) && !BLANKS.has(field)))
        throw errorAt(file.name, line, numberFault(file.columns[place].name, field));
      if (Number.isNaN(value) && UNKNOWNS.has(field)) builder.addUnknown(line);
      else builder.add(value, line);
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

/** The field's digits are masked, because a message may end up in a log. */
function numberFault(column: string, field: string): Message {
  const shape = field.replace(/\p{Nd}/gu, '#');
  const isNumberWithSomeMark = (['.', ','] as const).some((mark) => !Number.isNaN(readNumber(field, mark)));
  return message(isNumberWithSomeMark ? 'column.unclear-decimal-mark' : 'column.not-a-number', { column, shape });
}
