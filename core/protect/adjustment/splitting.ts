// Chooses directions by operator splitting: the alternating direction method of multipliers (ADMM), on the model
//
//     minimise    Σ weight·|z| + penalty·(mean weight)·Σ over sensitive cells of (distance from z to its safe side)
//     subject to  A·x = b,   z within its bounds,   x = z
//
// With u for the scaled multipliers of x = z, an iteration is
//
//     x = the projection of z − u onto A·x = b
//     z = the proximal point of the objective at x + u, cell by cell
//     u = u + x − z
//
// The projection has the same matrix A·Aᵀ whatever the directions, so one factorization serves the entire search. The
// cells that fall short of their levels are those whose directions cost more than the penalty. They are reversed at
// random as the iterations go on, while the penalty rises until none falls short.

import { sumOf } from '../../data/arrays.ts';
import { softThreshold } from '../../solve/interior/admm.ts';
import { Direct } from '../../solve/linear/direct.ts';
import type { Random } from '../../solve/random.ts';
import { picked, type SparseMatrix, selectRows, times, timesTransposed } from '../../solve/sparse.ts';
import { canGo, type Goal, safeChanges, UP } from './goal.ts';
import { SPLITTING } from './tuning.ts';

/** Changes that add up, and that break no bound of their directions by more than the tolerance. */
export interface NearlyFeasible {
  readonly directions: Uint8Array;
  readonly z: Float64Array;
  readonly loss: number;
}

const meanWidthOf = ({ forbidden }: Goal) => sumOf(forbidden.map(({ from, to }) => to - from)) / forbidden.length;

export class Splitting {
  readonly #goal: Goal;
  readonly #matrix: SparseMatrix;
  readonly #rhs: Float64Array;
  readonly #normal: Direct;
  /** The diagonal Θ: 1 for a cell that can change, and else 0. Weighting the projection by the costs slows convergence. */
  readonly #theta: Float64Array;
  readonly #step: number;
  /** How far the proximal step moves each cell towards 0. */
  readonly #thresholds: Float64Array;
  readonly #shouldStop: () => boolean;

  /**
   * Undefined unless the distance is L1 and the table is dense, which is to say that it has more equations than cells. One
   * step serves all the cells, so the levels must also be of about one size.
   */
  static of(goal: Goal, shouldStop: () => boolean): Splitting | undefined {
    const { lattice, forbidden, distance } = goal;
    const { rowCount, columnCount, values } = lattice.matrix;
    const { least, most } = SPLITTING.entries;
    const isDense = rowCount > columnCount && values.length >= least && values.length <= most;
    if (distance !== 'l1' || !isDense || forbidden.length === 0) return undefined;
    if (forbidden[0].to - forbidden[0].from > SPLITTING.mostWidthRatio * meanWidthOf(goal)) return undefined;
    const matrix = selectRows(lattice.matrix, lattice.neededRows);
    const normal = new Direct(matrix, shouldStop);
    return normal.updateWork <= SPLITTING.mostFactorWork ? new Splitting(goal, matrix, normal, shouldStop) : undefined;
  }

