import { type SearchOptions, ShiftSearch } from '../solve/search.ts';
import { type Problem, roomOf, Status } from '../table/problem.ts';
import { reaches, WitnessCheck } from './witness-check.ts';

/** How far a cell can move, in units. Unless `exact`, it can move at least this far. */
export interface Reach {
  readonly below: number;
  readonly above: number;
  readonly exact: boolean;
}

/**
 * Judges a pattern that comes without evidence, by searching for the witnesses itself. A solver
 * fault can make it too strict, never too lenient: only checked witnesses count.
 */
export class Attacker {
  readonly #problem: Problem;
  readonly #search: ShiftSearch;
  readonly #check: WitnessCheck;

  constructor(problem: Problem, hidden: Uint8Array, options: SearchOptions) {
    this.#problem = problem;
    this.#check = new WitnessCheck(problem, hidden);
    // Any witness will do, so the costs only keep routes short and ties rare.
    const cost = problem.value.map((_, cell) => 1 + ((cell * 0.6180339887498949) % 1));
    this.#search = new ShiftSearch({ matrix: problem.equations, ...roomOf(problem), cost }, options);
    for (const [cell, status] of problem.status.entries()) {
      if (!hidden[cell] || status === Status.fixed) this.#search.setOpen(cell, false);
    }
  }

  isProtected(cell: number): boolean {
    const { lowerLevel, upperLevel, slidingLevel } = this.#problem;
    this.#prove(cell, upperLevel[cell]);
    this.#prove(cell, -lowerLevel[cell]);
    for (const sign of [1, -1]) {
      if (!this.#check.protects(cell)) this.#prove(cell, sign * Math.max(1, slidingLevel[cell]));
    }
    return this.#check.protects(cell);
  }

  /** The range that everything published leaves to a cell. */
  reach(cell: number): Reach {
    const { above, below } = this.#search.model;
    const finished = [this.#prove(cell, above[cell]), this.#prove(cell, -below[cell])];
    return {
      below: this.#check.provedBelow[cell],
      above: this.#check.provedAbove[cell],
      exact: finished.every(Boolean),
    };
  }

  dispose(): void {
    this.#search.dispose();
  }

  /** Proves as much of `amount` as is true. False if the solvers did not get to the end. */
  #prove(cell: number, amount: number): boolean {
    const proved = amount > 0 ? this.#check.provedAbove : this.#check.provedBelow;
    if (reaches(proved[cell], Math.abs(amount))) return true;
    const furthest = this.#search.furthest(cell, amount, proved[cell]);
    if (furthest?.shift) this.#check.admit(furthest.shift);
    return furthest !== undefined;
  }
}
