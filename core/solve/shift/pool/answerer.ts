import { entryAt, type SparseVector } from '../../sparse.ts';
import { infeasibilityFrom, ShiftCertifier } from '../certifier.ts';
import type { RoomLimits, ShiftModel, ShiftOutcome, Terms } from '../model.ts';
import { type SearchOptions, ShiftSearch } from '../search.ts';
import { Walk } from '../walk.ts';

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
  /** Variables that are held at zero for this search, and others that have less room in it. */
  readonly closed?: readonly number[] | undefined;
  readonly limits?: RoomLimits | undefined;
  /** Variables that cost this much more than they otherwise do. */
  readonly extraCosts?: SparseVector | undefined;
  /**
   * A shift that would be the answer if it did not move the variable `around`. The search then looks only for
   * a correction that brings `around` back to zero, which is a smaller job than starting afresh.
   */
  readonly detour?: { readonly shift: SparseVector; readonly around: number } | undefined;
}

export type Answer = ShiftOutcome & { readonly work: number };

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
  readonly #certifier: ShiftCertifier;
  readonly #walk: Walk;
  readonly #sum: Float64Array;

  constructor({ model, usable, inner }: AnswererState, options: SearchOptions) {
    const { above, below, cost } = model;
    this.#model = { ...model, above: above.slice(), below: below.slice(), cost: cost.slice() };
    this.#certifier = new ShiftCertifier(this.#model);
    this.#walk = new Walk(this.#model, this.#certifier.byColumn);
    this.#sum = new Float64Array(cost.length);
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
    const { pinned, amount, closed, limits, extraCosts, detour } = query;
    const search = query.confined ? this.#confined : this.#free;
    if (!search) throw new TypeError('A confined query needs inner variables.');
    const workBefore = search.work + this.#walk.work;
    const restore = extraCosts && adjust(this.#model.cost, extraCosts, 1);
    const outcome = search.restricted({ held: closed, limits }, () =>
      detour ? this.#findDetour(search, query, detour) : this.#run(search, pinned, amount, query),
    );
    restore?.();
    return { ...outcome, work: search.work + this.#walk.work - workBefore };
  }

  [Symbol.dispose](): void {
    this.#free[Symbol.dispose]();
    this.#confined?.[Symbol.dispose]();
  }

  #run(search: ShiftSearch, pinned: number, amount: number, query: Query): ShiftOutcome {
    if (query.walk) return this.#walk.solve(pinned, amount, search.open, query.walk);
    return query.pivots === undefined
      ? search.solve(pinned, amount, query)
      : search.attempt(pinned, amount, query.pivots, query);
  }

  /**
   * With s the old shift, finds a correction d and answers with s + d:
   *
   *     A d = 0,   −below − s ≤ d ≤ above − s,   d[pinned] = 0,   d[around] = −s[around]
   */
  #findDetour(search: ShiftSearch, query: Query, { shift, around }: NonNullable<Query['detour']>): ShiftOutcome {
    const { pinned, amount } = query;
    const back = -entryAt(shift, around);
    const restores = [adjust(this.#model.above, shift, -1), adjust(this.#model.below, shift, 1)];
    const wasOpen = search.open[around] === 1;
    search.setOpen(around, true);
    const outcome = search.without([pinned], () => this.#run(search, around, back, query));
    search.setOpen(around, wasOpen);
    for (const restore of restores) restore();
    if (outcome.status === 'limit') return outcome;
    if (outcome.status === 'infeasible') {
      const { indices, values } = outcome.ray;
      const relation = { indices: new Int32Array(indices.length + 1), values: new Float64Array(indices.length + 1) };
      relation.indices.fill(around).set(indices);
      relation.values.fill(-Math.sign(back)).set(values);
      return infeasibilityFrom(relation, pinned, amount, this.#model, search.open);
    }
    const sum = this.#sum;
    const variables = Int32Array.from(new Set([...shift.indices, ...outcome.shift.indices]));
    for (const variable of variables) sum[variable] = 0;
    for (const { indices, values } of [shift, outcome.shift]) {
      for (let i = 0; i < indices.length; i++) sum[indices[i]] += values[i] / Math.abs(amount);
    }
    sum[around] = 0;
    return this.#certifier.solution(variables, sum, amount);
  }
}

/** Adds sign·change to an array, but goes no lower than 0. Returns a function that restores the old numbers exactly. */
function adjust(array: Float64Array, { indices, values }: SparseVector, sign: number): () => void {
  const before = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    before[i] = array[indices[i]];
    array[indices[i]] = Math.max(0, before[i] + sign * values[i]);
  }
  return () => {
    for (let i = indices.length - 1; i >= 0; i--) array[indices[i]] = before[i];
  };
}
