// The published CSV: one row a cell, with one mark for every hidden value.

import type { Release } from '../../audit/release.ts';
import type { Presentation } from '../../job/presentation.ts';
import { codesAt, type Frame, isDense, positions } from '../../table/layout.ts';
import { csvField } from '../csv-field.ts';
import { Presented } from './presented.ts';
import type { Showing } from './showing.ts';
import { legendOf } from './showing.ts';

export const RANGE_COLUMNS = ['value', 'lower', 'upper'];

/** The dimensions' column names. One that clashes with a column of ours gets a suffix. */
export function codeHeaders({ dimensions }: Frame, ours: readonly string[]): string[] {
  return dimensions.map(({ name }) => (ours.includes(name.toLowerCase()) ? `${name}_code` : name));
}

/** The positions that a file with one row a cell lists, as [key, cell or −1]. */
export function listedPositions(release: Release): Iterable<[key: number, cell: number]> {
  return positions(release.layout, legendOf(release).showsEmptyAsZero === true && isDense(release.layout));
}

export function* publishedLines(release: Release, presentation: Presentation = {}): Generator<string> {
  const presented = new Presented(release, presentation);
  const { layout, figures, marks } = presented;
  const separator = presentation.separator ?? (presentation.decimalMark === ',' ? ';' : ',');
  const ours = legendOf(release).showsIntervals ? RANGE_COLUMNS : ['value'];
  const spell = (figure: string) => presented.withDecimalMark(figure);
  const hidden = csvField(marks.hidden);
  const fieldsOf = (showing: NonNullable<Showing>) => {
    if (typeof showing === 'object') return [hidden, ...figures.ends(showing).map(spell)];
    return [Number.isNaN(showing) ? hidden : spell(figures.text(showing)), '', ''];
  };
  yield `${[...codeHeaders(layout, ours).map(csvField), ...ours].join(separator)}\n`;
  for (const [key, cell] of listedPositions(release)) {
    const fields = fieldsOf(presented.showingOf(cell) ?? 0).slice(0, ours.length);
    yield `${[...codesAt(layout, key).map(csvField), ...fields].join(separator)}\n`;
  }
}
