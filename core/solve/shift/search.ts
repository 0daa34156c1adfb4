import type { Highs } from '../highs/runtime.ts';
import type { SparseVector } from '../sparse.ts';
import { ShiftCertifier } from './certifier.ts';
import { CircuitSimplex } from './circuits/circuit-simplex.ts';
import { Elimination, eliminationStorage } from './circuits/elimination.ts';
import { HighsShiftSolver } from './highs-solver.ts';
import {
  AT_LIMIT,
  type RoomLimits,
  type ShiftModel,
  type ShiftOutcome,
  type ShiftSolver,
  type Terms,
} from './model.ts';
import { LocalSimplex } from './simplex/simplex.ts';
import { SEARCH } from './tuning.ts';

export interface SearchOptions {
  /** Without HiGHS, a search that the local simplex does not finish stays unfinished. */
  readonly highs?: Highs;
  /** Polled during long solves. */
  readonly shouldStop?: () => boolean;
  /** Replaces the local simplex and the circuits, for the benchmark's baseline and for the tests of the fallback. */
  readonly createSolver?: (model: ShiftModel) => ShiftSolver;
}

/** The furthest that a variable can be shifted one way, with the shift that gets there if one was needed. */
export interface Furthest {
  readonly distance: number;
  readonly shift?: SparseVector;
}

export type Eliminated = Pick<Elimination, 'work' | 'isComplete'>;

/** Finds shifts by the local simplex, and falls back on HiGHS for the searches that the simplex does not finish. */
export class ShiftSearch {
  searches = 0;
  fallbacks = 0;
  readonly model: ShiftModel;
  /** 1 for each variable that may move. Change it only through `setOpen`. */
  readonly open: Uint8Array;
  readonly #options: SearchOptions;
  readonly #solver: ShiftSolver;
  #fallback: ShiftSolver | undefined;
  #certifier: ShiftCertifier | undefined;
  #circuits: CircuitSimplex | undefined;
  readonly #storage = eliminationStorage();
  /** The work of the circuits that have been replaced. */
  #pastWork = 0;

  constructor(model: ShiftModel, options: SearchOptions) {
    this.model = model;
    this.open = new Uint8Array(model.matrix.columnCount).fill(1);
    this.#options = options;
    this.#solver = options.createSolver?.(model) ?? new LocalSimplex(model, options.shouldStop);
  }

  setOpen(variable: number, open: boolean): void {
    this.open[variable] = Number(open);
    this.#solver.setOpen(variable, open);
    this.#fallback?.setOpen(variable, open);
  }

  get work(): number {
    return this.#solver.work + (this.#fallback?.work ?? 0) + this.#pastWork + (this.#circuits?.work ?? 0);
  }

