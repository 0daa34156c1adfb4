// What anyone's published file shows of a table: a pattern, intervals, or changed values.

import { isSameName } from '../../data/columns.ts';
import { shiftPoint } from '../../data/decimal.ts';
import { errorAt, type InputError, inputError } from '../../data/errors.ts';
import { measureNameOf, type Presentation, presentationFor } from '../../job/presentation.ts';
import { message } from '../../messages/message.ts';
import type { Message } from '../../messages/wording.ts';
import { type MarkedTable, nameOf } from '../../rules/marked.ts';
import { measuresIn } from '../../rules/measures.ts';
import { cellOfNodes, isInSomeTable } from '../../table/layout.ts';
import { hiddenFromTheStart, type Ranges } from '../../table/problem.ts';
import type { Files } from '../files.ts';
import { checkAccompanying } from './accompanying.ts';
import { type Contents, type ReadingOptions, readContents } from './contents.ts';
import { Figures } from './figures.ts';
import { nodeReader } from './nodes.ts';
import { marksOf } from './presented.ts';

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

/** Reads the entries of each of the table's measures, and checks the figures that accompany them. */
function readingsOf(contents: Contents, joint: MarkedTable, presentation: Presentation): Reading[] {
  const readings = measuresIn(joint).flatMap(({ table, firstCell }) => {
    const own = readingsOfMeasure(
      contents,
      { ...table, layout: contents.layout },
      presentationFor(presentation, table),
    );
    return firstCell === 0 ? own : own.map((one) => (one.cell < 0 ? one : { ...one, cell: firstCell + one.cell }));
  });
  checkAccompanying(contents, joint, presentation);
  return readings;
}

const notesOn = ({ isPreview, unread }: Contents): (Message | false)[] => [
  isPreview && message('preview.audited'),
  unread !== undefined && message('published.column-not-judged', { column: unread }),
];

/** Reads every entry, and refuses a file that lacks a cell or has one twice. */
function readingsOfMeasure(contents: Contents, table: MarkedTable, presentation: Presentation): Reading[] {
  const { name, series, figureIn, endIn } = contents;
  const { problem, layout } = table;
  const entries = contents.entries[series.findIndex((one) => isSameName(one.name, measureNameOf(table)))] ?? [];
  const marks = marksOf(presentation);
  const { exactDecimals, step } = new Figures(problem.decimals, presentation);
  const findNodes = nodeReader(layout, entries);
  const lineOf = new Int32Array(layout.keys.length);
  const inUnits = (figure: number) => shiftPoint(figure, exactDecimals);

  const readings = entries.map(({ codes, text, isMarked, place, line, ends: endTexts = [] }): Reading => {
    const refuse = (fault: Message) => errorAt(place, line, fault);
    const nodes = findNodes(codes);
    const isEmpty = text === marks.empty;
    const isBlank = !isEmpty && (text === '' || text.toLowerCase() === marks.hidden.toLowerCase());
    const units = isEmpty ? 0 : inUnits(figureIn(text));
    if (!isBlank && Number.isNaN(units)) throw refuse(message('published.not-a-number', { mark: marks.hidden }));
    const ends = [-Infinity, Infinity].map((open, i) => (endTexts[i] ? inUnits(endIn(endTexts[i])) : open));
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
  options: ReadingOptions = {},
): Promise<{ hidden: Uint8Array; ranges?: Ranges; notes: (Message | false)[] }> {
  const { problem, layout } = table;
  const contents = await readContents(files, name, table, presentation, options);
  const readings = readingsOf(contents, table, presentation);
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
    ...notesOn(contents),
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
  options: ReadingOptions = {},
): Promise<{ published: Float64Array; faults: Message[]; notes: (Message | false)[] }> {
  if (table.measure !== undefined) throw inputError('published.changed-measures');
  const published = new Float64Array(table.layout.keys.length);
  const faults = [];
  const contents = await readContents(files, name, table, presentation, options);
  for (const { cell, name: cellName, units, isRepeated, refuse } of readingsOf(contents, table, presentation)) {
    if (Number.isNaN(units)) throw refuse(message('published.hidden-cell'));
    if (!Number.isSafeInteger(units)) throw refuse(message('published.too-many-decimals'));
    if (cell < 0 && units !== 0) faults.push(message('audit.empty-with-value', { cell: cellName }));
    if (isRepeated && published[cell] !== units) faults.push(message('audit.two-values', { cell: cellName }));
    if (cell >= 0) published[cell] = units;
  }
  return { published, faults, notes: notesOn(contents) };
}
