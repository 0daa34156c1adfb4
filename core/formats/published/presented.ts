// A release with its presentation: all that the writers of publishable files know.

import type { Release } from '../../audit/release.ts';
import { inputError } from '../../data/errors.ts';
import { type Presentation, USUAL_MARKS } from '../../job/presentation.ts';
import { say, words } from '../../messages/message.ts';
import { isListOfCells, type Layout } from '../../table/layout.ts';
import { Figures } from './figures.ts';
import { legendOf, type Showing, showings } from './showing.ts';

export function marksOf({ hiddenMark, emptyMark, rangeMark }: Presentation) {
  return {
    hidden: hiddenMark ?? USUAL_MARKS.hiddenMark,
    empty: emptyMark ?? USUAL_MARKS.emptyMark,
    range: rangeMark === undefined ? USUAL_MARKS.rangeMark : ` ${rangeMark} `,
  };
}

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
  readonly presentation: Presentation;
  /** With the presentation's name for totals. */
  readonly layout: Layout;
  readonly figures: Figures;
  readonly marks: ReturnType<typeof marksOf>;
  /** What a cell shows. An empty position has the number −1. */
  readonly showingOf: (cell: number) => Showing;

  constructor(release: Release, presentation: Presentation = {}) {
    this.showingOf = showings(release);
    this.release = release;
    this.presentation = presentation;
    this.layout = withTotalsNamed(release.layout, presentation.totalLabel);
    this.figures = new Figures(release.decimals, presentation);
    this.marks = marksOf(presentation);
  }

  /** A figure, an interval or a mark. `spell` turns a figure with a decimal point into what the file has. */
  text(showing: Showing, spell = (figure: string) => this.withDecimalMark(figure)): string {
    if (showing === undefined) return this.marks.empty;
    if (typeof showing === 'object') return this.figures.ends(showing).map(spell).join(this.marks.range);
    return Number.isNaN(showing) ? this.marks.hidden : spell(this.figures.text(showing));
  }

  withDecimalMark(figure: string): string {
    return this.presentation.decimalMark === ',' ? figure.replace('.', ',') : figure;
  }

  /** What the figures are in, if anything is known of that. */
  get unitLabel(): string | undefined {
    const { unit = 1, unitLabel } = this.presentation;
    return unitLabel ?? (unit > 1 ? words('presentation.in-units-of', { unit }) : undefined);
  }

  /** The period and the unit, for a line under the title. */
  get subtitle(): string {
    return [this.presentation.period, this.unitLabel].filter(Boolean).join(', ');
  }

  /** The line that explains the marks. */
  get legend(): string {
    const { release, presentation, figures } = this;
    if (presentation.legend) return presentation.legend;
    const key = say(legendOf(release).key(release, presentation));
    const dropsDigits = (release.base ?? 1) % figures.step !== 0;
    return dropsDigits ? `${key} ${words('presentation.rounded')}` : key;
  }
}
