// What our own solvers work on: the bridges from ranges to slacks and from bounds to the origin, and then scaling.
import { indicesWhere, picked, type SparseMatrix, selectRows, times, withoutColumns } from '../sparse.ts';
import { joined, type Model, objectiveOf } from './model.ts';

/**
 *     minimise offset + Σ cost·x + ½ Σ quadratic·x² + Σ absolute·|x|   subject to   matrix·x = rhs,   lower ≤ x ≤ upper
 *
 * No variable is fixed, and 0 is within every one's bounds. Entries, right sides and costs are about 1.
 */
export interface StandardForm {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  readonly quadratic: Float64Array;
  readonly absolute: Float64Array;
  readonly offset: number;
  readonly linking: Uint8Array | undefined;
  /** What 1 of this objective is in the model's. */
  readonly unit: number;
  /** Back to the model's variables, and to multipliers of its rows. */
  point(x: Float64Array): Float64Array;
  multipliers(y: Float64Array): Float64Array;
}

const SCALING_PASSES = 6;

/** Each row with a range gets a variable that is its value. */
function withSlacks(model: Model): Model {
  const { matrix, rowLower, rowUpper } = model;
  const ranged = indicesWhere(matrix.rowCount, (row) => rowLower[row] !== rowUpper[row]);
  if (ranged.length === 0) return model;
  const starts = new Int32Array(matrix.rowCount + 1);
  const columns = new Int32Array(matrix.columns.length + ranged.length);
  const values = new Float64Array(columns.length).fill(-1);
  const rhs = rowLower.map((own, row) => (own === rowUpper[row] ? own : 0));
  for (let row = 0, added = 0; row < matrix.rowCount; row++) {
    const [from, to] = [matrix.starts[row], matrix.starts[row + 1]];
    columns.set(matrix.columns.subarray(from, to), from + added);
    values.set(matrix.values.subarray(from, to), from + added);
    if (ranged[added] === row) columns[to + added] = matrix.columnCount + added++;
    starts[row + 1] = to + added;
  }
  const none = new Float64Array(ranged.length);
  return {
    ...model,
    matrix: { rowCount: matrix.rowCount, columnCount: matrix.columnCount + ranged.length, starts, columns, values },
    rowLower: rhs,
    rowUpper: rhs,
    cost: joined(model.cost, none),
    lower: joined(model.lower, picked(rowLower, ranged)),
    upper: joined(model.upper, picked(rowUpper, ranged)),
    quadratic: model.quadratic && joined(model.quadratic, none),
    absolute: model.absolute && joined(model.absolute, none),
  };
}

/** Factors that bring the entries near 1, by their geometric means. A column with curvature gets the one that makes that 1. */
function scalesOf({ starts, columns, values, rowCount, columnCount }: SparseMatrix, quadratic: Float64Array) {
  const rows = new Float64Array(rowCount).fill(1);
  const scales = quadratic.map((own) => (own > 0 ? 1 / Math.sqrt(own) : 1));
  const isEven =
    quadratic.every((own) => own > 0) || (values.every((own) => Math.abs(own) === 1) && !quadratic.some(Boolean));
  for (let pass = 0; pass < (isEven ? 0 : SCALING_PASSES); pass++) {
    const [least, most] = [new Float64Array(columnCount).fill(Infinity), new Float64Array(columnCount)];
    for (let row = 0; row < rowCount; row++) {
      let [low, high] = [Infinity, 0];
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        low = Math.min(low, Math.abs(values[k]) * scales[columns[k]]);
        high = Math.max(high, Math.abs(values[k]) * scales[columns[k]]);
      }
      for (let k = starts[row], own = 1 / Math.sqrt(low * high); k < starts[row + 1]; k++) {
        least[columns[k]] = Math.min(least[columns[k]], Math.abs(values[k]) * own);
        most[columns[k]] = Math.max(most[columns[k]], Math.abs(values[k]) * own);
      }
    }
    for (let j = 0; j < columnCount; j++)
      if (most[j] > 0 && !quadratic[j]) scales[j] = 1 / Math.sqrt(least[j] * most[j]);
  }
  for (let row = 0; row < rowCount; row++) {
    let most = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) most = Math.max(most, Math.abs(values[k]) * scales[columns[k]]);
    rows[row] = 1 / (most || 1);
  }
  return { rows, scales };
}

