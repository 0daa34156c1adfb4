// The cutting-plane loop of Benders decomposition, and its subproblems. Suppression and intervals both use it.
import { infeasibilityByInteriorPoint } from '../interior/inexact-cut.ts';
import { AT_LIMIT, type ShiftOutcome, type Terms } from './model.ts';
import type { ShiftSearch } from './search.ts';
import { SUBPROBLEMS } from './tuning.ts';

/** What becomes of a hard subproblem: it is skipped and gives no cut, it is solved to the end, or it is solved inexactly. */
export type HardSubproblems = 'skipped' | 'finished' | 'inexact';

/** Finds out whether a variable can be shifted, and if not, gives the ray that makes a cut. */
export class Subproblems {
  readonly #search: ShiftSearch;
  readonly #hard: HardSubproblems;
  readonly #shouldStop: () => boolean;
  #work = 0;
  /** The place of the present duality gap among `SUBPROBLEMS.dualityGaps`. */
  #stage = 0;
  /** Whether a subproblem has been stopped too early to tell. */
  #wasLoose = false;

  constructor(search: ShiftSearch, hard: HardSubproblems, shouldStop: () => boolean) {
    this.#search = search;
    this.#hard = hard;
    this.#shouldStop = shouldStop;
  }

  get work(): number {
    return this.#search.work + this.#work;
  }

  /** The pivots that the simplex gets for its attempt at a subproblem. */
  get pivots(): number {
    return this.#hard === 'finished' ? this.#search.stallPivots : SUBPROBLEMS.pivots;
  }

  solve(pinned: number, amount: number, terms?: Terms): ShiftOutcome {
    return this.finish(this.#search.attempt(pinned, amount, this.pivots, terms), pinned, amount);
  }

  /** Deals with a hard subproblem, given the `outcome` of the simplex's attempt, which another thread may have made. */
  finish(outcome: ShiftOutcome, pinned: number, amount: number): ShiftOutcome {
    const search = this.#search;
    if (this.#hard === 'finished') return search.finish(outcome, pinned, amount);
    if (outcome.status !== 'limit' || this.#hard !== 'inexact') return outcome;
    const { certificate, isSettled, work } = infeasibilityByInteriorPoint(
      search,
      pinned,
      amount,
      SUBPROBLEMS.dualityGaps[this.#stage],
      this.#shouldStop,
    );
    this.#work += work;
    this.#wasLoose ||= !isSettled;
    return certificate ?? AT_LIMIT;
  }

  /** Narrows the duality gap if a subproblem has been stopped too early to tell. Returns whether it did. */
  tighten(): boolean {
    const helps = this.#wasLoose && this.#stage < SUBPROBLEMS.dualityGaps.length - 1;
    if (helps) this.#stage++;
    this.#wasLoose = false;
    return helps;
  }
}

export interface CutSteps<Choice> {
  /** Solves the master problem. Returning undefined ends the loop. */
  choose(): Choice | undefined;
  /** Gives the master the cuts that a choice violates, and returns their number. */
  cut(choice: Choice): number;
  /** Is called after each round, and returns false to end the loop. */
  goesOn(choice: Choice, cuts: number): boolean;
}

/** Runs until no cut is found. Inexact subproblems may merely have missed one, so they are first solved more closely. */
export function cutLoop<Choice>(subproblems: Subproblems, { choose, cut, goesOn }: CutSteps<Choice>): void {
  for (let choice = choose(); choice !== undefined; choice = choose()) {
    let cuts = cut(choice);
    while (cuts === 0 && subproblems.tighten()) cuts = cut(choice);
    if (!goesOn(choice, cuts) || cuts === 0) return;
  }
}
