import { largestSize, RowCombiner, type SparseMatrix, type SparseVector, transpose } from '../sparse.ts';

/**
 * The cheapest way to shift one variable by an amount `a` while every equation still holds:
 *
 *     minimise Σ price·|z|   subject to   A z = 0,   −below ≤ z ≤ above,   z[pinned] = a
 *
 * The caller may change `cost` between searches; solvers read it afresh each time.
 */
export interface ShiftModel {
  readonly matrix: SparseMatrix;
  readonly above: Float64Array;
  readonly below: Float64Array;
  /** What it costs to use a variable at all. Positive. See `price`. */
  readonly cost: Float64Array;
}

export type ShiftOutcome =
  /** The shift's indices ascend. `residual` is the largest |A z| left by rounding. */
  | { readonly status: 'optimal'; readonly shift: SparseVector; readonly residual: number }
  /**
   * `ray` proves it: every z with A z = 0 has ±z[pinned] = Σ ray·z (the sign is the amount's), and
   * that sum cannot pass `limit`, which is short of the amount. It also covers closed variables, so it can serve as a cut.
   */
  | { readonly status: 'infeasible'; readonly ray: SparseVector; readonly limit: number }
  | { readonly status: 'unfinished' };

/** What may be set for one search. */
export interface Terms {
  /** Added to every variable's cost. It favours short shifts, which are found sooner. */
  readonly toll?: number | undefined;
  /** The search may give up once it knows that the shift's prices, over the amount, add up to more. */
  readonly cutoff?: number | undefined;
}

export interface ShiftSolver extends Disposable {
  /** Arithmetic done so far, roughly in entries touched: a measure of time that is the same on every machine. */
  readonly work: number;
  /** A closed variable is held at zero. All are open at first. */
  setOpen(variable: number, open: boolean): void;
  solve(pinned: number, amount: number, pivotLimit: number, terms?: Terms): ShiftOutcome;
}

/** Both are relative to the amount: solvers scale it to 1. */
export const TOLERANCE = { feasibility: 1e-10, residual: 5e-10, zero: 1e-13 } as const;

export const UNFINISHED: ShiftOutcome = { status: 'unfinished' };

/**
 * The price per unit of a variable whose room is `share` times the amount. A variable that can
 * carry only part of the amount costs as much as one that carries it all, so its price is higher.
 */
export function price(cost: number, share: number): number {
  return share >= 1 || share === 0 ? cost : cost / share;
}

/** For a search in which any shift will do: costs that only keep routes short and ties rare. */
export function evenCosts(count: number): Float64Array {
  return new Float64Array(count).map((_, variable) => 1 + ((variable * 0.6180339887498949) % 1));
}

/** The most that a ray's term for one variable can add to its sum. */
export function rayCapacity(model: Pick<ShiftModel, 'above' | 'below'>, variable: number, weight: number): number {
  return weight > 0 ? weight * model.above[variable] : -weight * model.below[variable];
}

/** Turns a solver's raw, scaled answer into an outcome, and only after checking it. */
export class ShiftCertifier {
  readonly byColumn: SparseMatrix;
  readonly open: Uint8Array;
  readonly #model: ShiftModel;
  readonly #rows: RowCombiner;
  readonly #columns: RowCombiner;

  constructor(model: ShiftModel) {
    this.#model = model;
    this.byColumn = transpose(model.matrix);
    this.open = new Uint8Array(model.matrix.columnCount).fill(1);
    this.#rows = new RowCombiner(model.matrix);
    this.#columns = new RowCombiner(this.byColumn);
  }

  /** The outcome for an amount beyond the pinned variable's own bounds, if it is. */
  beyondBounds(pinned: number, amount: number): ShiftOutcome | undefined {
    const sign = Math.sign(amount);
    const limit = this.open[pinned] ? rayCapacity(this.#model, pinned, sign) : 0;
    if (Math.abs(amount) <= limit) return undefined;
    return { status: 'infeasible', ray: { indices: Int32Array.of(pinned), values: Float64Array.of(sign) }, limit };
  }

  solution(variables: Int32Array, scaled: Float64Array, amount: number): ShiftOutcome {
    const { above, below } = this.#model;
    const size = Math.abs(amount);
    const moved: number[] = [];
    for (let i = 0; i < variables.length; i++) {
      const variable = variables[i];
      const share = scaled[variable];
      if (Math.abs(share) <= TOLERANCE.zero || !this.open[variable]) continue;
      if ((share > 0 ? above : below)[variable] > 0) moved.push(variable);
    }
    const shift = { indices: new Int32Array(moved).sort(), values: new Float64Array(moved.length) };
    for (let i = 0; i < moved.length; i++) {
      const variable = shift.indices[i];
      shift.values[i] = Math.max(-below[variable], Math.min(above[variable], scaled[variable] * size));
    }
    const residual = largestSize(this.#columns.combine(shift).values);
    return residual <= TOLERANCE.residual * size ? { status: 'optimal', shift, residual } : UNFINISHED;
  }

  infeasibility(multipliers: SparseVector, pinned: number, amount: number): ShiftOutcome {
    const relation = this.#rows.combine(multipliers, 1e-11 * largestSize(multipliers.values));
    return refusalBy(relation, pinned, amount, this.#model, this.open);
  }
}

/** What a relation Σ relation·z = 0, which the equations imply, proves about an amount. */
export function refusalBy(
  relation: SparseVector,
  pinned: number,
  amount: number,
  model: ShiftModel,
  open: Uint8Array,
): ShiftOutcome {
  const ray = rayFrom(relation, pinned, amount);
  const limit = ray ? rayLimit(model, ray, open) : Infinity;
  return ray && limit < Math.abs(amount) ? { status: 'infeasible', ray, limit } : UNFINISHED;
}

/** Solves Σ relation·z = 0 for the pinned variable, if that is in it. */
export function rayFrom({ indices, values }: SparseVector, pinned: number, amount: number): SparseVector | undefined {
  const at = indices.indexOf(pinned);
  if (at < 0) return undefined;
  const scale = -Math.sign(amount) / values[at];
  const ray = { indices: new Int32Array(indices.length - 1), values: new Float64Array(indices.length - 1) };
  for (let i = 0; i < ray.indices.length; i++) {
    const from = i < at ? i : i + 1;
    ray.indices[i] = indices[from];
    ray.values[i] = values[from] * scale;
  }
  return ray;
}

/** The largest amount that a ray allows while just the `open` variables move. */
function rayLimit(model: Pick<ShiftModel, 'above' | 'below'>, ray: SparseVector, open: Uint8Array): number {
  let limit = 0;
  for (let i = 0; i < ray.indices.length; i++) {
    if (open[ray.indices[i]]) limit += rayCapacity(model, ray.indices[i], ray.values[i]);
  }
  return limit;
}
