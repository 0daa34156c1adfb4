// The published CSV: one row a cell, with `x` for every hidden value.
import { Release } from '../../audit/release.ts';
import { formatUnits } from '../../data/decimal.ts';
import { codesAt, type Frame, isDense, positions } from '../../table/layout.ts';
import { csvField } from '../csv.ts';

export const HIDDEN_MARK = 'x';
/** Between an interval's ends, where it has one field. */
export const INTERVAL_WORD = ' to ';
export const RANGE_COLUMNS = ['value', 'lower', 'upper'];

/** The dimensions' column names. One that clashes with a column of ours gets a suffix. */
export function codeHeaders({ dimensions }: Frame, ours: readonly string[]): string[] {
  return dimensions.map(({ name }) => (ours.includes(name.toLowerCase()) ? `${name}_code` : name));
}

/** What a cell shows, in units: its value or its interval; NaN if it is just hidden, and undefined if it is empty. */
export type Showing = number | readonly [lower: number, upper: number] | undefined;

/** An empty cell of a rounded table shows 0, or a reader could tell it from a small one that was rounded down. */
export function showings(release: Release): (cell: number) => Showing {
  const [values, ranges] = [Release.valuesOf(release), Release.rangesOf(release)];
  return (cell) => {
    if (cell < 0) return release.method === 'round' ? 0 : undefined;
    const hasInterval =
      ranges && Number.isNaN(values[cell]) && Number.isFinite(ranges.upper[cell] - ranges.lower[cell]);
    return hasInterval ? [ranges.lower[cell], ranges.upper[cell]] : values[cell];
  };
}

export function showingText(showing: NonNullable<Showing>, format: (units: number) => string): string {
  if (typeof showing === 'object') return showing.map(format).join(INTERVAL_WORD);
  return Number.isNaN(showing) ? HIDDEN_MARK : format(showing);
}

export function* publishedLines(release: Release): Generator<string> {
  const showingOf = showings(release);
  const { layout, decimals, method } = release;
  const ours = method === 'interval' ? RANGE_COLUMNS : ['value'];
  const format = (units: number) => formatUnits(units, decimals);
  yield `${[...codeHeaders(layout, ours).map(csvField), ...ours].join()}\n`;
  for (const [key, cell] of positions(layout, method === 'round' && isDense(layout))) {
    const showing = showingOf(cell) ?? 0;
    const figures =
      typeof showing === 'object' ? [HIDDEN_MARK, ...showing.map(format)] : [showingText(showing, format), '', ''];
    yield `${codesAt(layout, key).map(csvField).join()},${figures.slice(0, ours.length).join()}\n`;
  }
}
