import type { Sparsity } from '../sparse.ts';
import { denseKernel, ROW_PITCH } from './dense-kernel.ts';
import { type Supernodes, supernodesOf } from './supernodes.ts';
import { DEPENDENT_PIVOT, LEAST_FOR_KERNEL, ROWS_AT_ONCE, WIDEST_PANEL } from './tuning.ts';

/** Solves with a symmetric matrix whose pattern is fixed and whose values change. */
export interface Factor {
  factorize(values: Float64Array): void;
  /** Overwrites the right-hand side `x` with the solution. */
  solve(x: Float64Array): void;
}

/**
 * Supernodal, left-looking LDLᵀ without pivoting. The matrix is quasi-definite: the rows from `firstNegative` on have
 * negative pivots, and the others positive ones. A row whose pivot vanishes depends on earlier rows, and its unknown is
 * set to 0.
 */
export class Ldl implements Factor {
  readonly #pattern: Sparsity;
  readonly #firstNegative: number;
  readonly #shouldStop: () => boolean;
  readonly #nodes: Supernodes;
  readonly #values: Float64Array;
  readonly #pivots: Float64Array;
  readonly #inverses: Float64Array;
  /** For each row of the panel being factorized, where it begins in `#values`. */
  readonly #rowAt: Int32Array;
  readonly #x: Float64Array;
  readonly #scaled = new Float64Array(WIDEST_PANEL);

  constructor(pattern: Sparsity, order: Int32Array, firstNegative: number, shouldStop: () => boolean) {
    this.#pattern = pattern;
    this.#firstNegative = firstNegative;
    this.#shouldStop = shouldStop;
    this.#nodes = supernodesOf(pattern, order);
    this.#values = new Float64Array(this.#nodes.valueStarts[this.#nodes.count]);
    [this.#pivots, this.#inverses, this.#x] = [0, 1, 2].map(() => new Float64Array(order.length));
    this.#rowAt = new Int32Array(order.length);
  }

  /** If `shouldStop` interrupts this, the factor is incomplete, and the results of `solve` are meaningless. */
  factorize(entries: Float64Array): void {
    const { count, first, rowStarts, rows, panelOf } = this.#nodes;
    // Each panel has a linked list of the finished panels that must update it next. `from` is the first row of a
    // finished panel that has not yet served as a column of such an update.
    const [waiting, next, from] = [new Int32Array(count).fill(-1), new Int32Array(count), new Int32Array(count)];
    const wait = (panel: number, at: number) => {
      if (at === rowStarts[panel + 1]) return;
      from[panel] = at;
      next[panel] = waiting[panelOf[rows[at]]];
      waiting[panelOf[rows[at]]] = panel;
    };
    this.#values.fill(0);
    for (let panel = 0; panel < count; panel++) {
      const width = first[panel + 1] - first[panel];
      if (width === WIDEST_PANEL && this.#shouldStop()) return;
      this.#load(panel, entries);
      for (let source = waiting[panel]; source >= 0; ) {
        const following = next[source];
        let to = from[source];
        while (to < rowStarts[source + 1] && rows[to] < first[panel + 1]) to++;
        this.#update(source, from[source], to, first[panel]);
        wait(source, to);
        source = following;
      }
      this.#factorizePanel(panel);
      wait(panel, rowStarts[panel] + width);
    }
  }

  /** Forward substitution with L, division by D, and back substitution with Lᵀ, all in the order of elimination. */
  solve(into: Float64Array): void {
    const { order, count, first, rowStarts, valueStarts, rows } = this.#nodes;
    const [x, values, inverses] = [this.#x, this.#values, this.#inverses];
    for (let place = 0; place < x.length; place++) x[place] = into[order[place]];
    for (let panel = 0; panel < count; panel++) {
      const column = first[panel];
      const width = first[panel + 1] - column;
      const top = rowStarts[panel];
      const height = rowStarts[panel + 1] - top;
      const at = valueStarts[panel];
      if (width === 1) {
        for (let i = 1, known = x[column]; i < height; i++) x[rows[top + i]] -= values[at + i] * known;
        continue;
      }
      for (let i = 1; i < height; i++) {
        let sum = 0;
        for (let k = 0, row = at + i * width, end = Math.min(i, width); k < end; k++)
          sum += values[row + k] * x[column + k];
        x[rows[top + i]] -= sum;
      }
    }
    for (let place = 0; place < x.length; place++) x[place] *= inverses[place];
    for (let panel = count - 1; panel >= 0; panel--) {
      const column = first[panel];
      const width = first[panel + 1] - column;
      const top = rowStarts[panel];
      const height = rowStarts[panel + 1] - top;
      const at = valueStarts[panel];
      if (width === 1) {
        let sum = 0;
        for (let i = 1; i < height; i++) sum += values[at + i] * x[rows[top + i]];
        x[column] -= sum;
        continue;
      }
      for (let i = height - 1; i > 0; i--) {
        const known = x[rows[top + i]];
        for (let k = 0, row = at + i * width, end = Math.min(i, width); k < end; k++)
          x[column + k] -= values[row + k] * known;
      }
    }
    for (let place = 0; place < x.length; place++) into[order[place]] = x[place];
  }

  /** Copies the matrix's entries into a panel, and its diagonal into the pivots. */
  #load(panel: number, entries: Float64Array): void {
    const { order, placeOf, first, rowStarts, valueStarts, rows } = this.#nodes;
    const { starts, columns } = this.#pattern;
    const width = first[panel + 1] - first[panel];
    for (let k = rowStarts[panel], at = valueStarts[panel]; k < rowStarts[panel + 1]; k++, at += width)
      this.#rowAt[rows[k]] = at;
    for (let j = 0, column = first[panel]; j < width; j++, column++) {
      for (let k = starts[order[column]]; k < starts[order[column] + 1]; k++) {
        const row = placeOf[columns[k]];
        if (row >= column) this.#values[this.#rowAt[row] + j] = entries[k];
      }
      this.#pivots[column] = this.#values[this.#rowAt[column] + j];
    }
  }

  /**
   * Subtracts the L·D·Lᵀ of the finished panel `source` from the current panel, whose first column is `target`. The
   * source's rows from `from` up to `to` are those that are columns of the current panel.
   */
  #update(source: number, from: number, to: number, target: number): void {
    const { first, rowStarts, valueStarts, rows } = this.#nodes;
    const [values, pivots, rowAt] = [this.#values, this.#pivots, this.#rowAt];
    const column = first[source];
    const width = first[source + 1] - column;
    const end = rowStarts[source + 1];
    const base = valueStarts[source] - rowStarts[source] * width;
    if (width < LEAST_FOR_KERNEL.width || (end - from) * (to - from) * width < LEAST_FOR_KERNEL.multiplications) {
      for (let j = from; j < to; j++) {
        const offset = rows[j] - target;
        for (let k = 0; k < width; k++) {
          const factor = values[base + j * width + k] * pivots[column + k];
          for (let i = j, at = base + j * width + k; i < end; i++, at += width)
            values[rowAt[rows[i]] + offset] -= values[at] * factor;
        }
      }
      return;
    }
    const { left, right, product, multiply } = denseKernel();
    const columns = to - from;
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < width; k++)
        right[j * ROW_PITCH + k] = values[base + (from + j) * width + k] * pivots[column + k];
      if (width % 2 === 1) right[j * ROW_PITCH + width] = 0;
    }
    const isContiguous = rows[to - 1] - rows[from] === columns - 1;
    for (let top = from; top < end; top += ROWS_AT_ONCE) {
      const height = Math.min(ROWS_AT_ONCE, end - top);
      left.set(values.subarray(base + top * width, base + (top + height) * width));
      left[height * width] = 0;
      multiply(height, columns, width);
      // This also writes above the diagonal, where nothing is ever read.
      for (let i = 0; i < height; i++) {
        const at = rowAt[rows[top + i]] - target;
        const productRow = i * ROW_PITCH;
        if (isContiguous)
          for (let j = 0, run = at + rows[from]; j < columns; j++) values[run + j] -= product[productRow + j];
        else for (let j = 0; j < columns; j++) values[at + rows[from + j]] -= product[productRow + j];
      }
    }
  }

