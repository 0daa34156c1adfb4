import { largestSize, RowCombiner, type SparseMatrix, type SparseVector, transpose } from './sparse.ts';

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
  /** `residual` is the largest |A z| left by rounding. */
  | { readonly status: 'optimal'; readonly shift: SparseVector; readonly residual: number }
  /**
   * `ray` proves it: every z with A z = 0 has ±z[pinned] = Σ ray·z (the sign is the amount's), and
   * that sum cannot reach the amount. It also covers closed variables, so it can serve as a cut.
   */
  | { readonly status: 'infeasible'; readonly ray: SparseVector }
  | { readonly status: 'unfinished' };

export interface ShiftSolver {
  /** A closed variable is held at zero. All are open at first. */
  setOpen(variable: number, open: boolean): void;
  solve(pinned: number, amount: number, pivotLimit: number): ShiftOutcome;
  dispose(): void;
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
    if (this.open[pinned] && Math.abs(amount) <= rayCapacity(this.#model, pinned, sign)) return undefined;
    return { status: 'infeasible', ray: { indices: Int32Array.of(pinned), values: Float64Array.of(sign) } };
  }

  solution(variables: Int32Array, scaled: Float64Array, amount: number): ShiftOutcome {
    const { above, below } = this.#model;
    const size = Math.abs(amount);
    const indices: number[] = [];
    const values: number[] = [];
    for (let i = 0; i < variables.length; i++) {
      const variable = variables[i];
      const share = scaled[variable];
      if (Math.abs(share) <= TOLERANCE.zero || !this.open[variable]) continue;
      const value = Math.max(-below[variable], Math.min(above[variable], share * size));
      if (value === 0) continue;
      indices.push(variable);
      values.push(value);
    }
    const shift = { indices: Int32Array.from(indices), values: Float64Array.from(values) };
    const residual = largestSize(this.#columns.combine(shift).values);
    return residual <= TOLERANCE.residual * size ? { status: 'optimal', shift, residual } : UNFINISHED;
  }

  infeasibility(multipliers: SparseVector, pinned: number, amount: number): ShiftOutcome {
    const sum = this.#rows.combine(multipliers, 1e-11 * largestSize(multipliers.values));
    const at = sum.indices.indexOf(pinned);
    if (at < 0) return UNFINISHED;
    const scale = -Math.sign(amount) / sum.values[at];
    const ray = {
      indices: sum.indices.filter((_, i) => i !== at),
      values: sum.values.filter((_, i) => i !== at).map((weight) => weight * scale),
    };
    return rayLimit(this.#model, ray, this.open) < Math.abs(amount) ? { status: 'infeasible', ray } : UNFINISHED;
  }
}

/** The largest amount that a ray allows while just the `open` variables move. */
export function rayLimit(model: Pick<ShiftModel, 'above' | 'below'>, ray: SparseVector, open: Uint8Array): number {
  let limit = 0;
  for (let i = 0; i < ray.indices.length; i++) {
    if (open[ray.indices[i]]) limit += rayCapacity(model, ray.indices[i], ray.values[i]);
  }
  return limit;
}
