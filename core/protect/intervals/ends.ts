// From the least widths to the ends that are published.

import type { Random } from '../../solve/random.ts';
import { isListOfCells } from '../../table/layout.ts';
import type { Problem, Ranges } from '../../table/problem.ts';
import { holdsCount } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import { isUnshown, type Widths } from './widths.ts';

/** The share of its width by which an interval grows, on average. */
export const USUAL_PADDING = 0.5;

/** Both ends move out by at least a unit. Their sum is random too, because a fixed share would give the levels away. */
function drawPadding(width: number, padding: number, random: Random): { down: number; up: number } {
  const extra = Math.max(2, Math.round(padding * width * (0.5 + random())));
  const down = 1 + Math.floor(random() * (extra - 1));
  return { down, up: extra - down };
}

/**
 * The least widths put the true value at an end, or in the middle. This moves both ends out, and by different amounts.
 * An end stops at 0 if the cell cannot change its sign. It stops at no other a priori bound, because those are computed
 * from confidential values.
 */
export function pad({ above, below }: Widths, problem: Problem, padding: number, random: Random): void {
  const { value, lower, upper } = problem;
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const width = above[cell] + below[cell];
    if (width === 0 || isUnshown(problem, cell)) continue;
    const { down, up } = drawPadding(width, padding, random);
    const [mostBelow, mostAbove] = [
      lower[cell] >= 0 ? value[cell] : Infinity,
      upper[cell] <= 0 ? -value[cell] : Infinity,
    ];
    below[cell] = Math.min(mostBelow, below[cell] + down);
    above[cell] = Math.min(mostAbove, above[cell] + up);
    if (above[cell] === below[cell]) (above[cell] < mostAbove ? above : below)[cell]++;
  }
}

/**
 * A bare interval is padded only at an end that lies on an a priori bound which Cellward computed, and so would disclose
 * that bound. The bounds of a JJ problem are public, so it needs no padding.
 */
export function padAtBounds({ above, below }: Widths, { problem, layout }: Table, random: Random): void {
  if (isListOfCells(layout)) return;
  const { value, lower, upper } = problem;
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const width = above[cell] + below[cell];
    if (width === 0 || isUnshown(problem, cell)) continue;
    const { down, up } = drawPadding(width, USUAL_PADDING, random);
    if (upper[cell] !== 0 && value[cell] + above[cell] > upper[cell] - 1) above[cell] += up;
    if (lower[cell] !== 0 && !holdsCount(problem, cell) && value[cell] - below[cell] < lower[cell] + 1)
      below[cell] += down;
  }
}

export function rangesOf({ above, below }: Widths, problem: Problem): Ranges & { hidden: Uint8Array } {
  const { value, status } = problem;
  return {
    hidden: status.map((_, cell) => Number(isUnshown(problem, cell) || above[cell] + below[cell] > 0)),
    lower: value.map((amount, cell) => (isUnshown(problem, cell) ? -Infinity : amount - below[cell])),
    upper: value.map((amount, cell) => (isUnshown(problem, cell) ? Infinity : amount + above[cell])),
  };
}
