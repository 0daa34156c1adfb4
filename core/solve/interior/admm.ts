// Lam, Sun and Toh, "Semi-proximal augmented Lagrangian-based decomposition methods for primal block-angular convex
// composite quadratic conic programming problems", §4.2: the symmetric Gauss–Seidel ADMM on the dual.
//
// The dual of the standard form has one equation for each variable, whose multiplier is the primal x:
//
//     Bᵀ·y(B) + Lᵀ·y(L) − v + s + z = cost
//
// B holds the rows of the blocks, and L the linking rows. At the optimum v = Q·x, −s is a subgradient of the absolute
// values, and z is the multiplier of the bounds. An iteration minimises the augmented Lagrangian, with penalty σ, over
// one unknown at a time in two symmetric sweeps, and then updates x:
//
//     y(B), v, s, v, y(B);     y(L), z, y(L);     x += step length·σ·(the equation's left side − cost)
import { RowSplit } from '../linear/blocks.ts';
import { Direct } from '../linear/direct.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { dot, type SparseMatrix, times, timesTransposed } from '../sparse.ts';
import { ADMM, WORK } from './tuning.ts';

export interface AdmmOptions {
  readonly tolerance: number;
  shouldStop(): boolean;
  /** Is called between iterations. The run ends if it returns false. */
  onStep(error: number): boolean;
}

/** Moves a value towards 0 by the threshold, but not past it. This is the proximal operator of threshold·|x|. */
export const softThreshold = (value: number, threshold: number): number =>
  Math.sign(value) * Math.max(0, Math.abs(value) - threshold);

/** One set of rows A, either B or L, with its multipliers y. */
class RowMultipliers {
  /** The factor of A·Aᵀ, which is the same in every iteration. */
  readonly factor: Direct;
  readonly y: Float64Array;
  /** Aᵀ·y, which is these rows' term in the dual equation. */
  readonly term: Float64Array;
  readonly #matrix: SparseMatrix;
  readonly #rhs: Float64Array;

  constructor(matrix: SparseMatrix, rhs: Float64Array, shouldStop: () => boolean) {
    this.#matrix = matrix;
    this.#rhs = rhs;
    this.factor = new Direct(matrix, shouldStop);
    this.y = new Float64Array(matrix.rowCount);
    this.term = new Float64Array(matrix.columnCount);
  }

