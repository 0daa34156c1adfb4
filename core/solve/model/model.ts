// One description of an optimisation problem for every solver, after Legat, Dowson, Garcia and Lubin, "MathOptInterface".
import type { SparseMatrix, SparseVector } from '../sparse.ts';

/** A variable that may not lie strictly between two values. */
export interface ForbiddenInterval {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
}

/**
 *     minimise    offset + Σ cost·x + ½ Σ quadratic·x² + Σ absolute·|x| + Σ over maxima of max weight·|x|
 *     subject to  rowLower ≤ matrix·x ≤ rowUpper,   lower ≤ x ≤ upper,   the gaps,   x whole where marked
 */
export interface Model {
  readonly matrix: SparseMatrix;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  readonly offset?: number | undefined;
  readonly quadratic?: Float64Array | undefined;
  readonly absolute?: Float64Array | undefined;
  readonly maxima?: readonly SparseVector[] | undefined;
  readonly forbiddenIntervals?: readonly ForbiddenInterval[] | undefined;
  readonly integer?: Uint8Array | undefined;
  /** A hint: without the rows marked here, the others fall into small blocks. */
  readonly linking?: Uint8Array | undefined;
}

/** What a model may have beyond linear rows, bounds and costs. */
const FEATURES = ['quadratic', 'absolute', 'maxima', 'forbiddenIntervals', 'integer'] as const;
export type Feature = (typeof FEATURES)[number];

export const featuresOf = (model: Model): Feature[] => FEATURES.filter((feature) => model[feature]?.some(Boolean));

export function objectiveOf(model: Model, x: Float64Array): number {
  const { cost, quadratic, absolute, maxima = [], offset = 0 } = model;
  let sum = offset;
  for (let j = 0; j < cost.length; j++)
    sum += (cost[j] + ((quadratic?.[j] ?? 0) * x[j]) / 2) * x[j] + (absolute?.[j] ?? 0) * Math.abs(x[j]);
  for (const { indices, values } of maxima)
    sum += indices.reduce((most, j, i) => Math.max(most, values[i] * Math.abs(x[j])), 0);
  return sum;
}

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

export interface NewVariable {
  readonly lower: number;
  readonly upper: number;
  readonly cost?: number;
  readonly isInteger?: boolean;
}

export interface NewRow {
  readonly terms: readonly (readonly [variable: number, coefficient: number])[];
  readonly lower?: number;
  readonly upper?: number;
}

export function extended(model: Model, variables: readonly NewVariable[], rows: readonly NewRow[]): Model {
  const { matrix } = model;
  const terms = rows.flatMap((row) => row.terms);
  let end = matrix.columns.length;
  const ends = rows.map((row) => {
    end += row.terms.length;
    return end;
  });
  const more = <Item>(numbers: Float64Array, items: readonly Item[], figure: (item: Item) => number) =>
    joined(numbers, items.map(figure));
  const hasWhole = model.integer || variables.some(({ isInteger }) => isInteger);
  const integer = variables.map(({ isInteger }) => (isInteger ? 1 : 0));
  return {
    ...model,
    matrix: {
      rowCount: matrix.rowCount + rows.length,
      columnCount: matrix.columnCount + variables.length,
      starts: joined(matrix.starts, ends),
      columns: joined(
        matrix.columns,
        terms.map(([variable]) => variable),
      ),
      values: more(matrix.values, terms, ([, coefficient]) => coefficient),
    },
    rowLower: more(model.rowLower, rows, ({ lower = -Infinity }) => lower),
    rowUpper: more(model.rowUpper, rows, ({ upper = Infinity }) => upper),
    lower: more(model.lower, variables, ({ lower }) => lower),
    upper: more(model.upper, variables, ({ upper }) => upper),
    cost: more(model.cost, variables, ({ cost = 0 }) => cost),
    quadratic: model.quadratic && more(model.quadratic, variables, () => 0),
    absolute: model.absolute && more(model.absolute, variables, () => 0),
    linking: rows.length > 0 ? undefined : model.linking,
    integer: hasWhole ? joined(model.integer ?? new Uint8Array(matrix.columnCount), integer) : undefined,
  };
}
