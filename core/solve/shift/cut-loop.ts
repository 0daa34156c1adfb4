// The loop in which suppression and intervals gather cuts, and its subproblems.
import { refusalByInteriorPoint } from '../interior/inexact-cut.ts';
import { AT_LIMIT, type ShiftOutcome } from './model.ts';
import type { ShiftSearch } from './search.ts';

/** The gaps at which an interior-point subproblem may stop, loosest first. */
const GAPS = [1e-1, 1e-3, 1e-6];
/** The pivots that the simplex gets before a subproblem counts as hard. */
const PIVOTS = 300;

/** What becomes of a hard subproblem: it is left without a cut, solved to the end, or solved inexactly. */
export type HardSubproblems = 'left' | 'finished' | 'inexact';

/** Finds out whether a variable can be shifted, and if not, gives the ray that makes a cut. */
export class Subproblems {
  readonly #search: ShiftSearch;
  readonly #hard: HardSubproblems;
  readonly #shouldStop: () => boolean;
  #work = 0;
  #level = 0;
  #wasLoose = false;

  constructor(search: ShiftSearch, hard: HardSubproblems, shouldStop: () => boolean) {
    this.#search = search;
    this.#hard = hard;
    this.#shouldStop = shouldStop;
  }

  get work(): number {
    return this.#search.work + this.#work;
  }

  solve(pinned: number, amount: number): ShiftOutcome {
    const search = this.#search;
    const outcome = this.#hard === 'finished' ? search.solve(pinned, amount) : search.attempt(pinned, amount, PIVOTS);
    if (outcome.status !== 'limit' || this.#hard !== 'inexact') return outcome;
    const { refusal, isSettled, work } = refusalByInteriorPoint(
      search,
      pinned,
      amount,
      GAPS[this.#level],
      this.#shouldStop,
    );
    this.#work += work;
    this.#wasLoose ||= !isSettled;
    return refusal ?? AT_LIMIT;
  }

  /** True if a subproblem has been stopped too early to tell, and the next will be solved more closely. */
  tighten(): boolean {
    const helps = this.#wasLoose && this.#level < GAPS.length - 1;
    if (helps) this.#level++;
    this.#wasLoose = false;
    return helps;
  }
}

export interface CutSteps<Choice> {
  /** Solves the master. Undefined ends the loop. */
  choose(): Choice | undefined;
  /** Gives the master the cuts that a choice breaks, and returns their number. */
  cut(choice: Choice): number;
  /** Told of each round. Returns false to end the loop. */
  goesOn(choice: Choice, cuts: number): boolean;
}

/** Ends once no cut is found. Loose subproblems may only have missed one, so those are first tried again. */
export function cutLoop<Choice>(subproblems: Subproblems, { choose, cut, goesOn }: CutSteps<Choice>): void {
  for (let choice = choose(); choice !== undefined; choice = choose()) {
    let cuts = cut(choice);
    while (cuts === 0 && subproblems.tighten()) cuts = cut(choice);
    if (!goesOn(choice, cuts) || cuts === 0) return;
  }
}
