// Farkas certificates, which prove that a model is infeasible. They are checked here, whichever solver gave them.
import { indicesWhere, largestSize } from '../sparse.ts';
import type { Model } from './model.ts';

/** Rows that cannot all hold while some variables keep their bounds. Each list has the largest multiplier first. */
export interface Conflict {
  readonly rows: number[];
  readonly variables: number[];
}

/** An entry of Aᵀy that has cancelled to this fraction of its terms counts as 0, if its variable has no bound that way. */
const CANCELLED = 1e-7;

/**
 * The conflict that the multipliers y prove, or undefined if they prove none. By Farkas's lemma the model is infeasible if
 *
 *     min over the rows' ranges of y·r   >   max over the variables' bounds of (Aᵀy)·x
 */
export function conflictBy(model: Model, y: Float64Array): Conflict | undefined {
  const { matrix, rowLower, rowUpper, lower, upper } = model;
  const [sums, sizes] = [0, 1].map(() => new Float64Array(matrix.columnCount));
  const boundOf = (row: number) => (y[row] > 0 ? rowLower : rowUpper)[row];
  const rows = indicesWhere(y.length, (row) => y[row] !== 0 && Number.isFinite(boundOf(row)));
  let [excess, scale] = [0, 0];
  const count = (term: number) => {
    excess += term;
    scale += Math.abs(term);
  };
  for (const row of rows) {
    count(y[row] * boundOf(row));
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      sums[matrix.columns[k]] += y[row] * matrix.values[k];
      sizes[matrix.columns[k]] += Math.abs(y[row] * matrix.values[k]);
    }
  }
  const isInConflict = (j: number) => Math.abs(sums[j]) > CANCELLED * sizes[j];
  for (let j = 0; j < sums.length; j++) {
    const bound = sums[j] > 0 ? upper[j] : lower[j];
    if (Number.isFinite(bound) || isInConflict(j)) count(-sums[j] * bound);
  }
  if (!(excess > 1e-9 * scale)) return undefined;
  const byWeight = (list: Int32Array, weights: Float64Array) =>
    [...list].sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]));
  return { rows: byWeight(rows, y), variables: byWeight(indicesWhere(sums.length, isInConflict), sums) };
}

/**
 * An interior-point method gives every row some multiplier, which would name them all. This drops the small multipliers,
 * and finds a conflict among as few rows as will do.
 */
export function plainestConflict(model: Model, y: Float64Array): Conflict | undefined {
  const largest = largestSize(y);
  for (const threshold of [0.9, 0.5, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 0]) {
    const kept = y.map((multiplier) => (Math.abs(multiplier) >= threshold * largest ? multiplier / largest : 0));
    // A table's equations have entries of size 1, so equal multipliers often make the proof, and cancel exactly.
    const conflict = conflictBy(model, kept.map(Math.sign)) ?? conflictBy(model, kept);
    if (conflict) return conflict;
  }
  return undefined;
}
