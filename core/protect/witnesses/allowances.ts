import type { Exposures } from '../../rules/exposures.ts';
import { type Knowledge, knowledgeFinder } from '../../rules/insiders.ts';
import { Strength } from '../../rules/marked.ts';
import { evenCosts } from '../../solve/shift/model.ts';
import { ShiftSearch } from '../../solve/shift/search.ts';
import { type Problem, roomOf } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import type { Move } from './move.ts';

/**
 * The distance that a cell is owed against each insider. That is its protection level, unless the insider could rule part
 * of it out even if everything were hidden: a total cannot fall below the insider's own cell in it, for example. This is
 * rare, so it is looked into only after a search has proved infeasible.
 */
export class Allowances {
  readonly #problem: Problem;
  readonly #exposures: Exposures;
  readonly #context: MethodContext;
  readonly #find: ReturnType<typeof knowledgeFinder>;
  readonly #distances = new Map<string, number>();
  #search: ShiftSearch | undefined;

  constructor(problem: Problem, exposures: Exposures, context: MethodContext) {
    this.#problem = problem;
    this.#exposures = exposures;
    this.#context = context;
    this.#find = knowledgeFinder(exposures);
  }

  /** What an insider is taken to know when they look at this cell. */
  knowledge(cell: number, insider: number): Knowledge {
    return this.#find(insider, this.#exposures.guarded[cell] >= Strength.strict);
  }

  /** How much of `amount` is owed, as far as is known yet. */
  owed(cell: number, amount: number, insider: number): number {
    return (
      (this.#distances.size > 0 ? this.#distances.get(keyOf(cell, amount, insider)) : undefined) ?? Math.abs(amount)
    );
  }

  /** The part of a move that is owed against one insider, with what they know. Its amount is 0 if nothing is owed. */
  moveAgainst({ cell, amount }: Move, insider: number): Move {
    const owed = this.owed(cell, amount, insider);
    return { cell, amount: Math.sign(amount) * owed, insider, ...this.knowledge(cell, insider) };
  }

  /** Works out what is owed. True if that was not known before, and is less than `amount`. */
  lower(cell: number, amount: number, insider: number): boolean {
    const key = keyOf(cell, amount, insider);
    if (this.#distances.has(key)) return false;
    this.#search ??= this.#allHidden();
    const search = this.#search;
    const furthest = search.restricted(this.knowledge(cell, insider), () => search.furthest(cell, amount));
    this.#distances.set(key, furthest?.distance ?? Math.abs(amount));
    return furthest !== undefined && furthest.distance < Math.abs(amount);
  }

  [Symbol.dispose](): void {
    this.#search?.[Symbol.dispose]();
  }

  #allHidden(): ShiftSearch {
    const problem = this.#problem;
    const { highs, budget } = this.#context;
    const model = { matrix: problem.equations, ...roomOf(problem), cost: evenCosts(problem.cellCount) };
    const search = new ShiftSearch(model, { highs, shouldStop: budget.isSpent });
    for (const [cell, isOut] of this.#exposures.isOut.entries()) if (isOut) search.setOpen(cell, false);
    return search;
  }
}

const keyOf = (cell: number, amount: number, insider: number) => `${cell} ${Math.sign(amount)} ${insider}`;