  /** Minimises over y, by solving A·Aᵀ·y = rhs/σ − A·otherTerms. */
  minimise(otherTerms: Float64Array, sigma: number): void {
    const { y } = this;
    times(this.#matrix, otherTerms, y);
    for (let i = 0; i < y.length; i++) y[i] = this.#rhs[i] / sigma - y[i];
    this.factor.solveUnrefined(y, y);
    timesTransposed(this.#matrix, y, this.term);
  }

  /** |A·x − rhs|² */
  squaredResidual(x: Float64Array): number {
    return times(this.#matrix, x).reduce((sum, activity, i) => sum + (activity - this.#rhs[i]) ** 2, 0);
  }
}

/**
 * The iterates exceed their bounds a little, so the caller should polish the result. The method relies on the form's
 * scaling, which makes the Hessian diagonal 1 as it is in the paper's tables. With uneven weights it converges very
 * slowly.
 */
export function admm(form: StandardForm, options: AdmmOptions) {
  const { matrix, rhs, cost, quadratic, absolute, lower, upper } = form;
  const split = new RowSplit(matrix, form.linking);
  const [blocks, links] = split
    .parts(rhs)
    .map((part, i) => new RowMultipliers(i ? split.links : split.blocks, part, options.shouldStop));
  const count = cost.length;
  // During a sweep, `fixedTerms` is x/σ − cost plus the terms of the dual equation that the sweep does not change.
  const [x, v, s, z, fixedTerms, otherTerms] = [0, 1, 2, 3, 4, 5].map(() => new Float64Array(count));
  // A cost that only presses its variable against a bound starts in z. Otherwise it would throw the first iterates far
  // off.
  for (let j = 0; j < count; j++) z[j] = cost[j] + Math.max(lower[j], Math.min(upper[j], -cost[j]));
  const remainingCostNorm = Math.sqrt(cost.reduce((sum, linear, j) => sum + (linear - z[j]) ** 2, 0));
  const hasAbsolutes = absolute.some(Boolean);
  let [sigma, steps, error] = [1, 0, Infinity];
  const fitsInMemory = blocks.factor.updateWork + links.factor.updateWork < Infinity;
  if (fitsInMemory)
    for (const { factor } of [blocks, links]) factor.update(new Float64Array(count).fill(1), ADMM.regularization);

  function minimiseOverBlocks(): void {
    for (let j = 0; j < count; j++) otherTerms[j] = s[j] - v[j] + fixedTerms[j];
    blocks.minimise(otherTerms, sigma);
  }
  function minimiseOverQuadratic(): void {
    for (let j = 0; j < count; j++)
      v[j] = ((blocks.term[j] + s[j] + fixedTerms[j]) * sigma * quadratic[j]) / (1 + sigma * quadratic[j]);
  }
  function minimiseOverLinks(): void {
    for (let j = 0; j < count; j++) otherTerms[j] = z[j] + fixedTerms[j];
    links.minimise(otherTerms, sigma);
  }
  function sweepBlocks(): void {
    for (let j = 0; j < count; j++) fixedTerms[j] = links.term[j] + z[j] - cost[j] + x[j] / sigma;
    minimiseOverBlocks();
    minimiseOverQuadratic();
    if (hasAbsolutes) {
      for (let j = 0; j < count; j++)
        s[j] = Math.max(-absolute[j], Math.min(absolute[j], v[j] - blocks.term[j] - fixedTerms[j]));
      minimiseOverQuadratic();
    }
    minimiseOverBlocks();
  }
  function sweepLinks(): void {
    for (let j = 0; j < count; j++) fixedTerms[j] = blocks.term[j] - v[j] + s[j] - cost[j] + x[j] / sigma;
    minimiseOverLinks();
    for (let j = 0; j < count; j++) {
      const unbounded = links.term[j] + fixedTerms[j];
      z[j] = Math.max(lower[j] / sigma, Math.min(upper[j] / sigma, unbounded)) - unbounded;
    }
    minimiseOverLinks();
  }
  /** Updates x, and returns the relative residuals of the primal conditions and of the dual equation. */
  function updatePrimal(): { primal: number; dual: number } {
    let [dual, primal] = [0, 0];
    for (let j = 0; j < count; j++) {
      const residual = blocks.term[j] + links.term[j] - v[j] + s[j] + z[j] - cost[j];
      x[j] += ADMM.stepLength * sigma * residual;
      dual += residual ** 2;
      primal += (x[j] - Math.max(lower[j], Math.min(upper[j], x[j] - z[j]))) ** 2 + (v[j] - quadratic[j] * x[j]) ** 2;
      if (hasAbsolutes) primal += (x[j] - softThreshold(x[j] - s[j], absolute[j])) ** 2;
    }
    const size = 1 + Math.sqrt(dot(x, x));
    const rows = Math.sqrt(blocks.squaredResidual(x) + links.squaredResidual(x)) / (1 + Math.sqrt(dot(rhs, rhs)));
    return { primal: Math.max(Math.sqrt(primal) / size, rows), dual: Math.sqrt(dual) / (size + remainingCostNorm) };
  }

  const { period, imbalance, factor } = ADMM.balancing;
  while (fitsInMemory && error > options.tolerance && steps < ADMM.mostIterations) {
    if (steps > 0 && !options.onStep(error)) break;
    sweepBlocks();
    sweepLinks();
    const { primal, dual } = updatePrimal();
    error = Math.max(primal, dual);
    if (++steps % period === 0)
      sigma *= dual > imbalance * primal ? factor : primal > imbalance * dual ? 1 / factor : 1;
  }
  const iterationWork = WORK.admm.perEntry * matrix.values.length + WORK.admm.perVariable * count;
  const work = blocks.factor.work + links.factor.work + steps * iterationWork;
  return { hasConverged: error <= options.tolerance, x, y: split.merged(blocks.y, links.y), steps, work };
}
