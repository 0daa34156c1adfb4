import type { Bounds } from '../model/model.ts';
import type { Random } from '../random.ts';
import { type SparseMatrix, selectRows, times, transpose } from '../sparse.ts';
import { BeliefPropagation, type CountingRows } from './beliefs.ts';
import { NEIGHBOURHOODS, PREFERENCE_NOISE } from './tuning.ts';

/** Integer values within the bounds. `violation` is Σ |A·x − b|, which is 0 for a solution. */
export interface Candidate {
  readonly x: Float64Array;
  readonly violation: number;
}

/** Whether a `TwoValuedSearch` can take these equations. */
export const hasUnitCoefficients = ({ values }: SparseMatrix, rhs: Float64Array): boolean =>
  values.every((value) => Math.abs(value) === 1) && rhs.every(Number.isInteger);

const violationOf = (residuals: Float64Array) => residuals.reduce((sum, residual) => sum + Math.abs(residual), 0);

/**
 * Looks for an integer solution of A·x = b in which each variable has at most two values: its lower bound, and 1 more.
 * Belief propagation satisfies nearly every row at once. Each row that it leaves violated is then mended by solving a
 * neighbourhood of that row again, with the other variables fixed.
 */
export class TwoValuedSearch {
  work = 0;
  readonly #matrix: SparseMatrix;
  readonly #rowsOf: SparseMatrix;
  readonly #rhs: Float64Array;
  readonly #lower: Float64Array;
  /** 1 for each variable that has two values. */
  readonly #isFree: Uint8Array;
  readonly #random: Random;
  readonly #shouldStop: () => boolean;

  constructor(
    matrix: SparseMatrix,
    rhs: Float64Array,
    { lower, upper }: Bounds,
    random: Random,
    shouldStop = () => false,
  ) {
    this.#matrix = matrix;
    this.#rowsOf = transpose(matrix);
    this.#rhs = rhs;
    this.#lower = lower;
    this.#isFree = Uint8Array.from(lower, (bound, j) => Number(upper[j] > bound));
    this.#random = random;
    this.#shouldStop = shouldStop;
  }

