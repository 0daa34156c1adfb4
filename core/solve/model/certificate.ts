// Proofs that a model has no solution. They are checked here, whichever solver gave them.
import { indicesWhere, largestSize } from '../sparse.ts';
import type { Model } from './model.ts';

/** Rows that cannot all hold while some variables keep their bounds; each list with the weightiest first. */
export interface Conflict {
  readonly rows: number[];
  readonly variables: number[];
}

/** A sum that has cancelled to this share of its terms counts as 0, if the variable has no bound on that side. */
const CANCELLED = 1e-7;

/** By Farkas's lemma: the rows, times these multipliers, ask for more than the bounds can give. Undefined if they do not. */
export function conflictBy(model: Model, y: Float64Array): Conflict | undefined {
  const { matrix, rowLower, rowUpper, lower, upper } = model;
  const [sums, sizes] = [0, 1].map(() => new Float64Array(matrix.columnCount));
  const sideOf = (row: number) => (y[row] > 0 ? rowLower : rowUpper)[row];
  const rows = indicesWhere(y.length, (row) => y[row] !== 0 && Number.isFinite(sideOf(row)));
  let [lack, scale] = [0, 0];
  const count = (term: number) => {
    lack += term;
    scale += Math.abs(term);
  };
  for (const row of rows) {
    count(y[row] * sideOf(row));
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      sums[matrix.columns[k]] += y[row] * matrix.values[k];
      sizes[matrix.columns[k]] += Math.abs(y[row] * matrix.values[k]);
    }
  }
  const isHeld = (j: number) => Math.abs(sums[j]) > CANCELLED * sizes[j];
  for (let j = 0; j < sums.length; j++) {
    const bound = sums[j] > 0 ? upper[j] : lower[j];
    if (Number.isFinite(bound) || isHeld(j)) count(-sums[j] * bound);
  }
  if (!(lack > 1e-9 * scale)) return undefined;
  const byWeight = (list: Int32Array, weights: Float64Array) =>
    [...list].sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]));
  return { rows: byWeight(rows, y), variables: byWeight(indicesWhere(sums.length, isHeld), sums) };
}

/** An interior solution gives every row some weight. This finds the conflict among as few of the weightiest as will do. */
export function plainestConflict(model: Model, y: Float64Array): Conflict | undefined {
  const largest = largestSize(y);
  for (const share of [0.9, 0.5, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 0]) {
    const kept = y.map((own) => (Math.abs(own) >= share * largest ? own / largest : 0));
    // A table's equations have entries of size 1, so equal multipliers often make the proof, and cancel exactly.
    const conflict = conflictBy(model, kept.map(Math.sign)) ?? conflictBy(model, kept);
    if (conflict) return conflict;
  }
  return undefined;
}
