// What anyone's published file shows of a table: a pattern, intervals, or changed values.

import { isSameName } from '../../data/columns.ts';
import { shiftPoint } from '../../data/decimal.ts';
import { errorAt, type InputError, inputError } from '../../data/errors.ts';
import type { Presentation } from '../../job/presentation.ts';
import { presentationFor } from '../../job/presentation.ts';
import { message } from '../../messages/message.ts';
import type { Message } from '../../messages/wording.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { nameOf } from '../../rules/marked.ts';
import { HOLDINGS, measuresIn } from '../../rules/measures.ts';
import { cellOfNodes, isInSomeTable, type Layout } from '../../table/layout.ts';
import { hiddenFromTheStart, type Ranges } from '../../table/problem.ts';
import { bareCodesOf, nodesByBareCode } from '../argus/codes.ts';
import { asText, binaryKind } from '../binary/as-text.ts';
import { sheetsOf } from '../binary/workbook.ts';
import { detectSeparator, readRows } from '../csv.ts';
import type { Files } from '../files.ts';
import { detectDecimalMark, readNumber } from '../numbers.ts';
import { RECORDS_SAMPLED } from '../records/file.ts';
import { tablesInHtml } from '../report/html.ts';
import { detectEncoding, readText } from '../text.ts';
import { type Entry, entriesIn, type Row, tidy } from './entries.ts';
import { Figures } from './figures.ts';
import { headingText } from './grid.ts';
import { footOf, marksOf, withTotalsNamed } from './presented.ts';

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
      unique.flatMap(([text, [node]]) => (hierarchy.codes[node] === bareCodesOf(hierarchy)[node] ? [] : [text])),
    );
    const usesPaths = paths.size > 0 && entries.some(({ codes }) => paths.has(codes[d] ?? ''));
    return new Map([...unique, ...(usesPaths ? [] : nodesByBareCode(hierarchy))]);
  });
  const seen = new Map<string, number>();
  return (codes) => {
    const choices = codes.map((code, d) => (code === undefined ? [0] : (finders[d].get(code) ?? [-1])));
    if (choices.every((nodes) => nodes.length === 1)) return choices.flat();
    let turn = seen.get(codes.join('\n')) ?? 0;
    seen.set(codes.join('\n'), turn + 1);
    const nodes = choices.toReversed().map((candidates) => {
      const node = candidates[turn % candidates.length];
      turn = Math.floor(turn / candidates.length);
      return node;
    });
    return nodes.reverse();
  };
}

/** One entry of a file, in units. The cell is numbered as in the joint problem, and is −1 at an empty position. */
interface Reading {
  readonly cell: number;
  readonly name: string;
  /** NaN where the file gives none. */
  readonly units: number;
  /** How many units its last digit stands for. */
  readonly step: number;
  readonly isHidden: boolean;
  readonly ends: number[];
  /** Linked tables may each list a cell that they share. */
  readonly isRepeated: boolean;
  refuse(fault: Message): InputError;
}

/** The entries of a file, without the lines that the presentation puts under a table, and with intervals taken apart. */
async function entriesOf(files: Files, name: string, table: MarkedTable, presentation: Presentation): Promise<Entry[]> {
  const marks = marksOf(presentation);
  const foot = new Set(footOf(presentation).map((line) => line.trim()));
  const isOfTable = ({ fields: [first, ...rest] }: Row) => !foot.has(first) || rest.some(Boolean);
  return (await partsOf(files, name))
    .flatMap((rows) => entriesIn(name, rows.filter(isOfTable), table))
    .map((entry) =>
      entry.text.includes(marks.range) ? { ...entry, text: marks.hidden, ends: entry.text.split(marks.range) } : entry,
    );
}

/** Reads the entries of each of the table's measures. */
async function readingsOf(
  files: Files,
  name: string,
  joint: MarkedTable,
  presentation: Presentation,
): Promise<Reading[]> {
  const layout = withTotalsNamed(joint.layout, presentation.totalLabel);
  const entries = await entriesOf(files, name, { ...joint, layout }, presentation);
  const measures = measuresIn(joint);
  // One measure of an earlier release is read by itself, and has no others to compare the file with.
  const known = [...measures.map(({ table }) => table.measure), ...(joint.showsHoldings ? [HOLDINGS] : [])];
  const unknown = known.length > 1 && entries.find(({ measure }) => !known.some((other) => isSameName(other, measure)));
  if (unknown)
    throw errorAt(name, unknown.line, message('published.unknown-measure', { measure: unknown.measure ?? '' }));

  const isWorkbook = (await binaryKind(files, name)) === 'workbook';
  return measures.flatMap(({ table, firstCell }) => {
    const own = entries.filter(({ measure }) => isSameName(measure, table.measure));
    const readings = readingsOfMeasure(
      { name, isWorkbook },
      own,
      { ...table, layout },
      presentationFor(presentation, table),
    );
    return firstCell === 0
      ? readings
      : readings.map((one) => (one.cell < 0 ? one : { ...one, cell: firstCell + one.cell }));
  });
}

