import type { SparseVector } from '../../solve/sparse.ts';
import { type Problem, type Room, roomOf, Status } from '../../table/problem.ts';

/** A shift may exceed a width by this share. The audit allows five times as much. */
const SLACK = 2e-10;

/** Whether a cell is hidden outright, and so has all its room at no cost. */
export const isUnshown = ({ status }: Problem, cell: number): boolean =>
  status[cell] === Status.hidden || status[cell] === Status.unlisted;

/** How far each cell's interval reaches above and below its value, in units. */
export class Widths implements Room {
  readonly above: Float64Array;
  readonly below: Float64Array;
  readonly #problem: Problem;

  /** At first every width is 0, except for the cells that are hidden outright. */
  constructor(problem: Problem) {
    const { above, below } = roomOf(problem);
    this.#problem = problem;
    this.above = above.map((room, cell) => (isUnshown(problem, cell) ? room : 0));
    this.below = below.map((room, cell) => (isUnshown(problem, cell) ? room : 0));
  }

  get loss(): number {
    const problem = this.#problem;
    return problem.cost.reduce(
      (sum, cost, cell) => (isUnshown(problem, cell) ? sum : sum + cost * (this.above[cell] + this.below[cell])),
      0,
    );
  }

  set({ above, below }: Room): this {
    this.above.set(above);
    this.below.set(below);
    return this;
  }

  /** What it would add to the loss to hold a multiple of a shift. It is 0 only if the widths hold it already. */
  costOf({ indices, values }: SparseVector, factor: number): number {
    let sum = 0;
    for (let i = 0; i < indices.length; i++) {
      const move = factor * values[i];
      const excess = Math.abs(move) * (1 - SLACK) - (move > 0 ? this.above : this.below)[indices[i]];
      if (excess > 0) sum += excess * (this.#problem.cost[indices[i]] || 1e-9);
    }
    return sum;
  }

  /** Widens the intervals as far as a shift needs. */
  hold({ indices, values }: SparseVector): void {
    for (let i = 0; i < indices.length; i++) {
      const side = values[i] > 0 ? this.above : this.below;
      side[indices[i]] = Math.max(side[indices[i]], Math.abs(values[i]));
    }
  }

  /** Rounds each width up to an integer. One that exceeds an integer by no more than the share `slack` is rounded down. */
  roundOut(slack = SLACK): this {
    for (const side of [this.above, this.below])
      for (let cell = 0; cell < side.length; cell++) side[cell] = Math.ceil(side[cell] * (1 - slack));
    return this;
  }
}

/** The largest multiple of a shift, taken with this sign, that stays within the room. */
export function mostOf({ indices, values }: SparseVector, sign: number, { above, below }: Room): number {
  let most = Infinity;
  for (let i = 0; i < indices.length; i++)
    most = Math.min(most, (sign * values[i] > 0 ? above : below)[indices[i]] / Math.abs(values[i]));
  return most;
}