  /** A variable's `preference` is the logarithm of its prior odds of taking the higher value. */
  solve(preference: Float64Array, sweeps: number): Candidate {
    const free = [...this.#isFree.keys()].filter((j) => this.#isFree[j]);
    return this.#solveAgain(this.#lower, free, preference, sweeps);
  }

  /** Lowers a candidate's violation, for at most about this much work. The neighbourhoods grow for as long as they fail. */
  mend(candidate: Candidate, preference: Float64Array, work: number): Candidate {
    const { leastSize, growth, weakening, sweeps, fruitlessTries } = NEIGHBOURHOODS;
    const limit = this.work + work;
    let best = candidate;
    let fruitless = 0;
    let size: number = leastSize;
    while (best.violation > 0 && fruitless < fruitlessTries && this.work < limit && !this.#shouldStop()) {
      const residuals = this.#residualsOf(best.x);
      const violated = [...residuals.keys()].filter((row) => residuals[row] !== 0);
      const row = violated[Math.floor(this.#random() * violated.length)];
      // Strong preferences can be what stands in the way, so each failure weakens them.
      const weakened = preference.map((figure) => figure / (1 + weakening * fruitless));
      const { x } = best;
      // A variable that has stepped beyond its two values stays where it is.
      const variables = this.#neighbourhoodOf(row, size).filter(
        (j) => x[j] >= this.#lower[j] && x[j] <= this.#lower[j] + 1,
      );
      const next = this.#solveAgain(x, variables, weakened, sweeps);
      [fruitless, size] = next.violation < best.violation ? [0, leastSize] : [fruitless + 1, size * growth];
      // An equal violation is accepted too, since it may lie where it is easier to mend.
      if (next.violation <= best.violation) best = next;
    }
    return best;
  }

  /**
   * Lowers a candidate's violation by moving single variables within wider bounds, those that lower it most first. The rows
   * of a table depend on each other, so they are violated in groups, and most groups are the rows of one variable.
   */
  stepBeyond(candidate: Candidate, { lower, upper }: Bounds): Candidate {
    const { starts, columns: rows, values } = this.#rowsOf;
    const x = candidate.x.slice();
    const residuals = this.#residualsOf(x);
    let { violation } = candidate;
    /** The share of a variable's rows that a step brings nearer, less the share that it takes further away. */
    const gainOf = (j: number, step: number) => {
      if (x[j] + step < lower[j] || x[j] + step > upper[j]) return 0;
      let gain = 0;
      for (let k = starts[j]; k < starts[j + 1]; k++) gain += residuals[rows[k]] * step * values[k] < 0 ? 1 : -1;
      return gain / (starts[j + 1] - starts[j]);
    };
    for (let before = Infinity; violation > 0 && violation < before; ) {
      before = violation;
      const moves = [...x.keys()]
        .flatMap((j) =>
          [1, -1].filter((step) => gainOf(j, step) > 0).map((step) => ({ j, step, gain: gainOf(j, step) })),
        )
        .sort((a, b) => b.gain - a.gain);
      for (const { j, step, gain } of moves) {
        if (gainOf(j, step) < gain) continue;
        x[j] += step;
        for (let k = starts[j]; k < starts[j + 1]; k++) residuals[rows[k]] += step * values[k];
      }
      violation = violationOf(residuals);
    }
    return { x, violation };
  }

  /**
   * Up to `size` free variables around a row. A variable can change only if each of its rows has another that can, so the
   * next one taken is always one that adds the fewest new rows. In a table, that fills one sub-cube after another.
   */
  #neighbourhoodOf(start: number, size: number): number[] {
    const { starts, columns, rowCount } = this.#matrix;
    const rowsOf = this.#rowsOf;
    const isReached = new Uint8Array(rowCount);
    const isWaiting = this.#isFree.slice();
    const newRows = rowsOf.starts.subarray(1).map((end, j) => end - rowsOf.starts[j]);
    // There is a queue for each number of new rows. A variable joins a lower one whenever its number falls.
    const queues: ({ variables: number[]; next: number } | undefined)[] = [];
    const reach = (row: number) => {
      if (isReached[row]) return;
      isReached[row] = 1;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const j = columns[k];
        if (!isWaiting[j]) continue;
        const queue = queues[--newRows[j]] ?? { variables: [], next: 0 };
        queues[newRows[j]] = queue;
        queue.variables.push(j);
      }
    };
    const taken: number[] = [];
    reach(start);
    while (taken.length < size) {
      const queue = queues.find((each) => each && each.next < each.variables.length);
      if (!queue) break;
      const j = queue.variables[queue.next++];
      if (!isWaiting[j]) continue;
      isWaiting[j] = 0;
      taken.push(j);
      for (let k = rowsOf.starts[j]; k < rowsOf.starts[j + 1]; k++) reach(rowsOf.columns[k]);
    }
    return taken;
  }

  /** Chooses these variables afresh, while the others keep their values. */
  #solveAgain(from: Float64Array, variables: number[], preference: Float64Array, sweeps: number): Candidate {
    const x = from.slice();
    for (const j of variables) x[j] = this.#lower[j];
    // The noise breaks ties, and makes each try differ from the last.
    const noisy = Float64Array.from(variables, (j) => preference[j] + PREFERENCE_NOISE * (this.#random() - 0.5));
    const beliefs = new BeliefPropagation(this.#countingRows(x, variables), noisy);
    const y = beliefs.solve(sweeps, this.#shouldStop);
    this.work += beliefs.work;
    for (const [i, j] of variables.entries()) x[j] += y[i];
    return { x, violation: violationOf(this.#residualsOf(x)) };
  }

  /** The rows that hold any of these variables, as counts of those that rise above their values in `x`. */
  #countingRows(x: Float64Array, variables: number[]): CountingRows {
    const all = transpose(selectRows(this.#rowsOf, Int32Array.from(variables)));
    const rows = Int32Array.from(this.#rhs.keys()).filter((row) => all.starts[row + 1] > all.starts[row]);
    const residuals = this.#residualsOf(x);
    const counts = rows.map((row) => {
      const coefficients = all.values.subarray(all.starts[row], all.starts[row + 1]);
      const count = coefficients.reduce((sum, coefficient) => sum + Number(coefficient < 0), -residuals[row]);
      // A row that cannot be satisfied is brought as near as it can be.
      return Math.max(0, Math.min(coefficients.length, count));
    });
    return { matrix: selectRows(all, rows), counts };
  }

  #residualsOf(x: Float64Array): Float64Array {
    this.work += this.#matrix.values.length;
    return times(this.#matrix, x).map((sum, row) => sum - this.#rhs[row]);
  }
}
