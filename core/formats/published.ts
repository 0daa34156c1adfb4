// The published CSV: one row a cell, with `x` for every hidden value.
import { Release } from '../audit/release.ts';
import { formatUnits, shiftPoint } from '../data/decimal.ts';
import { counted, errorAt, InputError, quoted } from '../data/errors.ts';
import { cellAt, cellName, codesAt, type Frame, isInSomeTable, keyOf, nodeFinder } from '../table/layout.ts';
import { hiddenFromTheStart } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import { csvField, withoutFormulaGuard } from './csv.ts';
import { openDelimited } from './delimited.ts';
import type { Files } from './files.ts';
import { readNumber } from './numbers.ts';
import { decimalMarkOf, findColumn, firstRecords, RECORDS_SAMPLED } from './records.ts';
import { cleanField } from './text.ts';

export const HIDDEN_MARK = 'x';

/** The dimensions' column names. One that clashes with a column of ours gets a suffix. */
export function codeHeaders({ dimensions }: Frame, ours: readonly string[]): string[] {
  return dimensions.map(({ name }) => (ours.includes(name.toLowerCase()) ? `${name}_code` : name));
}

export function* publishedLines(release: Release): Generator<string> {
  const values = Release.valuesOf(release);
  const { layout, decimals } = release;
  yield `${codeHeaders(layout, ['value']).map(csvField).join()},value\n`;
  for (const [cell, value] of values.entries()) {
    yield `${codesAt(layout, layout.keys[cell]).map(csvField).join()},${Number.isNaN(value) ? HIDDEN_MARK : formatUnits(value, decimals)}\n`;
  }
}

/** The pattern in anyone's published file, after checking that its values are this table's. */
export async function readPattern(
  files: Files,
  name: string,
  { problem, layout }: Table,
): Promise<{ hidden: Uint8Array; notes: string[] }> {
  const file = await openDelimited(files, { file: name });
  const codePlaces = codeHeaders(layout, ['value']).map((header) => findColumn(file, header));
  const valuePlace = findColumn(file, 'value');
  const mark = decimalMarkOf(file, await firstRecords(file, RECORDS_SAMPLED), valuePlace);
  const findNodes = nodeFinder(layout);
  const hidden = hiddenFromTheStart(problem).fill(0, 0, layout.keys.length);
  const lineOf = new Int32Array(layout.keys.length);
  let hiddenEmpty = 0;

  await file.read((fields, line) => {
    const codes = codePlaces.map((place) => withoutFormulaGuard(cleanField(fields[place])));
    const nodes = findNodes(codes);
    const text = cleanField(fields[valuePlace]);
    const isHidden = text === '' || text.toLowerCase() === HIDDEN_MARK;
    const units = text === '-' ? 0 : shiftPoint(readNumber(text, mark), problem.decimals);
    if (!isHidden && Number.isNaN(units))
      throw errorAt(name, line, `the value is neither a number nor ${HIDDEN_MARK}. Correct it.`);
    const unknown = nodes.indexOf(-1);
    if (unknown >= 0 && units !== 0) {
      throw errorAt(
        name,
        line,
        `${quoted(layout.dimensions[unknown].name)} has no code ${quoted(codes[unknown])} in this table. Use the table options that the file was made with.`,
      );
    }
    if (unknown < 0 && !isInSomeTable(layout, nodes))
      throw errorAt(
        name,
        line,
        `${codes.join(', ')} is in none of the linked tables. Name every table that the file shows.`,
      );
    const cell = unknown >= 0 ? -1 : cellAt(layout, keyOf(layout, nodes));
    if (!isHidden && Math.abs(units - (cell < 0 ? 0 : problem.value[cell])) > 0.5) {
      throw errorAt(
        name,
        line,
        `the value of ${codes.join(', ')} is not the table's. Use the data and the table options that the file was made with.`,
      );
    }
    if (cell < 0) {
      hiddenEmpty += Number(isHidden);
      return;
    }
    // Linked tables may each list a cell that they share. Published once, it is known.
    if (lineOf[cell] && layout.tables) {
      hidden[cell] &= Number(isHidden);
      return;
    }
    if (lineOf[cell])
      throw errorAt(name, line, `${cellName(layout, cell)} is already on line ${lineOf[cell]}. Keep one of them.`);
    lineOf[cell] = line;
    hidden[cell] = Number(isHidden);
  });

  const missing = lineOf.findIndex((line, cell) => line === 0 && problem.value[cell] !== 0);
  if (missing >= 0)
    throw new InputError(
      `${name} has no row for ${cellName(layout, missing)}. Only empty cells may be left out: add it, with ${HIDDEN_MARK} if it is hidden.`,
    );
  return {
    hidden,
    notes:
      hiddenEmpty > 0
        ? [`The file hides ${counted(hiddenEmpty, 'empty cell')}. Readers are taken to know which cells are empty.`]
        : [],
  };
}
