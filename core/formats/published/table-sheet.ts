// One table of a release as a sheet, ready to be printed.

import { inputError } from '../../data/errors.ts';
import type { Cell, Row, Sheet, Style } from '../spreadsheet/sheet.ts';
import type { PublishedGrid } from './grid.ts';
import { type HeadingCell, type Headings, headingsOf } from './headings.ts';
import { textOf, withDecimalMark } from './presented.ts';
import type { Published } from './published.ts';
import { heightOf, LANDSCAPE_WIDTH, PORTRAIT_WIDTH, SheetText, warningOf, widthOf } from './sheet-text.ts';

const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];

/** Widths in characters. Longer labels and headings are wrapped. */
const WIDTH = { leastOfFigures: 7, mostOfHeading: 20, mostOfLabels: 46, indent: 1.5, margin: 2.5 };

/** The least width of the text above and below a table. The first holds where the text must keep to the row headings. */
const TEXT_WIDTH = { onEveryPage: 38, usual: 80 };

/** A table that would have to be printed smaller than this goes on further pages. */
const LEAST_SCALE = 0.6;
/** One that would have to be smaller than this on an upright page is printed sideways. */
const PORTRAIT_SCALE = 0.8;

/** In points: the room on an A4 page, and a row of one line. */
const HEIGHT = { portrait: 735, landscape: 488, row: 13 };

const HEADING: Style = { isBold: true, fill: 'E8ECF2', borders: ['left', 'right', 'top', 'bottom'], wraps: true };

export function tableSheet(name: string, grid: PublishedGrid, published: Published): Sheet {
  const headings = headingsOf(grid, published);
  const { rowCount, stubWidth } = headings;
  const ofFigures = figureWidths(grid, headings, published);
  const { ofStub, pagesAcross } = pagesOf(stubWidths(grid), ofFigures, grid);
  const ofTable = [...ofStub, ...ofFigures];
  const spare = TEXT_WIDTH.usual - sum(ofTable);
  const widths = spare > 0 ? [...ofTable, spare] : ofTable;
  const cells = headings.cells.flatMap((cell) => splitAt(cell, pagesAcross?.breaks ?? []));

  // Of the first columns, only the row headings are on every page. Wider text would be cut off on all but the first.
  const text = new SheetText(pagesAcross ? ofStub : widths, published);
  const top = text.above(grid.title, pagesAcross ? undefined : published.legend);
  const rowsBeforeFoot = top.length + rowCount + grid.rows.length;
  const foot = text.below(rowsBeforeFoot, pagesAcross && published.legend);
  if (rowsBeforeFoot + foot.length > MOST_ROWS) throw inputError('published.too-many-rows', { rows: grid.rows.length });
  if (widths.length > MOST_COLUMNS) throw inputError('published.too-many-columns', { columns: widths.length });
  const head = [...top, ...headingRows({ ...headings, cells }, ofTable)];
  const isLandscape = sum(widths) > PORTRAIT_WIDTH / PORTRAIT_SCALE;
  // A table that is a little too long for a page is printed smaller, so that no last rows or notes stand alone.
  const height = sum([...head, ...foot].map((row) => row.height ?? HEIGHT.row)) + grid.rows.length * HEIGHT.row;
  const fittingScale = (isLandscape ? HEIGHT.landscape : HEIGHT.portrait) / height;
  const isOnePageTall = fittingScale >= LEAST_SCALE;
  const mostScale = isOnePageTall ? Math.floor(100 * fittingScale) : 100;
  function* rows(): Generator<Row> {
    yield* head;
    yield* bodyRows(grid, published);
    yield* foot;
  }
  return {
    name,
    widths,
    rows: rows(),
    merged: [...text.merged, ...cells.map((cell) => ({ ...cell, row: top.length + cell.row }))],
    headings: { firstRow: top.length, rows: rowCount, columns: stubWidth },
    isLandscape,
    isOnePageTall,
    pagesAcross: pagesAcross && { ...pagesAcross, scale: Math.min(pagesAcross.scale, mostScale) },
    warning: warningOf(published),
  };
}

const sum = (widths: readonly number[]) => widths.reduce((all, width) => all + width, 0);

const longestWord = (texts: readonly string[]) => Math.max(...texts.flatMap((text) => text.split(' ').map(widthOf)));

function stubWidths({ down, rows }: PublishedGrid): number[] {
  return down.flatMap(({ label, hasLabels }, place) =>
    (hasLabels ? (['code', 'label'] as const) : (['code'] as const)).map((part, i, parts) => {
      const isIndented = i === parts.length - 1;
      const widest = rows.reduce(
        (most, { headings: { [place]: heading } }) => {
          return Math.max(most, widthOf(heading[part]) + (isIndented ? WIDTH.indent * heading.depth : 0));
        },
        isIndented ? longestWord([label]) : 0,
      );
      return Math.min(WIDTH.mostOfLabels, Math.ceil(widest) + WIDTH.margin);
    }),
  );
}