/** Reads every entry, and refuses a file that lacks a cell or has one twice. */
function readingsOfMeasure(
  { name, isWorkbook }: { name: string; isWorkbook: boolean },
  entries: readonly Entry[],
  table: MarkedTable,
  presentation: Presentation,
): Reading[] {
  const { problem, layout } = table;
  const marks = marksOf(presentation);
  const { exactDecimals, step } = new Figures(problem.decimals, presentation);
  const mark =
    presentation.decimalMark ??
    detectDecimalMark(entries.slice(0, RECORDS_SAMPLED).flatMap(({ text, ends = [] }) => [text, ...ends])) ??
    '.';
  // A workbook's numbers are read with a point, however a spreadsheet shows them. Its intervals are text.
  const markOfValues = presentation.decimalMark && isWorkbook ? '.' : mark;
  const findNodes = nodeReader(layout, entries);
  const lineOf = new Int32Array(layout.keys.length);
  const inUnits = (text: string, decimalMark = mark) => shiftPoint(readNumber(text.trim(), decimalMark), exactDecimals);

  const readings = entries.map(({ codes, text, isMarked, line, ends: endTexts = [] }): Reading => {
    const refuse = (fault: Message) => errorAt(name, line, fault);
    const nodes = findNodes(codes);
    const isEmpty = text === marks.empty;
    const isBlank = !isEmpty && (text === '' || text.toLowerCase() === marks.hidden.toLowerCase());
    const units = isEmpty ? 0 : inUnits(text, markOfValues);
    if (!isBlank && Number.isNaN(units)) throw refuse(message('published.not-a-number', { mark: marks.hidden }));
    const ends = [-Infinity, Infinity].map((open, i) => (endTexts[i] ? inUnits(endTexts[i]) : open));
    if (ends.some(Number.isNaN) || endTexts.length > 2) throw refuse(message('published.bad-interval'));
    const unknown = nodes.indexOf(-1);
    if (unknown >= 0 && units !== 0)
      throw refuse(
        message('published.unknown-code', { dimension: layout.dimensions[unknown].name, code: codes[unknown] ?? '' }),
      );
    if (unknown < 0 && !isInSomeTable(layout, nodes))
      throw refuse(message('published.in-no-table', { cell: codes.join(', ') }));
    const cell = cellOfNodes(layout, nodes);
    const isRepeated = lineOf[cell] > 0;
    if (isRepeated && !layout.tables)
      throw refuse(message('published.repeated-cell', { cell: nameOf(table, cell), line: lineOf[cell] }));
    if (cell >= 0) lineOf[cell] = line;
    const isHidden = isBlank || isMarked === true;
    return {
      cell,
      name: codes.concat(table.measure ?? []).join(', '),
      units,
      step,
      isHidden,
      ends,
      isRepeated,
      refuse,
    };
  });
  const missing = lineOf.findIndex((line, cell) => line === 0 && problem.value[cell] !== 0);
  if (missing >= 0)
    throw inputError('published.missing-cell', { file: name, cell: nameOf(table, missing), mark: marks.hidden });
  return readings;
}

/**
 * Checks on the way that the file's values are this table's, and that its intervals hold them. A figure that the
 * presentation rounds is taken to be known exactly, which errs on the safe side.
 */
export async function readPattern(
  files: Files,
  name: string,
  table: MarkedTable,
  presentation: Presentation = {},
): Promise<{ hidden: Uint8Array; ranges?: Ranges; notes: (Message | false)[] }> {
  const { problem, layout } = table;
  const readings = await readingsOf(files, name, table, presentation);
  const hidden = hiddenFromTheStart(problem);
  for (const { firstCell } of measuresIn(table)) hidden.fill(0, firstCell, firstCell + layout.keys.length);
  const ranges = { lower: problem.value.map(() => -Infinity), upper: problem.value.map(() => Infinity) };
  for (const { cell, name, units, step, isHidden, ends, isRepeated, refuse } of readings) {
    const value = problem.value[cell] ?? 0;
    if (Math.abs(units - value) > step / 2 || ends[0] > value || ends[1] < value)
      throw refuse(message('published.other-value', { cell: name }));
    if (cell < 0) continue;
    // Published once, it is known.
    hidden[cell] = Number(isHidden && (!isRepeated || hidden[cell] === 1));
    ranges.lower[cell] = Math.max(ranges.lower[cell], ends[0]);
    ranges.upper[cell] = Math.min(ranges.upper[cell], ends[1]);
  }
  const hiddenEmpty = readings.filter(({ cell, isHidden }) => cell < 0 && isHidden).length;
  const notes = [
    hiddenEmpty > 0 && message('published.hides-empty-cells', { cells: hiddenEmpty }),
    readings.some(({ isHidden, units }) => isHidden && !Number.isNaN(units)) &&
      message('published.shows-hidden-values'),
  ];
  return { hidden, notes, ...(readings.some(({ ends }) => ends.some(Number.isFinite)) && { ranges }) };
}

/** The values of an adjusted or a rounded table, and the faults that those values cannot show. */
export async function readChanged(
  files: Files,
  name: string,
  table: MarkedTable,
  presentation: Presentation = {},
): Promise<{ published: Float64Array; faults: Message[] }> {
  if (table.measure !== undefined) throw inputError('published.changed-measures');
  const published = new Float64Array(table.layout.keys.length);
  const faults = [];
  for (const { cell, name: cellName, units, isRepeated, refuse } of await readingsOf(
    files,
    name,
    table,
    presentation,
  )) {
    if (Number.isNaN(units)) throw refuse(message('published.hidden-cell'));
    if (!Number.isSafeInteger(units)) throw refuse(message('published.too-many-decimals'));
    if (cell < 0 && units !== 0) faults.push(message('audit.empty-with-value', { cell: cellName }));
    if (isRepeated && published[cell] !== units) faults.push(message('audit.two-values', { cell: cellName }));
    if (cell >= 0) published[cell] = units;
  }
  return { published, faults };
}