  private constructor(goal: Goal, matrix: SparseMatrix, normal: Direct, shouldStop: () => boolean) {
    const { lattice, weight, lower, upper } = goal;
    const meanWeight = sumOf(weight) / weight.length;
    this.#goal = goal;
    this.#matrix = matrix;
    this.#rhs = picked(lattice.rhs, lattice.neededRows);
    this.#normal = normal;
    this.#theta = lower.map((bound, cell) => Number(bound < upper[cell]));
    this.#step = SPLITTING.step * meanWidthOf(goal);
    this.#thresholds = weight.map((cellWeight) => (this.#step * cellWeight) / meanWeight);
    this.#shouldStop = shouldStop;
    normal.update(this.#theta, SPLITTING.regularization);
  }

  get iterationWork(): number {
    const { perSolve, perEntry } = SPLITTING.work;
    return perSolve * this.#normal.solveWork + perEntry * this.#matrix.values.length;
  }

  /**
   * The share of cells that may fall short sinks to 0 over `iterations`, and the search then ends as soon as it is nearly
   * feasible. Undefined if that does not happen, or the run was stopped.
   */
  search(start: Uint8Array, iterations: number, random: Random): NearlyFeasible | undefined {
    const { period, relaxation, penalty: factors, firstShare, spareIterations } = SPLITTING;
    const { forbidden, weight } = this.#goal;
    const directions = start.slice();
    // `v` is x + u before the proximal step, so that u is v − z after it.
    const [x, z, v] = [0, 1, 2].map(() => new Float64Array(weight.length));
    let penalty: number = factors.first;
    for (let i = 1; i <= iterations + spareIterations && !this.#shouldStop(); i++) {
      for (let j = 0; j < x.length; j++) x[j] = 2 * z[j] - v[j];
      this.#project(x);
      if (i >= iterations && this.#isNearlyFeasible(x, directions))
        return { directions, z: x, loss: x.reduce((sum, change, cell) => sum + weight[cell] * Math.abs(change), 0) };
      for (let j = 0; j < x.length; j++) v[j] += relaxation * (x[j] - z[j]);
      this.#findProximalPoint(v, directions, penalty, z);
      if (i % period !== 0) continue;

      const short = [...forbidden.keys()].filter((s) => this.#shortfallOf(z, s, directions[s]) > SPLITTING.shortfall);
      const allowed = firstShare * Math.max(0, 1 - i / iterations) * forbidden.length;
      penalty *= short.length > allowed ? factors.rise : factors.fall;
      // While the penalty is so low that most cells fall short, that says little about their directions.
      const chance = short.length <= 2 * allowed || 2 * i > iterations ? SPLITTING.reversalChance : 0;
      for (const s of short) {
        const isNearerOtherSide = this.#shortfallOf(z, s, directions[s]) > 0.5;
        if (!canGo(this.#goal, s, 1 - directions[s]) || !(isNearerOtherSide || random() < chance)) continue;
        directions[s] = 1 - directions[s];
        // The multiplier pushed the cell the other way, so it starts again from 0.
        v[forbidden[s].variable] = z[forbidden[s].variable];
      }
    }
    return undefined;
  }

  /** x −= Θ·Aᵀ·(A·Θ·Aᵀ)⁻¹·(A·x − b) */
  #project(x: Float64Array): void {
    const y = times(this.#matrix, x);
    for (let row = 0; row < y.length; row++) y[row] -= this.#rhs[row];
    this.#normal.solveUnrefined(y, y);
    const correction = timesTransposed(this.#matrix, y);
    for (let j = 0; j < x.length; j++) x[j] -= this.#theta[j] * correction[j];
  }

  #findProximalPoint(v: Float64Array, directions: Uint8Array, penalty: number, z: Float64Array): void {
    const { forbidden, lower, upper } = this.#goal;
    const step = this.#step;
    const thresholds = this.#thresholds;
    for (let j = 0; j < z.length; j++) z[j] = softThreshold(v[j], thresholds[j]);
    for (const [s, { variable: j, from, to }] of forbidden.entries()) {
      z[j] =
        directions[s] === UP
          ? Math.max(z[j], Math.min(to + SPLITTING.margin, softThreshold(v[j] + penalty * step, thresholds[j])))
          : Math.min(z[j], Math.max(from - SPLITTING.margin, softThreshold(v[j] - penalty * step, thresholds[j])));
    }
    for (let j = 0; j < z.length; j++) z[j] = Math.max(lower[j], Math.min(upper[j], z[j]));
  }

  /** How far a sensitive cell is from its safe side, as a fraction of its forbidden interval. */
  #shortfallOf(z: Float64Array, s: number, direction: number): number {
    const { variable, from, to } = this.#goal.forbidden[s];
    return (direction === UP ? to - z[variable] : z[variable] - from) / (to - from);
  }

  #isNearlyFeasible(x: Float64Array, directions: Uint8Array): boolean {
    const goal = this.#goal;
    const isNear = (change: number, low: number, high: number) =>
      low <= high && change >= low - SPLITTING.tolerance && change <= high + SPLITTING.tolerance;
    return (
      goal.forbidden.every(({ variable }, s) => isNear(x[variable], ...safeChanges(goal, s, directions[s]))) &&
      x.every((change, cell) => isNear(change, goal.lower[cell], goal.upper[cell]))
    );
  }
}
