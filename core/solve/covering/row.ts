import type { SparseVector } from '../sparse.ts';

/** Σ weight·x over a row's terms. */
export function activityOf({ indices, values }: SparseVector, x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += values[i] * x[indices[i]];
  return sum;
}

/** The least positive cost for each unit of weight among a row's terms, which is the scale of its multiplier. 1 if it has none. */
export function leastUnitCost({ indices, values }: SparseVector, cost: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < indices.length; i++)
    if (values[i] > 0 && cost[indices[i]] > 0) least = Math.min(least, cost[indices[i]] / values[i]);
  return least < Infinity ? least : 1;
}

/** A number that is the same for equal rows, whatever the order of their terms, and almost never for others. */
export function fingerprintOf({ indices, values }: SparseVector): number {
  let [low, high] = [0, 0];
  for (let i = 0; i < indices.length; i++) {
    let term = Math.imul(indices[i] + 1, 0x9e3779b1) ^ Math.round(values[i] * 1e6);
    term = Math.imul(term ^ (term >>> 15), 0x85ebca6b);
    low = (low + (term ^ (term >>> 13))) | 0;
    high = (high + Math.imul(term ^ (term >>> 16), 0xc2b2ae35)) | 0;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
