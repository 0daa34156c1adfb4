import type { Problem, Ranges } from '../../table/problem.ts';
import { isUnshown, type Widths } from './widths.ts';

/** An interval grows by this share of its width, split between its ends at random. */
const PADDING = 0.5;

/** The least widths put the true value at an end, or in the middle. This moves both ends out, and by different amounts. */
export function pad(widths: Widths, problem: Problem, random: () => number): void {
  const { above, below } = widths;
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const width = above[cell] + below[cell];
    if (width === 0 || isUnshown(problem, cell)) continue;
    const extra = Math.max(2, Math.round(PADDING * width));
    // An end beyond the public bound tells nothing. A count's is 1, but 0 looks more natural.
    const floor = Math.floor(problem.isCounts ? 0 : problem.lower[cell]);
    const downward = Math.min(1 + Math.floor(random() * (extra - 1)), problem.value[cell] - below[cell] - floor);
    below[cell] += downward;
    above[cell] += extra - downward;
    if (above[cell] === below[cell]) above[cell]++;
  }
}

export function rangesOf({ above, below }: Widths, problem: Problem): Ranges & { hidden: Uint8Array } {
  const { value, status } = problem;
  return {
    hidden: status.map((_, cell) => Number(isUnshown(problem, cell) || above[cell] + below[cell] > 0)),
    lower: value.map((own, cell) => (isUnshown(problem, cell) ? -Infinity : own - below[cell])),
    upper: value.map((own, cell) => (isUnshown(problem, cell) ? Infinity : own + above[cell])),
  };
}