/** The root mean square of the entries that are not 0; 0 if there are none. */
function typical(values: Float64Array): number {
  let [squares, count] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    squares += values[i] ** 2;
    count += Number(values[i] !== 0);
  }
  return Math.sqrt(squares / (count || 1));
}

/** The model may have no maxima, gaps or whole variables, and no bounds that cross. */
export function standardForm(original: Model): StandardForm {
  const model = withSlacks(original);
  const origin = model.lower.map((low, j) => Math.max(low, Math.min(model.upper[j], 0)));
  const moving = indicesWhere(origin.length, (j) => model.lower[j] < model.upper[j]);
  const numberOf = new Int32Array(origin.length).fill(-1);
  for (let i = 0; i < moving.length; i++) numberOf[moving[i]] = i;
  const sums = times(model.matrix, origin);
  const lack = model.rowLower.map((own, row) =>
    Math.abs(own - sums[row]) > 1e-13 * Math.abs(own) ? own - sums[row] : 0,
  );
  const thinned = withoutColumns(model.matrix, (j) => numberOf[j] < 0);
  const kept = indicesWhere(
    thinned.rowCount,
    (row) => thinned.starts[row] < thinned.starts[row + 1] || lack[row] !== 0,
  );
  const matrix = { ...selectRows(thinned, kept), columnCount: moving.length };
  for (let k = 0; k < matrix.columns.length; k++) matrix.columns[k] = numberOf[matrix.columns[k]];

  const each = (figure: (j: number, i: number) => number) =>
    new Float64Array(moving.length).map((_, i) => figure(moving[i], i));
  const curvature = each((j) => model.quadratic?.[j] ?? 0);
  const { rows, scales } = scalesOf(matrix, curvature);
  for (let row = 0; row < matrix.rowCount; row++)
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
      matrix.values[k] *= rows[row] * scales[matrix.columns[k]];
  // Where a variable's sign is known, its absolute value is linear.
  const signOf = (j: number) => Number(model.lower[j] >= 0) - Number(model.upper[j] <= 0);
  const cost = each(
    (j, i) => (model.cost[j] + curvature[i] * origin[j] + (model.absolute?.[j] ?? 0) * signOf(j)) * scales[i],
  );
  const absolute = each((j, i) => (signOf(j) === 0 ? (model.absolute?.[j] ?? 0) * scales[i] : 0));
  const rhs = picked(lack, kept).map((own, row) => own * rows[row]);
  const isCurved = curvature.some(Boolean);
  const size = typical(rhs) || (isCurved && typical(cost)) || 1;
  const price = isCurved ? size : typical(cost) || typical(absolute) || 1;
  const unit = size * price;
  return {
    matrix,
    unit,
    rhs: rhs.map((own) => own / size),
    lower: each((j, i) => (model.lower[j] - origin[j]) / scales[i] / size),
    upper: each((j, i) => (model.upper[j] - origin[j]) / scales[i] / size),
    cost: cost.map((own) => own / price),
    absolute: absolute.map((own) => own / price),
    quadratic: curvature.map((own) => Number(own > 0)),
    offset: objectiveOf(model, origin) / unit,
    linking: model.linking && Uint8Array.from(kept, (row) => model.linking?.[row] ?? 0),
    point(x) {
      const all = origin.slice();
      for (let i = 0; i < moving.length; i++) all[moving[i]] += x[i] * scales[i] * size;
      return all
        .subarray(0, original.cost.length)
        .map((own, j) => Math.max(model.lower[j], Math.min(model.upper[j], own)));
    },
    multipliers(y) {
      const all = new Float64Array(model.matrix.rowCount);
      for (let row = 0; row < kept.length; row++) all[kept[row]] = y[row] * rows[row] * price;
      return all;
    },
  };
}
