// Lam, Sun and Toh, "Semi-proximal augmented Lagrangian-based decomposition methods for primal block-angular convex
// composite quadratic conic programming problems", §4.2: the symmetric Gauss–Seidel ADMM on the dual.
import { Split } from '../linear/blocks.ts';
import { Direct } from '../linear/direct.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { dot, type SparseMatrix, times, timesTransposed } from '../sparse.ts';

export interface AdmmOptions {
  readonly tolerance: number;
  shouldStop(): boolean;
  /** Returns false to end there. */
  onStep(error: number): boolean;
}

/** Beyond so many steps, the interior-point method is quicker. */
const MOST_STEPS = 200;
/** Just under the golden ratio, up to which it converges. */
const STRIDE = 1.618;
const STEPS_A_BALANCING = 5;

export const shrunk = (value: number, by: number): number => Math.sign(value) * Math.max(0, Math.abs(value) - by);

/** The multipliers of the blocks' rows, or of the linking ones. */
class Rows {
  readonly factor: Direct;
  readonly y: Float64Array;
  /** Aᵀ·y */
  readonly push: Float64Array;
  readonly #matrix: SparseMatrix;
  readonly #rhs: Float64Array;

  constructor(matrix: SparseMatrix, rhs: Float64Array, shouldStop: () => boolean) {
    this.#matrix = matrix;
    this.#rhs = rhs;
    this.factor = new Direct(matrix, shouldStop);
    this.y = new Float64Array(matrix.rowCount);
    this.push = new Float64Array(matrix.columnCount);
  }

  /** A·Aᵀ·y = rhs/σ − A·rest */
  fit(rest: Float64Array, sigma: number): void {
    const { y } = this;
    times(this.#matrix, rest, y);
    for (let i = 0; i < y.length; i++) y[i] = this.#rhs[i] / sigma - y[i];
    this.factor.divide(y, y);
    timesTransposed(this.#matrix, y, this.push);
  }

  missed(x: Float64Array): number {
    return times(this.#matrix, x).reduce((sum, own, i) => sum + (own - this.#rhs[i]) ** 2, 0);
  }
}

/**
 * Its iterates pass their bounds a little, so the caller must polish. The form's scaling makes every curvature 1, which the
 * paper's tables have anyway; without it, uneven weights slow the method down badly.
 */
export function admm(form: StandardForm, options: AdmmOptions) {
  const { matrix, rhs, cost, quadratic, absolute, lower, upper } = form;
  const split = new Split(matrix, form.linking);
  const [blocks, links] = split
    .parts(rhs)
    .map((own, i) => new Rows(i ? split.links : split.blocks, own, options.shouldStop));
  const count = cost.length;
  const [x, v, s, z, g, rest] = [0, 1, 2, 3, 4, 5].map(() => new Float64Array(count));
  // A cost that only presses its variable against a bound would otherwise throw the first steps far off.
  for (let j = 0; j < count; j++) z[j] = cost[j] + Math.max(lower[j], Math.min(upper[j], -cost[j]));
  const freeCost = Math.sqrt(cost.reduce((sum, own, j) => sum + (own - z[j]) ** 2, 0));
  const hasAbsolutes = absolute.some(Boolean);
  let [sigma, steps, error] = [1, 0, Infinity];
  const fitsInMemory = blocks.factor.updateWork + links.factor.updateWork < Infinity;
  if (fitsInMemory) for (const { factor } of [blocks, links]) factor.update(new Float64Array(count).fill(1), 1e-11);

  function fitBlocks(): void {
    for (let j = 0; j < count; j++) rest[j] = s[j] - v[j] + g[j];
    blocks.fit(rest, sigma);
  }
  function fitCurvature(): void {
    for (let j = 0; j < count; j++)
      v[j] = ((blocks.push[j] + s[j] + g[j]) * sigma * quadratic[j]) / (1 + sigma * quadratic[j]);
  }
  function fitLinks(): void {
    for (let j = 0; j < count; j++) rest[j] = z[j] + g[j];
    links.fit(rest, sigma);
  }

  while (fitsInMemory && error > options.tolerance && steps < MOST_STEPS && (steps === 0 || options.onStep(error))) {
    for (let j = 0; j < count; j++) g[j] = links.push[j] + z[j] - cost[j] + x[j] / sigma;
    fitBlocks();
    fitCurvature();
    if (hasAbsolutes) {
      for (let j = 0; j < count; j++)
        s[j] = Math.max(-absolute[j], Math.min(absolute[j], v[j] - blocks.push[j] - g[j]));
      fitCurvature();
    }
    fitBlocks();
    for (let j = 0; j < count; j++) g[j] = blocks.push[j] - v[j] + s[j] - cost[j] + x[j] / sigma;
    fitLinks();
    for (let j = 0; j < count; j++) {
      const own = links.push[j] + g[j];
      z[j] = Math.max(lower[j] / sigma, Math.min(upper[j] / sigma, own)) - own;
    }
    fitLinks();
    let [dual, primal] = [0, 0];
    for (let j = 0; j < count; j++) {
      const missed = blocks.push[j] + links.push[j] - v[j] + s[j] + z[j] - cost[j];
      x[j] += STRIDE * sigma * missed;
      dual += missed ** 2;
      primal += (x[j] - Math.max(lower[j], Math.min(upper[j], x[j] - z[j]))) ** 2 + (v[j] - quadratic[j] * x[j]) ** 2;
      if (hasAbsolutes) primal += (x[j] - shrunk(x[j] - s[j], absolute[j])) ** 2;
    }
    const size = 1 + Math.sqrt(dot(x, x));
    primal = Math.max(
      Math.sqrt(primal) / size,
      Math.sqrt(blocks.missed(x) + links.missed(x)) / (1 + Math.sqrt(dot(rhs, rhs))),
    );
    dual = Math.sqrt(dual) / (size + freeCost);
    error = Math.max(primal, dual);
    if (++steps % STEPS_A_BALANCING === 0) sigma *= dual > 5 * primal ? 1.5 : primal > 5 * dual ? 1 / 1.5 : 1;
  }
  const work = blocks.factor.work + links.factor.work + steps * (5 * matrix.values.length + 20 * count);
  return { isDone: error <= options.tolerance, x, y: split.whole(blocks.y, links.y), steps, work };
}
