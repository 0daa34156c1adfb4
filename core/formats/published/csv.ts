// The published CSV: one row a cell, with `x` for every hidden value.

import type { Release } from '../../audit/release.ts';
import { formatUnits } from '../../data/decimal.ts';
import { codesAt, type Frame, isDense, positions } from '../../table/layout.ts';
import { csvField } from '../csv-field.ts';
import { HIDDEN_MARK, legendOf, showings, showingText } from './showing.ts';

export const RANGE_COLUMNS = ['value', 'lower', 'upper'];

/** The dimensions' column names. One that clashes with a column of ours gets a suffix. */
export function codeHeaders({ dimensions }: Frame, ours: readonly string[]): string[] {
  return dimensions.map(({ name }) => (ours.includes(name.toLowerCase()) ? `${name}_code` : name));
}

export function* publishedLines(release: Release): Generator<string> {
  const showingOf = showings(release);
  const { layout, decimals } = release;
  const { showsIntervals, showsEmptyAsZero = false } = legendOf(release);
  const ours = showsIntervals ? RANGE_COLUMNS : ['value'];
  const format = (units: number) => formatUnits(units, decimals);
  yield `${[...codeHeaders(layout, ours).map(csvField), ...ours].join()}\n`;
  for (const [key, cell] of positions(layout, showsEmptyAsZero && isDense(layout))) {
    const showing = showingOf(cell) ?? 0;
    const figures =
      typeof showing === 'object' ? [HIDDEN_MARK, ...showing.map(format)] : [showingText(showing, format), '', ''];
    yield `${codesAt(layout, key).map(csvField).join()},${figures.slice(0, ours.length).join()}\n`;
  }
}
