// The pattern of hidden cells in anyone's published file.
import { shiftPoint } from '../../data/decimal.ts';
import { counted, errorAt, InputError, quoted } from '../../data/errors.ts';
import { cellAt, cellName, isInSomeTable, keyOf, type Layout } from '../../table/layout.ts';
import { hiddenFromTheStart } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import { nodesByOwnCode, ownCodes } from '../argus/codes.ts';
import { asText, binaryKind, sheetsOf } from '../binary.ts';
import { detectSeparator, readRows } from '../csv.ts';
import type { Files } from '../files.ts';
import { detectDecimalMark, readNumber } from '../numbers.ts';
import { HIDDEN_MARK } from '../published.ts';
import { EMPTY_MARK, headingText } from '../published-grid.ts';
import { RECORDS_SAMPLED } from '../records.ts';
import { tablesInHtml } from '../report/html.ts';
import { detectEncoding, readText } from '../text.ts';
import { type Entry, entriesIn, type Row, tidy } from './entries.ts';

/** The rows of each sheet of a workbook, each table of a report, or the one of any other file. */
async function partsOf(source: Files, name: string): Promise<Row[][]> {
  const numbered = (rows: string[][]) =>
    rows
      .map((fields, i) => ({ fields: fields.map((field) => field.trim()), line: i + 1 }))
      .filter(({ fields }) => fields.some(Boolean));
  if ((await binaryKind(source, name)) === 'workbook')
    return (await sheetsOf(source, name)).map(({ rows }) => numbered(rows));
  const files = await asText(source, name);
  if (/\.html?$/i.test(name))
    return tablesInHtml((await Array.fromAsync(readText(files, name))).join('')).map(numbered);
  const encoding = await detectEncoding(files, name);
  const rows: Row[] = [];
  const dialect = { encoding, separator: await detectSeparator(files, name, encoding) };
  await readRows(files, name, dialect, (fields, line) => void rows.push({ fields: fields.map(tidy), line }));
  return [rows];
}

/**
 * Finds nodes by code or by heading. We name a parent that shares its code by its path. In a file without
 * paths, the code is taken for each of its nodes in turn, as τ-Argus lists them.
 */
function nodeReader({ dimensions }: Layout, entries: readonly Entry[]): (codes: Entry['codes']) => number[] {
  const finders = dimensions.map(({ hierarchy }, d) => {
    const unique = hierarchy.codes.flatMap((code, node) =>
      [headingText({ code, label: hierarchy.labels[node] }), code].map((text): [string, number[]] => [text, [node]]),
    );
    const paths = new Set(
      unique.flatMap(([text, [node]]) => (hierarchy.codes[node] === ownCodes(hierarchy)[node] ? [] : [text])),
    );
    const usesPaths = paths.size > 0 && entries.some(({ codes }) => paths.has(codes[d] ?? ''));
    return new Map([...unique, ...(usesPaths ? [] : nodesByOwnCode(hierarchy))]);
  });
  const seen = new Map<string, number>();
  return (codes) => {
    const choices = codes.map((code, d) => (code === undefined ? [0] : (finders[d].get(code) ?? [-1])));
    if (choices.every((nodes) => nodes.length === 1)) return choices.flat();
    let turn = seen.get(codes.join('\n')) ?? 0;
    seen.set(codes.join('\n'), turn + 1);
    const nodes = choices.toReversed().map((own) => {
      const node = own[turn % own.length];
      turn = Math.floor(turn / own.length);
      return node;
    });
    return nodes.reverse();
  };
}

/** Checks on the way that the file's values are this table's. */
export async function readPattern(
  files: Files,
  name: string,
  table: Table,
): Promise<{ hidden: Uint8Array; notes: string[] }> {
  const { problem, layout } = table;
  const entries = (await partsOf(files, name)).flatMap((rows) => entriesIn(name, rows, table));
  const mark = detectDecimalMark(entries.slice(0, RECORDS_SAMPLED).map(({ text }) => text)) ?? '.';
  const findNodes = nodeReader(layout, entries);
  const hidden = hiddenFromTheStart(problem).fill(0, 0, layout.keys.length);
  const lineOf = new Int32Array(layout.keys.length);
  let hiddenEmpty = 0;

  for (const { codes, text, isMarked, line } of entries) {
    const refuse = (fault: string) => errorAt(name, line, fault);
    const nodes = findNodes(codes);
    const isBlank = text === '' || text.toLowerCase() === HIDDEN_MARK;
    const isHidden = isBlank || isMarked === true;
    const units = text === EMPTY_MARK ? 0 : shiftPoint(readNumber(text, mark), problem.decimals);
    if (!isBlank && Number.isNaN(units)) throw refuse(`the value is neither a number nor ${HIDDEN_MARK}. Correct it.`);
    const unknown = nodes.indexOf(-1);
    if (unknown >= 0 && units !== 0)
      throw refuse(
        `${quoted(layout.dimensions[unknown].name)} has no code ${quoted(codes[unknown] ?? '')} in this table. Use the table options that the file was made with.`,
      );
    if (unknown < 0 && !isInSomeTable(layout, nodes))
      throw refuse(`${codes.join(', ')} is in none of the linked tables. Name every table that the file shows.`);
    const cell = unknown >= 0 ? -1 : cellAt(layout, keyOf(layout, nodes));
    if (!isBlank && Math.abs(units - (cell < 0 ? 0 : problem.value[cell])) > 0.5)
      throw refuse(
        `the value of ${codes.join(', ')} is not the table's. Use the data and the table options that the file was made with.`,
      );
    if (cell < 0) hiddenEmpty += Number(isHidden);
    // Linked tables may each list a cell that they share. Published once, it is known.
    else if (lineOf[cell] && layout.tables) hidden[cell] &= Number(isHidden);
    else if (lineOf[cell])
      throw refuse(`${cellName(layout, cell)} is already on line ${lineOf[cell]}. Keep one of them.`);
    else [lineOf[cell], hidden[cell]] = [line, Number(isHidden)];
  }

  const missing = lineOf.findIndex((line, cell) => line === 0 && problem.value[cell] !== 0);
  if (missing >= 0)
    throw new InputError(
      `${name} has no row for ${cellName(layout, missing)}. Only empty cells may be left out: add it, with ${HIDDEN_MARK} if it is hidden.`,
    );
  const notes = [];
  if (hiddenEmpty > 0)
    notes.push(
      `The file hides ${counted(hiddenEmpty, 'empty cell')}. Readers are taken to know which cells are empty.`,
    );
  if (entries.some(({ isMarked, text }) => isMarked && text.toLowerCase() !== HIDDEN_MARK))
    notes.push(
      'The file gives the true values of the cells that its statuses hide. The verdict is on that pattern: the file itself must not be published.',
    );
  return { hidden, notes };
}
