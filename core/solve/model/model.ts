// One description of an optimisation problem for every solver, after Legat, Dowson, Garcia and Lubin, "MathOptInterface".
import type { SparseMatrix, SparseVector } from '../sparse.ts';

/** The variable may not lie strictly between `from` and `to`. Its direction is down if it lies below, and up if above. */
export interface ForbiddenInterval {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
}

/** offset + Σ cost·x + ½ Σ quadratic·x² + Σ absolute·|x| + Σ over the maxima of max weight·|x| */
export interface Objective {
  readonly cost: Float64Array;
  readonly offset?: number | undefined;
  /** The Hessian diagonal. */
  readonly quadratic?: Float64Array | undefined;
  readonly absolute?: Float64Array | undefined;
  /** Each lists the variables that it ranges over, with their weights. */
  readonly maxima?: readonly SparseVector[] | undefined;
}

/**
 *     minimise    the objective
 *     subject to  rowLower ≤ matrix·x ≤ rowUpper,   lower ≤ x ≤ upper,
 *                 x outside its forbidden intervals,   x integer where marked
 */
export interface Model extends Objective {
  readonly matrix: SparseMatrix;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly forbiddenIntervals?: readonly ForbiddenInterval[] | undefined;
  readonly integer?: Uint8Array | undefined;
  /** A hint that the matrix is block-angular: without the rows marked here, it falls into small independent parts. */
  readonly linking?: Uint8Array | undefined;
}

/** Bounds on each variable. Either may be infinite. */
export type Bounds = Pick<Model, 'lower' | 'upper'>;

/** What a model may have beyond linear rows, bounds and costs. */
const FEATURES = ['quadratic', 'absolute', 'maxima', 'forbiddenIntervals', 'integer'] as const;
export type Feature = (typeof FEATURES)[number];

export const featuresOf = (model: Model): Feature[] => FEATURES.filter((feature) => model[feature]?.some(Boolean));

/** The value of one of an objective's maxima. */
export const maximumAt = ({ indices, values }: SparseVector, x: Float64Array): number =>
  indices.reduce((most, j, i) => Math.max(most, values[i] * Math.abs(x[j])), 0);

export function objectiveOf(objective: Objective, x: Float64Array): number {
  const { cost, quadratic, absolute, maxima = [], offset = 0 } = objective;
  let sum = offset;
  for (let j = 0; j < cost.length; j++)
    sum += (cost[j] + ((quadratic?.[j] ?? 0) * x[j]) / 2) * x[j] + (absolute?.[j] ?? 0) * Math.abs(x[j]);
  for (const maximum of maxima) sum += maximumAt(maximum, x);
  return sum;
}

/** The same model with every variable integer. */
export const allInteger = (model: Model): Model => ({ ...model, integer: new Uint8Array(model.cost.length).fill(1) });

// TRANSITIONAL
/** The same with some variables once more, after the others: each copy has its original's column, times `sign`. */
export function withCopies(matrix: SparseMatrix, variables: ArrayLike<number>, sign: number): SparseMatrix {
  const copyOf = new Int32Array(matrix.columnCount).fill(-1);
  for (let i = 0; i < variables.length; i++) copyOf[variables[i]] = matrix.columnCount + i;
  const size = matrix.columns.reduce((count, column) => count + (copyOf[column] < 0 ? 1 : 2), 0);
  const [starts, columns, values] = [new Int32Array(matrix.rowCount + 1), new Int32Array(size), new Float64Array(size)];
  for (let row = 0, at = 0; row < matrix.rowCount; starts[++row] = at) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      columns[at] = matrix.columns[k];
      values[at++] = matrix.values[k];
      if (copyOf[matrix.columns[k]] < 0) continue;
      columns[at] = copyOf[matrix.columns[k]];
      values[at++] = sign * matrix.values[k];
    }
  }
  return { rowCount: matrix.rowCount, columnCount: matrix.columnCount + variables.length, starts, columns, values };
}

export function joined<Numbers extends Float64Array | Int32Array | Uint8Array>(
  head: Numbers,
  tail: ArrayLike<number>,
): Numbers {
  const all = new (head.constructor as new (length: number) => Numbers)(head.length + tail.length);
  all.set(head);
  all.set(tail, head.length);
  return all;
}
