import { type CodeColumn, CodeColumnBuilder, type NumberColumn, NumberColumnBuilder } from '../../data/columns.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { quoted } from '../../messages/phrases.ts';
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

/** Digits are masked: a message may end up in a log. */
function numberFault(column: string, field: string): string {
  const shape = quoted(field.replace(/\p{Nd}/gu, '#'));
  return (['.', ','] as const).some((mark) => !Number.isNaN(readNumber(field, mark)))
    ? `${quoted(column)} has a number written as ${shape}, and its decimal mark is unclear or differs from the others'. Correct it, or state the mark (--decimal-mark).`
    : `${quoted(column)} holds ${shape}, which is not a number. Correct it, or remove the record.`;
}