/** All columns of one series are equally wide. */
function figureWidths(
  { columns, rows }: PublishedGrid,
  { cells, stubWidth }: Headings,
  published: Published,
): number[] {
  const { series, marks } = published;
  const widths = series.map(() => WIDTH.leastOfFigures);
  for (const { values } of rows)
    for (const [c, written] of values.entries()) {
      const { length } = textOf(written, marks, (figure) => figure);
      // A spreadsheet adds a separator of thousands for every three digits.
      const width = typeof written === 'string' ? length + Math.floor(length / 4) : length;
      widths[columns[c].series] = Math.max(widths[columns[c].series], width);
    }
  for (const { lines, column } of cells.filter(({ column, width }) => column >= stubWidth && width === 1)) {
    const place = columns[column - stubWidth].series;
    widths[place] = Math.max(widths[place], Math.min(WIDTH.mostOfHeading, longestWord(lines)));
  }
  return columns.map((column) => widths[column.series] + WIDTH.margin);
}

/** Spreads a wide table evenly over pages. The series of one code stay together, if they fit on a page. */
function pagesOf(stub: readonly number[], ofFigures: readonly number[], { columns }: PublishedGrid) {
  const mostWidth = LANDSCAPE_WIDTH / LEAST_SCALE;
  if (sum(stub) + sum(ofFigures) <= mostWidth) return { ofStub: stub };
  const ofStub = stub.with(-1, stub[stub.length - 1] + Math.max(0, TEXT_WIDTH.onEveryPage - sum(stub)));
  const room = mostWidth - Math.min(LANDSCAPE_WIDTH, sum(ofStub));
  const perCode = columns.filter(({ node }) => node === 0).length;
  const ofCode = sum(ofFigures.slice(0, perCode));
  const [step, stepWidth] = ofCode <= room ? [perCode, ofCode] : [1, Math.max(...ofFigures)];
  const steps = columns.length / step;
  const pages = Math.ceil(steps / Math.max(1, Math.floor(room / stepWidth)));
  const perPage = Math.ceil(steps / pages);
  const breaks = Array.from({ length: pages - 1 }, (_, page) => stub.length + (page + 1) * perPage * step);
  const scale = Math.min(100, Math.floor((100 * LANDSCAPE_WIDTH) / (sum(ofStub) + perPage * stepWidth)));
  return { ofStub, pagesAcross: { breaks, scale } };
}

/** A heading over the columns of several pages is written on each. */
function splitAt(cell: HeadingCell, breaks: readonly number[]): HeadingCell[] {
  const end = cell.column + cell.width;
  const starts = [cell.column, ...breaks.filter((column) => column > cell.column && column < end)];
  return starts.map((column, i) => ({ ...cell, column, width: (starts[i + 1] ?? end) - column }));
}

/** Every cell of a merged heading has its style, since each draws its own part of the border. */
function headingRows({ cells, rowCount, stubWidth }: Headings, widths: readonly number[]): Row[] {
  const rows = Array.from({ length: rowCount }, () => ({ cells: [] as Cell[], height: heightOf([''], 1) }));
  for (const { lines, row, column, height, width } of cells) {
    const ownWidth = sum(widths.slice(column, column + width));
    // The middle of a heading that is wider than a screen or a page could be far out of sight.
    const isLeft = column < stubWidth || ownWidth > PORTRAIT_WIDTH;
    const style: Style = { ...HEADING, horizontal: isLeft ? 'left' : 'center', indent: Number(isLeft && column > 0) };
    const needed = Math.ceil(heightOf(lines, ownWidth - 1) / height);
    for (const spanned of rows.slice(row, row + height)) {
      spanned.height = Math.max(spanned.height, needed);
      for (let c = column; c < column + width; c++) spanned.cells[c] = { style };
    }
    rows[row].cells[column] = { value: lines.join('\n'), style };
  }
  return rows;
}

function* bodyRows({ down, columns, rows }: PublishedGrid, published: Published): Generator<Row> {
  const { marks, presentation, decimals } = published;
  const styles = new Map<string, Style>();
  const shared = (style: Style) => {
    const key = JSON.stringify(style);
    return styles.get(key) ?? (styles.set(key, style).get(key) as Style);
  };
  const spell = (figure: string) => withDecimalMark(figure, presentation);
  const hasGroups = columns.length > 1 && columns[1].node === 0 && columns[columns.length - 1].node > 0;
  for (const [r, { headings, values }] of rows.entries()) {
    const { isTotal, depth } = headings[headings.length - 1];
    // A line sets off each block of an outer dimension, and another ends the table.
    const lines: Style['borders'] = [
      ...(depth === 0 && down.length > 1 ? (['top'] as const) : []),
      ...(r === rows.length - 1 ? (['bottom'] as const) : []),
    ];
    const stub = headings.flatMap((heading, place): Cell[] => {
      const style: Style = { isBold: heading.isTotal, borders: lines, wraps: true };
      const indented = shared({ ...style, indent: heading.depth });
      if (!down[place].hasLabels) return [{ value: heading.code, style: indented }];
      return [
        { value: heading.code, style: shared(style) },
        { value: heading.label, style: indented },
      ];
    });
    const figures = values.map((written, c): Cell => {
      const borders = c === 0 || (hasGroups && columns[c].series === 0) ? [...lines, 'left' as const] : lines;
      const style: Style = { isBold: isTotal || columns[c].isTotal, borders, horizontal: 'right', isPadded: true };
      if (typeof written !== 'string') return { value: textOf(written, marks, spell), style: shared(style) };
      // The cell holds the rounded figure, and not more digits behind a format.
      return { value: Number(written), style: shared({ ...style, decimals: decimals[columns[c].series] }) };
    });
    yield { cells: [...stub, ...figures] };
  }
}