  /**
   * Finds the circuits of these variables, for the searches that ask to go `byCircuits`. The
   * variables with the most room should come first. Those searches pay only for the variables that have 0 in `isFree`.
   */
  eliminate(order: Int32Array, isFree?: Uint8Array): Eliminated {
    if (this.#options.createSolver) return { work: 0, isComplete: true };
    this.#pastWork += this.#circuits?.work ?? 0;
    this.#circuits = undefined;
    this.#certifier ??= new ShiftCertifier(this.model, this.open);
    const elimination = new Elimination(this.#certifier.byColumn, order, this.#storage);
    if (elimination.isComplete) this.#circuits = new CircuitSimplex(this.model, this.#certifier, elimination, isFree);
    return { work: elimination.work, isComplete: elimination.isComplete };
  }

  /** The pivots after which a search counts as stalled. */
  get stallPivots(): number {
    return SEARCH.stallPivots.base + SEARCH.stallPivots.perRow * this.model.matrix.rowCount;
  }

  /** Calls `act` while these variables are closed too. */
  without<Result>(variables: readonly number[], act: () => Result): Result {
    const closed = variables.filter((variable) => this.open[variable]);
    for (const variable of closed) this.setOpen(variable, false);
    const result = act();
    for (const variable of closed) this.setOpen(variable, true);
    return result;
  }

  /** Calls `act` while some variables are held at zero, and others have less room. */
  restricted<Result>(
    { held = [], limits }: { readonly held?: readonly number[] | undefined; readonly limits?: RoomLimits | undefined },
    act: () => Result,
  ): Result {
    if (!limits) return this.without(held, act);
    const restores = (['above', 'below'] as const).map((direction) => {
      const room = this.model[direction];
      const before = Float64Array.from(limits.indices, (variable) => room[variable]);
      for (const [i, variable] of limits.indices.entries()) room[variable] = Math.min(before[i], limits[direction][i]);
      return () => {
        for (const [i, variable] of limits.indices.entries()) room[variable] = before[i];
      };
    });
    const result = this.without(held, act);
    for (const restore of restores) restore();
    return result;
  }

  /** A search that is allowed to give up. */
  attempt(pinned: number, amount: number, pivotLimit: number, terms?: Terms): ShiftOutcome {
    this.searches++;
    const circuits = terms?.byCircuits ? this.#circuits : undefined;
    const byLocalSimplex = (pivots: number) => this.#solver.solve(pinned, amount, pivots, terms);
    if (!circuits)
      return terms?.needsNoCertificate && !this.#options.createSolver ? AT_LIMIT : byLocalSimplex(pivotLimit);
    const outcome = circuits.solve(pinned, amount, Math.min(pivotLimit, SEARCH.circuitPivots), terms);
    if (outcome !== 'blocked' && (outcome.status !== 'limit' || terms?.needsNoCertificate)) return outcome;
    // What is hard among the circuits is often plainly impossible from the equations.
    if (outcome !== 'blocked')
      return byLocalSimplex(pivotLimit > SEARCH.circuitPivots ? pivotLimit : SEARCH.certificatePivots);
    if (terms?.needsNoCertificate) return AT_LIMIT;
    const certified = circuits.certificate(pinned, amount);
    // The certificate fails if a variable that was opened after the elimination could carry the move.
    if (certified.status !== 'infeasible') return byLocalSimplex(pivotLimit);
    if (certified.ray.indices.length <= SEARCH.shortCertificate) return certified;
    const shorter = byLocalSimplex(Math.min(pivotLimit, SEARCH.certificatePivots));
    return shorter.status === 'limit' ? certified : shorter;
  }

  /** A search that stays unfinished only if it is stopped, or HiGHS fails too. */
  solve(pinned: number, amount: number, terms?: Terms): ShiftOutcome {
    return this.finish(this.attempt(pinned, amount, this.stallPivots, terms), pinned, amount, terms);
  }

  /** Hands a search to HiGHS if the `outcome` of its attempt left it unfinished. */
  finish(outcome: ShiftOutcome, pinned: number, amount: number, terms?: Terms): ShiftOutcome {
    const { highs, shouldStop } = this.#options;
    if (outcome.status !== 'limit' || !highs || shouldStop?.()) return outcome;
    if (!this.#fallback) {
      this.#fallback = new HighsShiftSolver(highs, this.model, shouldStop);
      for (const [variable, open] of this.open.entries()) this.#fallback.setOpen(variable, open === 1);
    }
    this.fallbacks++;
    return this.#fallback.solve(pinned, amount, Infinity, terms);
  }

  /**
   * How much of `amount` can be reached, given that `known` can. Undefined if a search stayed unfinished.
   * The ray of each infeasible search gives a smaller amount that cannot be exceeded, so the first feasible one is the maximum.
   */
  furthest(pinned: number, amount: number, known = 0): Furthest | undefined {
    let distance = Math.abs(amount);
    while (distance > known * (1 + 1e-12)) {
      const outcome = this.solve(pinned, Math.sign(amount) * distance);
      if (outcome.status === 'limit') return undefined;
      if (outcome.status === 'optimal') return { distance, shift: outcome.shift };
      distance = outcome.limit;
    }
    return { distance: known };
  }

  [Symbol.dispose](): void {
    this.#solver[Symbol.dispose]();
    this.#fallback?.[Symbol.dispose]();
  }
}
