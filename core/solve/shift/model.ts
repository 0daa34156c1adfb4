import type { SparseMatrix, SparseVector } from '../sparse.ts';

/**
 * The shift LP: the cheapest way to move one variable by an amount a while every equation still holds.
 *
 *     minimise     Σⱼ (cost[j] + surcharge)·|z[j]| / min(|a|, room[j])
 *     subject to   A z = 0,   −below ≤ z ≤ above,   z[pinned] = a,   z[j] = 0 for each closed j
 *
 * Here room[j] is above[j] where z[j] > 0, and below[j] where z[j] < 0. So a variable that moves by the entire amount, or
 * as far as it can, pays its cost once: the objective is the linear relaxation of a fixed charge for each variable used.
 * The caller may change `cost` between searches; solvers read it afresh each time.
 */
export interface ShiftModel {
  readonly matrix: SparseMatrix;
  readonly above: Float64Array;
  readonly below: Float64Array;
  /** The fixed charge for using a variable, which is positive. */
  readonly cost: Float64Array;
  /** A variable whose share is below 1 can carry only that share of the amount, or of its room if that is less. */
  readonly shares?: Float64Array | undefined;
}

/** How far a variable can go one way, given its `room` that way, in a shift by this distance. */
export function roomWithShare(room: number, share: number, distance: number): number {
  return share < 1 ? share * Math.min(room, distance) : room;
}

export type ShiftOutcome =
  /** The shift's indices ascend. `residual` is the largest |A z| left by rounding. */
  | { readonly status: 'optimal'; readonly shift: SparseVector; readonly residual: number }
  /**
   * `ray` is a Farkas certificate, solved for the pinned variable: every z with A z = 0 has sign(a)·z[pinned] = Σ ray·z.
   * Within the bounds that sum cannot pass `limit`, which is less than |a|. The ray has terms for closed variables too,
   * so it can be made into a cut.
   */
  | { readonly status: 'infeasible'; readonly ray: SparseVector; readonly limit: number }
  | { readonly status: 'limit' };

/** Less room for some variables than the model gives them. */
export interface RoomLimits {
  readonly indices: Int32Array;
  readonly above: Float64Array;
  readonly below: Float64Array;
}

/** What may be set for one search. */
export interface Terms {
  /** A surcharge, which is added to every variable's cost. It favours short shifts, which are found sooner. */
  readonly surcharge?: number | undefined;
  /** The search may give up once its dual bound shows that the objective exceeds this. */
  readonly cutoff?: number | undefined;
  /** Asks for a search among the circuits that `ShiftSearch.eliminate` has found. */
  readonly byCircuits?: boolean | undefined;
  /** Such a search gives up after about this much work. */
  readonly mostWork?: number | undefined;
  /** Nor does it use a variable that has a price, and costs more than this. */
  readonly mostCost?: number | undefined;
  /** Free variables that it had better not move. */
  readonly avoided?: Int32Array | undefined;
  /** A shift that nearly serves. A search among circuits corrects it, where it would otherwise start from 0. */
  readonly start?: SparseVector | undefined;
  /** Where the circuits show that there is no shift, give up at once, without a certificate. */
  readonly needsNoCertificate?: boolean | undefined;
}

export interface ShiftSolver extends Disposable {
  /** Arithmetic done so far, roughly in entries touched: a measure of time that is the same on every machine. */
  readonly work: number;
  /** A closed variable is held at zero. All are open at first. */
  setOpen(variable: number, open: boolean): void;
  solve(pinned: number, amount: number, pivotLimit: number, terms?: Terms): ShiftOutcome;
}

/** These are relative to the amount, which the solvers scale to 1. */
export const TOLERANCE = { feasibility: 1e-10, residual: 5e-10, zero: 1e-13 } as const;

export const AT_LIMIT: ShiftOutcome = { status: 'limit' };

/**
 * The price per unit of a variable whose room is `share` times the amount. A variable that can
 * carry only part of the amount costs as much as one that carries it all, so its price is higher.
 */
export function price(cost: number, share: number): number {
  return share >= 1 || share === 0 ? cost : cost / share;
}

/** Costs for a search in which any shift will do. They lie between 1 and 2, which keeps shifts short and ties rare. */
export function evenCosts(count: number): Float64Array {
  return new Float64Array(count).map((_, variable) => 1 + ((variable * 0.6180339887498949) % 1));
}

/** The most that a ray's term for one variable can add to its sum. */
export function rayCapacity(model: Pick<ShiftModel, 'above' | 'below'>, variable: number, weight: number): number {
  return weight > 0 ? weight * model.above[variable] : -weight * model.below[variable];
}
