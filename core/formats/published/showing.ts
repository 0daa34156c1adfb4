// What a release shows in each cell, in any form.

import { Release } from '../../audit/release.ts';
import type { Legend } from '../../methods/tables/entry.ts';
import { methodNamed } from '../../methods/tables/index.ts';

/** What a cell shows, in units: its value or its interval; NaN if it is just hidden, and undefined if it is empty. */
export type Showing = number | readonly [lower: number, upper: number] | undefined;

export const legendOf = ({ method }: Release): Legend => methodNamed(method).legend;

/** What each cell of a release shows. An empty position has the number −1. */
export function showings(release: Release): (cell: number) => Showing {
  const [values, ranges] = [Release.valuesOf(release), Release.rangesOf(release)];
  const empty = legendOf(release).showsEmptyAsZero ? 0 : undefined;
  return (cell) => {
    if (cell < 0) return empty;
    const hasInterval =
      ranges && Number.isNaN(values[cell]) && Number.isFinite(ranges.upper[cell] - ranges.lower[cell]);
    return hasInterval ? [ranges.lower[cell], ranges.upper[cell]] : values[cell];
  };
}

/** Whether a cell shows a mark or an interval, and no single figure. */
export const isWithheld = (showing: Showing): boolean => typeof showing === 'object' || Number.isNaN(showing);
