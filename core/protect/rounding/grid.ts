import { largestOf } from '../../data/arrays.ts';
import { type MarkedTable, unpublishedCells } from '../../rules/marked.ts';
import { roundingBounds } from '../../rules/standard.ts';
import type { Distance } from '../../solve/integer/search.ts';
import type { Bounds } from '../../solve/model/model.ts';
import { Status } from '../../table/problem.ts';
import type { Directions } from './levels.ts';

/** A table with its values divided by the base, so that a rounding is an integer solution of its equations. */
export class Grid implements Distance {
  /** The true values, in bases. */
  readonly ideal: Float64Array;
  readonly weight: Float64Array;
  readonly rhs: Float64Array;
  /** What holds however many steps are allowed: the a priori bounds, the directions, and the values of fixed and empty cells. */
  readonly hardBounds: Bounds;
  readonly #unpublished: Uint8Array;

  constructor(table: MarkedTable, base: number, directions: Directions = new Map()) {
    const { value, status, cost, equations } = table.problem;
    const { lower, upper } = roundingBounds(table, base);
    const isKept = (cell: number) => status[cell] === Status.fixed;
    this.#unpublished = unpublishedCells(table);
    this.ideal = value.map((units) => units / base);
    this.weight = cost;
    this.rhs = equations.rhs.map((units) => units / base);
    this.hardBounds = {
      lower: lower.map((bound, cell) => Math.ceil((isKept(cell) ? value[cell] : bound) / base) + 0),
      upper: upper.map((bound, cell) => Math.floor((isKept(cell) ? value[cell] : bound) / base)),
    };
    for (const [cell, multiple] of directions) {
      this.hardBounds.lower[cell] = Math.max(this.hardBounds.lower[cell], multiple);
      this.hardBounds.upper[cell] = Math.min(this.hardBounds.upper[cell], multiple);
    }
  }

  /** Allows each cell its two adjacent multiples, and this many more on each side. An unpublished cell may take any. */
  boundsWithin(steps: number): Bounds {
    const { ideal, hardBounds } = this;
    const stepsFor = (cell: number) => (this.#unpublished[cell] ? Infinity : steps);
    return {
      lower: hardBounds.lower.map((bound, cell) => Math.max(bound, Math.floor(ideal[cell]) - stepsFor(cell))),
      upper: hardBounds.upper.map((bound, cell) => Math.min(bound, Math.ceil(ideal[cell]) + stepsFor(cell))),
    };
  }

  lossOf(x: Float64Array): number {
    return x.reduce((sum, multiple, cell) => sum + this.weight[cell] * Math.abs(multiple - this.ideal[cell]), 0);
  }

  /** A lower bound on the loss of any rounding, which ignores the equations. */
  leastLoss(): number {
    return this.lossOf(this.nearest(this.hardBounds));
  }

  /** Roundings are compared by these, in order: the most steps that any cell takes, how many cells take any, and the loss. */
  scoreOf(x: Float64Array): [steps: number, cells: number, loss: number] {
    const { lower, upper } = this.boundsWithin(0);
    const steps = x
      .map((multiple, cell) => Math.max(0, lower[cell] - multiple, multiple - upper[cell]))
      .filter(Boolean);
    return [largestOf(steps, 0), steps.length, this.lossOf(x)];
  }

  /** Each cell at its nearest multiple within the bounds, whether or not that adds up. */
  nearest({ lower, upper }: Bounds): Float64Array {
    return this.ideal.map((value, cell) => Math.max(lower[cell], Math.min(upper[cell], Math.round(value))));
  }

  /** How much more it costs to round a cell up than to round it down. */
  slopeOf(cell: number): number {
    return this.weight[cell] * (1 - 2 * (this.ideal[cell] - Math.floor(this.ideal[cell])));
  }
}
