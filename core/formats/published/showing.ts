// What a release shows in each cell, in any form.

import { Release } from '../../audit/release.ts';

export const HIDDEN_MARK = 'x';

/** Between an interval's ends, where it has one field. */
export const INTERVAL_WORD = ' to ';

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

export const EMPTY_MARK = '-';
