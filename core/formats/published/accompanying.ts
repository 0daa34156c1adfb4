// Checks the figures of a published file that are in no equation: the numbers of holdings, and the derived figures.
// The proof takes them to tell nothing of a hidden cell. That is true only if they are what Cellward would have written.

import { isSameName } from '../../data/columns.ts';
import { errorAt } from '../../data/errors.ts';
import { measureNameOf, type Presentation, presentationFor } from '../../job/presentation.ts';
import { message } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { HOLDINGS } from '../../rules/measures.ts';
import { cellAt, cellOfNodes } from '../../table/layout.ts';
import type { Contents, PlacedEntry } from './contents.ts';
import { denominatorKey, derive } from './derived.ts';
import { Figures } from './figures.ts';
import { nodeReader } from './nodes.ts';
import { type Marks, marksOf } from './presented.ts';
import { EMPTY, HIDDEN, UNDEFINED, type Written } from './showing.ts';

/** An entry that is not hidden. Its cell is −1 at an empty position. */
interface Shown {
  readonly entry: PlacedEntry;
  readonly cell: number;
}

export function checkAccompanying(contents: Contents, table: MarkedTable, presentation: Presentation): void {
  const { layout, series, figureIn } = contents;
  const holdings = series.findIndex(({ name, isCount }) => isCount && isSameName(name, HOLDINGS));
  if (holdings < 0 && series.every(({ derivation }) => !derivation)) return;
  const marks = marksOf(presentation);
  const read = series.map((_, s) => readSeries(contents, s, marks));
  const summed = read.filter((_, s) => s !== holdings && !series[s].derivation);
  const ofHoldings = new Figures(0, presentationFor(presentation, { measure: HOLDINGS }));

  // The holdings are those of the first measure. Another, read by itself, may lack the records that leave it blank.
  const counts = isSameName(series[0].name, measureNameOf(table)) ? table.contributions?.count : undefined;

  /** What the file's measures allow a series to show in a cell. */
  function allowed(s: number, cell: number): Written {
    const { derivation } = series[s];
    if (!derivation) {
      if (summed.some(({ figures }) => figures[cell] === HIDDEN)) return HIDDEN;
      return counts ? ofHoldings.text(counts[cell]) : read[s].figures[cell];
    }
    const below = cellAt(layout, denominatorKey(layout, layout.keys[cell], derivation));
    const denominator = read[derivation.denominator].figures[below] ?? EMPTY;
    return derive(read[derivation.numerator].figures[cell], denominator, derivation);
  }

  for (const [s, { name, derivation }] of series.entries()) {
    for (const { entry, cell } of s === holdings || derivation ? read[s].shown : []) {
      const { text, codes, ends = [], place, line } = entry;
      const expected = cell < 0 ? EMPTY : allowed(s, cell);
      const values = { measure: name, cell: codes.join(', ') };
      if (expected === HIDDEN) throw errorAt(place, line, message('published.shown-beside-hidden', values));
      const isRight =
        expected === EMPTY
          ? [marks.empty, marks.undefined].includes(text) || figureIn(text) === 0
          : expected === UNDEFINED
            ? text === marks.undefined
            : figureIn(text) === Number(expected);
      if (!isRight || ends.some(Boolean)) throw errorAt(place, line, message('published.does-not-follow', values));
    }
  }
}

/** The entries that show anything, and each cell's figure. A cell that the file leaves out is 0, and one published once is known. */
function readSeries({ layout, entries, figureIn }: Contents, s: number, marks: Marks) {
  const findNodes = nodeReader(layout, entries[s]);
  const found: (Written | undefined)[] = Array(layout.keys.length).fill(undefined);
  const shown: Shown[] = [];
  for (const entry of entries[s]) {
    const { text, codes, ends = [], isMarked } = entry;
    const cell = cellOfNodes(layout, findNodes(codes));
    const isHidden = text === '' || text.toLowerCase() === marks.hidden.toLowerCase();
    if (!isHidden || ends.some(Boolean)) shown.push({ entry, cell });
    if (cell < 0) continue;
    const figure = text === marks.empty ? 0 : figureIn(text);
    if (isHidden || isMarked || Number.isNaN(figure)) found[cell] ??= HIDDEN;
    else found[cell] = String(figure);
  }
  return { shown, figures: found.map((written) => written ?? '0') };
}
