import { type SparseMatrix, type SparseVector, stacked } from '../sparse.ts';
import { leastUnitCost } from './row.ts';
import { PRIMAL_DUAL } from './tuning.ts';

const { iterations, rowFloor, columnFloor, idleSolves, work: WORK } = PRIMAL_DUAL;

interface RowState {
  readonly least: number;
  readonly scale: number;
  multiplier: number;
  idleFor: number;
}

/**
 * A linear program whose rows come and go, in memory that grows only with their entries:
 *
 *     minimise c·x   subject to   A x ≥ b,   0 ≤ x ≤ 1
 *
 * It is solved by the primal-dual hybrid gradient method, with Pock and Chambolle's diagonal step lengths and the restarted
 * Halpern iteration of Lu and Yang. The solution is approximate, but the lower bound is not. For any multipliers y ≥ 0, with
 * the reduced costs r = c − Aᵀy, no solution costs less than the Lagrangian bound  b·y + Σ min(0, r).
 */
export class PrimalDualProgram {
  readonly x: Float64Array;
  /** These two belong to the latest multipliers. */
  readonly reducedCosts: Float64Array;
  bound = 0;
  readonly #cost: Float64Array;
  readonly #rows = new Map<SparseVector, RowState>();

  constructor(cost: Float64Array) {
    this.#cost = cost;
    this.x = new Float64Array(cost.length);
    this.reducedCosts = cost.slice();
  }

  /** Adds Σ weight·x ≥ least. False if that row is there already. */
  addRow(terms: SparseVector, least: number): boolean {
    if (this.#rows.has(terms)) return false;
    this.#rows.set(terms, { least, scale: leastUnitCost(terms, this.#cost), multiplier: 0, idleFor: 0 });
    return true;
  }

  /** The rows that it holds now. It drops those that have long been of no use. */
  rows(): { terms: SparseVector; least: number }[] {
    return Array.from(this.#rows, ([terms, { least }]) => ({ terms, least }));
  }

  multiplierOf(terms: SparseVector): number {
    return this.#rows.get(terms)?.multiplier ?? 0;
  }

  /** Goes on from the last solution, for this many restarts, and returns the work of that. */
  solve(restarts: number): number {
    const states = [...this.#rows.values()];
    const matrix = stacked([...this.#rows.keys()], this.x.length);
    const least = Float64Array.from(states, (state) => state.least);
    const y = Float64Array.from(states, (state) => state.multiplier);
    const scales = Float64Array.from(states, (state) => state.scale);
    for (let restart = 0; restart < restarts; restart++)
      this.#iterate(matrix, least, y, this.#stepLengths(matrix, y, scales));
    this.#price(matrix, y);
    this.bound = this.reducedCosts.reduce((sum, reducedCost) => sum + Math.min(0, reducedCost), 0);
    let row = 0;
    for (const [terms, state] of this.#rows) {
      state.multiplier = y[row++];
      state.idleFor = state.multiplier > 0 ? 0 : state.idleFor + 1;
      this.bound += state.least * state.multiplier;
      if (state.idleFor >= idleSolves) this.#rows.delete(terms);
    }
    const { rowCount, columnCount, values } = matrix;
    return (
      (restarts * iterations + 20) *
      (WORK.perEntry * values.length + WORK.perRow * rowCount + WORK.perColumn * columnCount)
    );
  }

  /**
   * For any positive row scales s and column scales d, the method converges with the step lengths
   *
   *     τ[j] = d[j] / Σᵢ |A[i,j]|·s[i],     σ[i] = s[i] / Σⱼ |A[i,j]|·d[j]
   *
   * Costs differ by orders of magnitude, so each scale follows the size that its multiplier or variable has reached.
   */
  #stepLengths({ rowCount, starts, columns, values }: SparseMatrix, y: Float64Array, scales: Float64Array) {
    const { x } = this;
    const [sums, sigma] = [new Float64Array(x.length), new Float64Array(rowCount)];
    for (let row = 0; row < rowCount; row++) {
      const scale = y[row] + rowFloor * scales[row];
      let sum = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        sum += Math.abs(values[k]) * (columnFloor + x[columns[k]]);
        sums[columns[k]] += Math.abs(values[k]) * scale;
      }
      sigma[row] = sum > 0 ? scale / sum : 0;
    }
    // A variable that is in no row goes to 0 at once.
    return { tau: sums.map((sum, j) => (columnFloor + x[j]) / Math.max(sum, Number.EPSILON)), sigma };
  }

  /** Each iteration reflects the point in its primal-dual step, and then moves it a little back towards where it began. */
  #iterate(
    matrix: SparseMatrix,
    least: Float64Array,
    y: Float64Array,
    { tau, sigma }: { tau: Float64Array; sigma: Float64Array },
  ): void {
    const { rowCount, starts, columns, values } = matrix;
    const { x, reducedCosts } = this;
    const [firstX, firstY, reflected] = [x.slice(), y.slice(), new Float64Array(x.length)];
    for (let iteration = 1; iteration <= iterations; iteration++) {
      // The last one takes the plain step, so that x and y end within their bounds.
      const [isLast, back] = [iteration === iterations, 1 / (iteration + 1)];
      this.#price(matrix, y);
      for (let j = 0; j < x.length; j++) {
        const free = x[j] - tau[j] * reducedCosts[j];
        const next = Math.max(0, Math.min(1, free));
        reflected[j] = 2 * next - x[j];
        x[j] = isLast ? next : reflected[j] + back * (firstX[j] - reflected[j]);
      }
      for (let row = 0; row < rowCount; row++) {
        let missing = least[row];
        for (let k = starts[row], end = starts[row + 1]; k < end; k++) missing -= values[k] * reflected[columns[k]];
        const free = y[row] + sigma[row] * missing;
        const next = Math.max(0, free);
        y[row] = isLast ? next : (1 - back) * (2 * next - y[row]) + back * firstY[row];
      }
    }
  }

  #price({ rowCount, starts, columns, values }: SparseMatrix, y: Float64Array): void {
    const { reducedCosts } = this;
    reducedCosts.set(this.#cost);
    for (let row = 0; row < rowCount; row++) {
      const multiplier = y[row];
      if (multiplier === 0) continue;
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) reducedCosts[columns[k]] -= multiplier * values[k];
    }
  }
}
