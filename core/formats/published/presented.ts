// One measure of a release, with its presentation.

import type { Release } from '../../audit/release.ts';
import { inputError } from '../../data/errors.ts';
import { type MeasurePresentation, type Presentation, USUAL_MARKS } from '../../job/presentation.ts';
import { isListOfCells, type Layout } from '../../table/layout.ts';
import { Figures } from './figures.ts';
import { EMPTY, HIDDEN, type Showing, showings, UNDEFINED, type Written } from './showing.ts';

export function marksOf({ hiddenMark, emptyMark, rangeMark, undefinedMark }: Presentation) {
  return {
    hidden: hiddenMark ?? USUAL_MARKS.hiddenMark,
    empty: emptyMark ?? USUAL_MARKS.emptyMark,
    range: rangeMark === undefined ? USUAL_MARKS.rangeMark : ` ${rangeMark} `,
    undefined: undefinedMark ?? USUAL_MARKS.undefinedMark,
  };
}

export type Marks = ReturnType<typeof marksOf>;

/** A figure, an interval or a mark. `spell` turns a figure with a decimal point into what the file has. */
export function textOf(written: Written, marks: Marks, spell: (figure: string) => string): string {
  if (written === EMPTY) return marks.empty;
  if (written === HIDDEN) return marks.hidden;
  if (written === UNDEFINED) return marks.undefined;
  return typeof written === 'string' ? spell(written) : written.map((end) => spell(end)).join(marks.range);
}

export const withDecimalMark = (figure: string, { decimalMark }: Presentation): string =>
  decimalMark === ',' ? figure.replace('.', ',') : figure;

/** The layout with another code, and no label, for each dimension's total. */
export function withTotalsNamed(layout: Layout, total: string | undefined): Layout {
  if (total === undefined || isListOfCells(layout)) return layout;
  const dimensions = layout.dimensions.map(({ name, hierarchy }) => {
    const { codes, bareCodes, labels } = hierarchy;
    if (codes.lastIndexOf(total) > 0) throw inputError('presentation.total-is-a-code', { dimension: name, total });
    const renamed = { codes: codes.with(0, total), labels: labels.with(0, '') };
    return { name, hierarchy: { ...hierarchy, ...renamed, ...(bareCodes && { bareCodes: bareCodes.with(0, total) }) } };
  });
  return { ...layout, dimensions };
}

/** The lines that stand under a table. */
export const footOf = ({ footnotes = [], source }: Presentation): string[] => [
  ...footnotes,
  ...(source ? [source] : []),
];

export class Presented {
  readonly release: Release;
  readonly presentation: MeasurePresentation;
  readonly figures: Figures;
  readonly marks: Marks;
  /** What a cell shows. An empty position has the number −1. */
  readonly showingOf: (cell: number) => Showing;

  /** The presentation is the measure's own, as `presentationFor` gives it. */
  constructor(release: Release, presentation: MeasurePresentation = {}) {
    this.showingOf = showings(release);
    this.release = release;
    this.presentation = presentation;
    this.figures = new Figures(release.decimals, presentation);
    this.marks = marksOf(presentation);
  }

  written(showing: Showing): Written {
    if (showing === undefined) return EMPTY;
    if (typeof showing === 'object') return this.figures.ends(showing);
    return Number.isNaN(showing) ? HIDDEN : this.figures.text(showing);
  }

  /** A figure, an interval or a mark. `spell` turns a figure with a decimal point into what the file has. */
  text(showing: Showing, spell = (figure: string) => withDecimalMark(figure, this.presentation)): string {
    return textOf(this.written(showing), this.marks, spell);
  }
}