  /** Factorizes a panel that has had all its updates, row by row. */
  #factorizePanel(panel: number): void {
    const { order, first, valueStarts } = this.#nodes;
    const [values, pivots, inverses, scaled] = [this.#values, this.#pivots, this.#inverses, this.#scaled];
    const column = first[panel];
    const width = first[panel + 1] - column;
    const top = valueStarts[panel];
    for (let i = 0, at = top; at < valueStarts[panel + 1]; i++, at += width) {
      let eliminated = 0;
      for (let j = 0, end = Math.min(i, width); j < end; j++) {
        let rest = values[at + j];
        for (let k = 0, pivotRow = top + j * width; k < j; k++) rest -= scaled[k] * values[pivotRow + k];
        scaled[j] = rest;
        values[at + j] = rest * inverses[column + j];
        eliminated += rest * values[at + j];
      }
      if (i >= width) continue;
      const pivot = values[at + i] - eliminated;
      const sign = order[column + i] < this.#firstNegative ? 1 : -1;
      const isSound = sign * pivot > DEPENDENT_PIVOT * Math.abs(pivots[column + i]);
      pivots[column + i] = isSound ? pivot : 0;
      inverses[column + i] = isSound ? 1 / pivot : 0;
    }
  }
}

/**
 * The factor of a diagonal matrix. It serves where each block is a single row, as in Castro and Nasini, "A specialized
 * interior-point algorithm for huge minimum convex cost flows in bipartite networks".
 */
export class DiagonalFactor implements Factor {
  #inverses: Float64Array = new Float64Array();

  factorize(values: Float64Array): void {
    this.#inverses = values.map((value) => (value > 0 ? 1 / value : 0));
  }

  solve(x: Float64Array): void {
    for (let i = 0; i < x.length; i++) x[i] *= this.#inverses[i];
  }
}
