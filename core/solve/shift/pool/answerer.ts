import type { SparseVector } from '../../sparse.ts';
import { columnsOf } from '../certifier.ts';
import type { RoomLimits, ShiftModel, ShiftOutcome, Terms } from '../model.ts';
import { type Eliminated, type SearchOptions, ShiftSearch } from '../search.ts';
import { Walk } from '../walk.ts';

/** The variables whose circuits a search starts from, in the order of `ShiftSearch.eliminate`. Each order has its own version. */
export interface Circuits {
  readonly version: number;
  readonly order: Int32Array;
}

/** One search, described in full, so that any thread gives the same answer to it. */
export interface Query extends Terms {
  readonly pinned: number;
  readonly amount: number;
  /** The most pivots to make. If this is absent, HiGHS finishes what the local simplex does not. */
  readonly pivots?: number | undefined;
  /** Asks for a walk in place of the simplex: see `Walk.solve`. */
  readonly walk?: { readonly work: number; readonly enough: number } | undefined;
  /** Whether only the inner variables may move. */
  readonly confined?: boolean | undefined;
  /** Asks for a search among circuits, in which the inner variables cost nothing. */
  readonly circuits?: Circuits | undefined;
  /** Variables that are held at zero for this search, and others that have less room in it. */
  readonly closed?: readonly number[] | undefined;
  readonly limits?: RoomLimits | undefined;
  /** Variables that cost this much more than they otherwise do. */
  readonly extraCosts?: SparseVector | undefined;
}

/** `elimination` tells how the query's circuits were found, whenever that was. Its work is not part of `work`. */
export type Answer = ShiftOutcome & { readonly work: number; readonly elimination?: Eliminated | undefined };

/**
 * A variable's new state. A thread may be sent only the latest update of a variable, so a caller that ever changes the
 * room must state it in every update.
 */
export type Update = readonly [variable: number, cost: number, isInner: boolean, above?: number, below?: number];

export interface AnswererState {
  readonly model: ShiftModel;
  /** 1 for the variables that may ever move. */
  readonly usable: Uint8Array;
  /** 1 for those that are inner at first: a confined query moves no others. Without this, no query may be confined. */
  readonly inner?: Uint8Array | undefined;
}

/** Answers queries on a private copy of a model. */
export class Answerer {
  readonly #model: ShiftModel;
  readonly #free: ShiftSearch;
  readonly #confined: ShiftSearch | undefined;
  readonly #walk: Walk;
  /** The circuits that each search has. */
  readonly #eliminated = new Map<ShiftSearch, Eliminated & { version: number }>();

  constructor({ model, usable, inner }: AnswererState, options: SearchOptions) {
    const { above, below, cost } = model;
    this.#model = { ...model, above: above.slice(), below: below.slice(), cost: cost.slice() };
    this.#walk = new Walk(this.#model, columnsOf(model.matrix));
    const searchAmong = (open: Uint8Array) => {
      const search = new ShiftSearch(this.#model, options);
      for (let variable = open.length - 1; variable >= 0; variable--) search.setOpen(variable, open[variable] === 1);
      return search;
    };
    this.#free = searchAmong(usable);
    this.#confined = inner && searchAmong(inner);
  }

  update([variable, cost, isInner, above, below]: Update): void {
    this.#model.cost[variable] = cost;
    if (above !== undefined) this.#model.above[variable] = above;
    if (below !== undefined) this.#model.below[variable] = below;
    this.#confined?.setOpen(variable, isInner);
  }

  answer(query: Query): Answer {
    const { closed, limits, extraCosts, circuits } = query;
    const search = query.confined ? this.#confined : this.#free;
    if (!search) throw new TypeError('A confined query needs inner variables.');
    if (circuits && circuits.version !== this.#eliminated.get(search)?.version) {
      const eliminated = search.eliminate(circuits.order, query.confined ? undefined : this.#confined?.open);
      this.#eliminated.set(search, { ...eliminated, version: circuits.version });
    }
    const workBefore = search.work + this.#walk.work;
    const restore = extraCosts && raise(this.#model.cost, extraCosts);
    const outcome = search.restricted({ held: closed, limits }, () => this.#run(search, query));
    restore?.();
    const elimination = circuits && this.#eliminated.get(search);
    return { ...outcome, work: search.work + this.#walk.work - workBefore, elimination };
  }

  [Symbol.dispose](): void {
    this.#free[Symbol.dispose]();
    this.#confined?.[Symbol.dispose]();
  }

  #run(search: ShiftSearch, query: Query): ShiftOutcome {
    const { pinned, amount, pivots, walk, circuits } = query;
    if (walk) return this.#walk.solve(pinned, amount, search.open, walk);
    const terms = { ...query, byCircuits: circuits !== undefined };
    return pivots === undefined ? search.solve(pinned, amount, terms) : search.attempt(pinned, amount, pivots, terms);
  }
}

/** Adds to some of an array's numbers. Returns a function that restores the old ones exactly. */
function raise(array: Float64Array, { indices, values }: SparseVector): () => void {
  const before = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    before[i] = array[indices[i]];
    array[indices[i]] += values[i];
  }
  return () => {
    for (let i = indices.length - 1; i >= 0; i--) array[indices[i]] = before[i];
  };
}
