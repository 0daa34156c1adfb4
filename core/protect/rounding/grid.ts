import { largestOf } from '../../data/arrays.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { unpublishedCells } from '../../rules/marked.ts';
import { roundingBounds } from '../../rules/standard.ts';
import type { Distance, Windows } from '../../solve/integer/search.ts';
import { Status } from '../../table/problem.ts';

import type { Directions } from './levels.ts';

/** A table measured in bases, so that a rounding is a whole solution. */
export class Grid implements Distance {
  readonly ideal: Float64Array;
  readonly weight: Float64Array;
  readonly rhs: Float64Array;
  /** What no widening gives up: the bounds, the directions, and that fixed and empty cells stay as they are. */
  readonly limits: Windows;
  readonly #unpublished: Uint8Array;

  constructor(table: MarkedTable, base: number, directions: Directions = new Map()) {
    const { value, status, cost, equations } = table.problem;
    const { lower, upper } = roundingBounds(table, base);
    const isKept = (cell: number) => status[cell] === Status.fixed;
    this.#unpublished = unpublishedCells(table);
    this.ideal = value.map((units) => units / base);
    this.weight = cost;
    this.rhs = equations.rhs.map((units) => units / base);
    this.limits = {
      lower: lower.map((bound, cell) => Math.ceil((isKept(cell) ? value[cell] : bound) / base) + 0),
      upper: upper.map((bound, cell) => Math.floor((isKept(cell) ? value[cell] : bound) / base)),
    };
    for (const [cell, multiple] of directions) {
      this.limits.lower[cell] = Math.max(this.limits.lower[cell], multiple);
      this.limits.upper[cell] = Math.min(this.limits.upper[cell], multiple);
    }
  }

  /** The multiples next to each value, and so many more on each side. A cell that is not published may be any. */
  windows(steps: number): Windows {
    const { ideal, limits } = this;
    const reach = (cell: number) => (this.#unpublished[cell] ? Infinity : steps);
    return {
      lower: limits.lower.map((bound, cell) => Math.max(bound, Math.floor(ideal[cell]) - reach(cell))),
      upper: limits.upper.map((bound, cell) => Math.min(bound, Math.ceil(ideal[cell]) + reach(cell))),
    };
  }

  lossOf(x: Float64Array): number {
    return x.reduce((sum, own, cell) => sum + this.weight[cell] * Math.abs(own - this.ideal[cell]), 0);
  }

  /** What is compared, in this order: the most steps that any cell takes, how many take any, and the loss. */
  scoreOf(x: Float64Array): [steps: number, beyond: number, loss: number] {
    const { lower, upper } = this.windows(0);
    const steps = x.map((own, cell) => Math.max(0, lower[cell] - own, own - upper[cell])).filter(Boolean);
    return [largestOf(steps, 0), steps.length, this.lossOf(x)];
  }

  /** Each cell at its nearest multiple, whether or not that adds up. */
  nearest({ lower, upper }: Windows): Float64Array {
    return this.ideal.map((own, cell) => Math.max(lower[cell], Math.min(upper[cell], Math.round(own))));
  }

  /** What going from the lower multiple to the upper one costs. */
  slopeOf(cell: number): number {
    return this.weight[cell] * (1 - 2 * (this.ideal[cell] - Math.floor(this.ideal[cell])));
  }
}
