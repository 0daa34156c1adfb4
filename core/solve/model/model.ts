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
