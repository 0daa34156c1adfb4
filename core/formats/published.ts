// The published CSV: one row a cell, with `x` for every hidden value.
import { Release } from '../audit/release.ts';
import { formatUnits } from '../data/decimal.ts';
import { codesAt, type Frame } from '../table/layout.ts';
import { csvField } from './csv.ts';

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
