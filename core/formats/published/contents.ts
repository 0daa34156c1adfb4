// The entries of a published file, by series. A file that shows any other figures is refused, since no proof would cover them.

import { errorAt, inputError } from '../../data/errors.ts';
import type { Measured, Presentation } from '../../job/presentation.ts';
import { message } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import type { Layout } from '../../table/layout.ts';
import type { Files } from '../files.ts';
import { type DecimalMark, detectDecimalMark, readNumber } from '../numbers.ts';
import { RECORDS_SAMPLED } from '../records/file.ts';
import { type Entry, entriesIn, type Row } from './entries.ts';
import { nestedEntries } from './nested-entries.ts';
import { type PublishedFile, readParts } from './parts.ts';
import { footOf, marksOf, withTotalsNamed } from './presented.ts';
import { measuresToPublish, type Series, seriesOf } from './series.ts';

export interface ReadingOptions {
  /** A preview was never released, so only an audit takes one. */
  readonly takesPreview?: boolean;
  /** Where one measure of a release is read by itself: all of that release's measures. By default the table's. */
  readonly measures?: readonly Measured[];
}

/** `place` is the file, and its sheet or table if it has several. */
export type PlacedEntry = Entry & { readonly place: string };

export interface Contents {
  readonly name: string;
  readonly isPreview: boolean;
  /** With the presentation's name for totals. */
  readonly layout: Layout;
  readonly series: readonly Series[];
  /** Those of each series, with intervals taken apart. */
  readonly entries: readonly (readonly PlacedEntry[])[];
  /** The heading of a column of numbers that was not read, in a file of one measure. Another program may have added it. */
  readonly unread: string | undefined;
  /** A figure or an interval's end as a number, or NaN. */
  figureIn(text: string): number;
  endIn(text: string): number;
}

export async function readContents(
  files: Files,
  name: string,
  table: MarkedTable,
  presentation: Presentation,
  options: ReadingOptions,
): Promise<Contents> {
  const file = await readParts(files, name);
  if (file.isPreview && !options.takesPreview) throw inputError('preview.not-a-release', { file: name });
  const layout = withTotalsNamed(table.layout, presentation.totalLabel);
  const own = measuresToPublish(table);
  const isOneOfSeveral = table.measure !== undefined && own.length === 1;
  const measures = options.measures ?? own;
  const series = seriesOf(layout, measures, presentation);
  const all = entriesOf(file, layout, series, series.length > 1 || isOneOfSeveral, presentation);

  const entries = series.map((): PlacedEntry[] => []);
  const places = new Map(series.map((one, s) => [one.name.toLowerCase(), s]));
  for (const entry of all) {
    const { place, line, measure, unread } = entry;
    const s = measure === undefined && series.length === 1 ? 0 : places.get(measure?.toLowerCase() ?? '');
    if (s === undefined) throw errorAt(place, line, message('published.unknown-measure', { measure: measure ?? '' }));
    if (unread !== undefined && series.length > 1)
      throw errorAt(place, line, message('published.unknown-column', { column: unread }));
    entries[s].push(entry);
  }
  const sample = all.slice(0, RECORDS_SAMPLED * series.length).flatMap(({ text, ends = [] }) => [text, ...ends]);
  const mark = presentation.decimalMark ?? detectDecimalMark(sample) ?? '.';
  const numberWith = (decimalMark: DecimalMark) => (text: string) => readNumber(text.trim(), decimalMark);
  return {
    name,
    isPreview: file.isPreview,
    layout,
    series,
    entries,
    unread: all.find(({ unread }) => unread !== undefined)?.unread,
    // A workbook's numbers are read with a point, however a spreadsheet shows them. Its intervals are text.
    figureIn: numberWith(presentation.decimalMark && file.kind === 'workbook' ? '.' : mark),
    endIn: numberWith(mark),
  };
}

/** Without the lines that the presentation puts under a table. */
function entriesOf(
  { kind, parts }: PublishedFile,
  layout: Layout,
  series: readonly Series[],
  namesSeries: boolean,
  presentation: Presentation,
): PlacedEntry[] {
  const marks = marksOf(presentation);
  const foot = new Set(footOf(presentation).map((line) => line.trim()));
  const isOfTable = ({ fields: [first, ...rest] }: Row) => !foot.has(first) || rest.some(Boolean);
  const measure = namesSeries ? series[0].name : undefined;
  return parts.flatMap((part) => {
    const nested = kind === 'text' ? undefined : nestedEntries(part, { layout, series, presentation, namesSeries });
    return (nested ?? entriesIn(part.place, part.rows.filter(isOfTable), { layout, measure })).map((entry) => ({
      ...entry,
      place: part.place,
      ...(entry.text.includes(marks.range) && { text: marks.hidden, ends: entry.text.split(marks.range) }),
    }));
  });
}
