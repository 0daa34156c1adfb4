// The form that the interior-point method and the ADMM work on. Ranged rows get slack variables, the variables are
// translated so that 0 is within their bounds, fixed ones are removed, and the rest is scaled.
import { indicesWhere, picked, type SparseMatrix, selectRows, times, withoutColumns } from '../sparse.ts';
import { ModelBuilder } from './builder.ts';
import { type Model, objectiveOf } from './model.ts';
import { SCALING_PASSES } from './tuning.ts';

/**
 *     minimise offset + Σ cost·x + ½ Σ quadratic·x² + Σ absolute·|x|   subject to   matrix·x = rhs,   lower ≤ x ≤ upper
 *
 * No variable is fixed, and 0 is within every variable's bounds. Entries, right-hand sides and costs are about 1.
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
  /** The model's objective is this form's objective times `unit`. */
  readonly unit: number;
  /** These two map a solution back to the model's variables, and to multipliers of the model's rows. */
  point(x: Float64Array): Float64Array;
  multipliers(y: Float64Array): Float64Array;
}

/** Each row lower ≤ a·x ≤ upper whose bounds differ becomes a·x − s = 0, with lower ≤ s ≤ upper. */
function withSlacks(model: Model): Model {
  const { matrix, rowLower, rowUpper } = model;
  const ranged = indicesWhere(matrix.rowCount, (row) => rowLower[row] !== rowUpper[row]);
  if (ranged.length === 0) return model;
  const rhs = rowLower.map((bound, row) => (bound === rowUpper[row] ? bound : 0));
  const [builder] = ModelBuilder.from('originals', { ...model, rowLower: rhs, rowUpper: rhs });
  builder.addSlacks('slacks', ranged, { lower: picked(rowLower, ranged), upper: picked(rowUpper, ranged) });
  return builder.build();
}

/**
 * Factors for the rows and columns that bring the entries near 1, by geometric-mean scaling. A column with a quadratic
 * term gets instead the factor that makes its entry of the Hessian diagonal 1.
 */
function scalesOf({ starts, columns, values, rowCount, columnCount }: SparseMatrix, quadratic: Float64Array) {
  const rows = new Float64Array(rowCount).fill(1);
  const scales = quadratic.map((hessian) => (hessian > 0 ? 1 / Math.sqrt(hessian) : 1));
  const needsNoPasses =
    quadratic.every((hessian) => hessian > 0) ||
    (values.every((value) => Math.abs(value) === 1) && !quadratic.some(Boolean));
  for (let pass = 0; pass < (needsNoPasses ? 0 : SCALING_PASSES); pass++) {
    const [least, most] = [new Float64Array(columnCount).fill(Infinity), new Float64Array(columnCount)];
    for (let row = 0; row < rowCount; row++) {
      let [low, high] = [Infinity, 0];
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        low = Math.min(low, Math.abs(values[k]) * scales[columns[k]]);
        high = Math.max(high, Math.abs(values[k]) * scales[columns[k]]);
      }
      for (let k = starts[row], rowScale = 1 / Math.sqrt(low * high); k < starts[row + 1]; k++) {
        least[columns[k]] = Math.min(least[columns[k]], Math.abs(values[k]) * rowScale);
        most[columns[k]] = Math.max(most[columns[k]], Math.abs(values[k]) * rowScale);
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

/** The model may have no maxima, forbidden intervals or integer variables, and no bounds that cross. */
export function standardForm(original: Model): StandardForm {
  const model = withSlacks(original);
  const origin = model.lower.map((low, j) => Math.max(low, Math.min(model.upper[j], 0)));
  const moving = indicesWhere(origin.length, (j) => model.lower[j] < model.upper[j]);
  const numberOf = new Int32Array(origin.length).fill(-1);
  for (let i = 0; i < moving.length; i++) numberOf[moving[i]] = i;
  const sums = times(model.matrix, origin);
  const residual = model.rowLower.map((target, row) =>
    Math.abs(target - sums[row]) > 1e-13 * Math.abs(target) ? target - sums[row] : 0,
  );
  const thinned = withoutColumns(model.matrix, (j) => numberOf[j] < 0);
  const kept = indicesWhere(
    thinned.rowCount,
    (row) => thinned.starts[row] < thinned.starts[row + 1] || residual[row] !== 0,
  );
  const matrix = { ...selectRows(thinned, kept), columnCount: moving.length };
  for (let k = 0; k < matrix.columns.length; k++) matrix.columns[k] = numberOf[matrix.columns[k]];

  const each = (figure: (j: number, i: number) => number) =>
    new Float64Array(moving.length).map((_, i) => figure(moving[i], i));
  const hessianDiagonal = each((j) => model.quadratic?.[j] ?? 0);
  const { rows, scales } = scalesOf(matrix, hessianDiagonal);
  for (let row = 0; row < matrix.rowCount; row++)
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
      matrix.values[k] *= rows[row] * scales[matrix.columns[k]];
  // Where a variable's sign is known, its absolute value is linear.
  const signOf = (j: number) => Number(model.lower[j] >= 0) - Number(model.upper[j] <= 0);
  const cost = each(
    (j, i) => (model.cost[j] + hessianDiagonal[i] * origin[j] + (model.absolute?.[j] ?? 0) * signOf(j)) * scales[i],
  );
  const absolute = each((j, i) => (signOf(j) === 0 ? (model.absolute?.[j] ?? 0) * scales[i] : 0));
  const rhs = picked(residual, kept).map((entry, row) => entry * rows[row]);
  const isQuadratic = hessianDiagonal.some(Boolean);
  const sizeScale = typical(rhs) || (isQuadratic && typical(cost)) || 1;
  const costScale = isQuadratic ? sizeScale : typical(cost) || typical(absolute) || 1;
  const unit = sizeScale * costScale;
  return {
    matrix,
    unit,
    rhs: rhs.map((entry) => entry / sizeScale),
    lower: each((j, i) => (model.lower[j] - origin[j]) / scales[i] / sizeScale),
    upper: each((j, i) => (model.upper[j] - origin[j]) / scales[i] / sizeScale),
    cost: cost.map((entry) => entry / costScale),
    absolute: absolute.map((entry) => entry / costScale),
    quadratic: hessianDiagonal.map((entry) => Number(entry > 0)),
    offset: objectiveOf(model, origin) / unit,
    linking: model.linking && Uint8Array.from(kept, (row) => model.linking?.[row] ?? 0),
    point(x) {
      const all = origin.slice();
      for (let i = 0; i < moving.length; i++) all[moving[i]] += x[i] * scales[i] * sizeScale;
      return all
        .subarray(0, original.cost.length)
        .map((value, j) => Math.max(model.lower[j], Math.min(model.upper[j], value)));
    },
    multipliers(y) {
      const all = new Float64Array(model.matrix.rowCount);
      for (let row = 0; row < kept.length; row++) all[kept[row]] = y[row] * rows[row] * costScale;
      return all;
    },
  };
}
