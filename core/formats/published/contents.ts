// The entries of a published file, by series. A file that shows any other figures is refused, since no proof would cover them.

import { isSameName } from '../../data/columns.ts';
import { errorAt, inputError } from '../../data/errors.ts';
import { COUNT } from '../../job/measures.ts';
import { derivedName, type Measured, measureNameOf, type Presentation } from '../../job/presentation.ts';
import { message } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { HOLDINGS } from '../../rules/measures.ts';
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
  /** Where one measure of a release is read by itself: all of that release's measures. By default those of the file. */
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
  const measures = options.measures ?? (isOneOfSeveral ? measuresInFile(file, table, layout, presentation) : own);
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

/** The measures that a file names, in its order. */
function measuresInFile(
  file: PublishedFile,
  table: MarkedTable,
  layout: Layout,
  presentation: Presentation,
): Measured[] {
  const named = (measure: string): Measured => {
    if (isSameName(measure, table.measure)) return table;
    return [COUNT, HOLDINGS].includes(measure.toLowerCase()) ? { measure } : { measure, response: measure };
  };
  const distinct = (names: readonly string[]) => [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];
  // The headings of a grid are labels, so the names that the presentation gives labels to must be known first.
  const { measures = [], derived = [] } = presentation;
  const stated = [
    ...measures.map(({ measure }) => measure),
    ...derived.flatMap(({ of, per }) => (per ? [of, per] : [of])),
  ];
  const possible = distinct([measureNameOf(table), ...stated, COUNT, HOLDINGS]).map(named);
  const entries = entriesOf(file, layout, seriesOf(layout, possible, presentation), true, presentation);
  const found = distinct([...new Set(entries.map(({ measure = '' }) => measure)), measureNameOf(table)]);
  return found.filter((name) => !derived.some((one) => isSameName(derivedName(one), name))).map(named);
}
