import { largestSize, RowCombiner, type SparseMatrix, type SparseVector, transpose } from '../sparse.ts';
import { AT_LIMIT, rayCapacity, roomWithShare, type ShiftModel, type ShiftOutcome, TOLERANCE } from './model.ts';

const transposes = new WeakMap<SparseMatrix, SparseMatrix>();

/** Several solvers work on one matrix, and share its transpose. */
export function columnsOf(matrix: SparseMatrix): SparseMatrix {
  const byColumn = transposes.get(matrix) ?? transpose(matrix);
  transposes.set(matrix, byColumn);
  return byColumn;
}

/** Turns a solver's raw, scaled answer into an outcome, and only after checking it. */
export class ShiftCertifier {
  readonly byColumn: SparseMatrix;
  readonly open: Uint8Array;
  readonly #model: ShiftModel;
  readonly #rows: RowCombiner;
  readonly #columns: RowCombiner;

  constructor(model: ShiftModel, open: Uint8Array = new Uint8Array(model.matrix.columnCount).fill(1)) {
    this.#model = model;
    this.byColumn = columnsOf(model.matrix);
    this.open = open;
    this.#rows = new RowCombiner(model.matrix);
    this.#columns = new RowCombiner(this.byColumn);
  }

  /** The infeasible outcome if the amount lies beyond the bounds of the pinned variable itself; otherwise undefined. */
  beyondBounds(pinned: number, amount: number): ShiftOutcome | undefined {
    const sign = Math.sign(amount);
    const limit = this.open[pinned] ? rayCapacity(this.#model, pinned, sign) : 0;
    if (Math.abs(amount) <= limit) return undefined;
    return { status: 'infeasible', ray: { indices: Int32Array.of(pinned), values: Float64Array.of(sign) }, limit };
  }

  /** Scales a solution back to the amount, and clamps it to the bounds. It counts only if the equations still hold. */
  solution(variables: Int32Array, scaled: Float64Array, amount: number): ShiftOutcome {
    const { above, below } = this.#model;
    const size = Math.abs(amount);
    const moved: number[] = [];
    for (let i = 0; i < variables.length; i++) {
      const variable = variables[i];
      const value = scaled[variable];
      if (Math.abs(value) <= TOLERANCE.zero || !this.open[variable]) continue;
      if ((value > 0 ? above : below)[variable] > 0) moved.push(variable);
    }
    const shift = { indices: new Int32Array(moved).sort(), values: new Float64Array(moved.length) };
    for (let i = 0; i < moved.length; i++) {
      const variable = shift.indices[i];
      shift.values[i] = Math.max(-below[variable], Math.min(above[variable], scaled[variable] * size));
    }
    const residual = largestSize(this.#columns.combine(shift).values);
    return residual <= TOLERANCE.residual * size ? { status: 'optimal', shift, residual } : AT_LIMIT;
  }

  /** Combines the rows with these multipliers. The result counts only if it is a Farkas certificate. */
  infeasibility(multipliers: SparseVector, pinned: number, amount: number): ShiftOutcome {
    const relation = this.#rows.combine(multipliers, 1e-11 * largestSize(multipliers.values));
    return infeasibilityFrom(relation, pinned, amount, this.#model, this.open);
  }
}

/** Checks whether Σ relation·z = 0, which the equations imply, is a Farkas certificate that an amount is out of reach. */
export function infeasibilityFrom(
  relation: SparseVector,
  pinned: number,
  amount: number,
  model: ShiftModel,
  open: Uint8Array,
): ShiftOutcome {
  const ray = rayFrom(relation, pinned, amount);
  const limit = ray ? rayLimit(model, ray, open, Math.abs(amount)) : Infinity;
  return ray && limit < Math.abs(amount) ? { status: 'infeasible', ray, limit } : AT_LIMIT;
}

/** Solves Σ relation·z = 0 for the pinned variable. Undefined if the relation has no term for it. */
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

/** The largest amount that a ray allows while just the `open` variables move, in a search for this distance. */
function rayLimit({ above, below, shares }: ShiftModel, ray: SparseVector, open: Uint8Array, distance: number): number {
  let limit = 0;
  for (let i = 0; i < ray.indices.length; i++) {
    const [variable, weight] = [ray.indices[i], ray.values[i]];
    if (!open[variable]) continue;
    limit +=
      Math.abs(weight) * roomWithShare((weight > 0 ? above : below)[variable], shares?.[variable] ?? 1, distance);
  }
  return limit;
}
