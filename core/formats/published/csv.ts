// The published CSV: one row a cell, with one mark for every hidden value.

import { Release } from '../../audit/release.ts';
import type { Presentation } from '../../job/presentation.ts';
import { presentationFor } from '../../job/presentation.ts';
import { MEASURE_COLUMN } from '../../rules/marked.ts';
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
  const measures = Release.measuresOf(release).map((one) => new Presented(one, presentationFor(presentation, one)));
  const [{ layout, marks }] = measures;
  const separator = presentation.separator ?? (presentation.decimalMark === ',' ? ';' : ',');
  const ofFigures = legendOf(release).showsIntervals ? RANGE_COLUMNS : ['value'];
  const ours = release.measure === undefined ? ofFigures : [MEASURE_COLUMN, ...ofFigures];
  const hidden = csvField(marks.hidden);
  const fieldsOf = (presented: Presented, showing: NonNullable<Showing>) => {
    const { figures } = presented;
    const spell = (figure: string) => presented.withDecimalMark(figure);
    if (typeof showing === 'object') return [hidden, ...figures.ends(showing).map(spell)];
    return [Number.isNaN(showing) ? hidden : spell(figures.text(showing)), '', ''];
  };
  yield `${[...codeHeaders(layout, ours).map(csvField), ...ours].join(separator)}\n`;
  for (const [key, cell] of listedPositions(release)) {
    const codes = codesAt(layout, key);
    for (const presented of measures) {
      const fields = fieldsOf(presented, presented.showingOf(cell) ?? 0).slice(0, ofFigures.length);
      yield `${[...codes.concat(presented.release.measure ?? []).map(csvField), ...fields].join(separator)}\n`;
    }
  }
}
