// The published CSV: one row a cell, with one mark for every hidden value.

import type { Release } from '../../audit/release.ts';
import { words } from '../../messages/message.ts';
import { MEASURE_COLUMN } from '../../rules/marked.ts';
import { type Frame, nodeAt } from '../../table/layout.ts';
import { csvField } from '../csv-field.ts';
import { withDecimalMark } from './presented.ts';
import { PREVIEW_STAMP, PREVIEW_VALUE_COLUMN } from './preview.ts';
import { type Framing, Published } from './published.ts';
import { legendOf, UNDEFINED, type Written } from './showing.ts';

export const RANGE_COLUMNS = ['value', 'lower', 'upper'];

/** The dimensions' column names. One that clashes with a column of ours gets a suffix. */
export function codeHeaders({ dimensions }: Frame, ours: readonly string[]): string[] {
  return dimensions.map(({ name }) => (ours.includes(name.toLowerCase()) ? `${name}_code` : name));
}

export function* publishedLines(release: Release, presentation: Framing = {}): Generator<string> {
  const published = new Published(release, presentation);
  const { layout, marks, series } = published;
  const { isPreview } = presentation;
  const separator = presentation.separator ?? (presentation.decimalMark === ',' ? ';' : ',');
  const ofFigures = legendOf(release).showsIntervals ? RANGE_COLUMNS : ['value'];
  const ours = series.length === 1 ? ofFigures : [MEASURE_COLUMN, ...ofFigures];
  const names = series.map(({ name }) => (series.length === 1 ? '' : csvField(name) + separator));
  const [hidden, undefinedMark] = [marks.hidden, marks.undefined].map(csvField);
  const spell = (figure: string) => withDecimalMark(figure, presentation);
  const fieldsOf = (written: Written) => {
    if (typeof written === 'object') return [hidden, ...written.map(spell)];
    return [typeof written === 'string' ? spell(written) : written === UNDEFINED ? undefinedMark : hidden, '', ''];
  };

  const header = [
    ...(isPreview ? [PREVIEW_STAMP] : []),
    ...codeHeaders(layout, ours).map(csvField),
    ...ours.map((column) => (isPreview && column === 'value' ? PREVIEW_VALUE_COLUMN : column)),
  ];
  const warning = isPreview ? csvField(words('preview.not-for-publication')) + separator : '';
  const codesOf = codeFields(layout, separator);
  yield `${header.join(separator)}\n`;
  for (const [key, cell] of published.listedPositions()) {
    const codes = warning + codesOf(key);
    for (const [s, name] of names.entries()) {
      const fields = fieldsOf(published.at(s, key, cell)).slice(0, ofFigures.length);
      yield `${codes}${name}${fields.join(separator)}\n`;
    }
  }
}

/** Gives the codes of a position as CSV fields, each with a separator after it. It is quickest if keys come in order. */
function codeFields(frame: Frame, separator: string): (key: number) => string {
  const fields = frame.dimensions.map(({ hierarchy }) => hierarchy.codes.map((code) => csvField(code) + separator));
  const lastFields = fields.pop() ?? [''];
  // Neighbouring keys differ only in the last dimension, and share the fields before it.
  let firstKey = -Infinity;
  let shared = '';
  return (key) => {
    if (key < firstKey || key >= firstKey + lastFields.length) {
      firstKey = key - (key % lastFields.length);
      shared = fields.map((ofDimension, d) => ofDimension[nodeAt(frame, key, d)]).join('');
    }
    return shared + lastFields[key - firstKey];
  };
}
