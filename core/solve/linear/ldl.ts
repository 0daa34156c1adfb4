import type { Sparsity } from '../sparse.ts';
import { denseKernel, ROWS_AT_ONCE, STRIDE } from './dense-kernel.ts';
import { type Supernodes, supernodesOf, WIDEST } from './supernodes.ts';

/** Solves with a symmetric matrix whose pattern is fixed and whose values change. */
export interface Factor {
  factorize(values: Float64Array): void;
  /** In place. */
  solve(x: Float64Array): void;
}

/** A pivot that has lost all but this share of its size is rounding error: its row depends on the others, and is left out. */
const DEPENDENT = 1e-15;
/** An update with fewer multiplications is not worth copying to the dense kernel. */
const LEAST_DENSE = 600;

/**
 * Supernodal, left-looking LDLᵀ without pivoting. The matrix is quasi-definite: the rows from `firstNegative` on have
 * negative pivots, and the others positive ones.
 */
export class Ldl implements Factor {
  readonly #pattern: Sparsity;
  readonly #firstNegative: number;
  readonly #shouldStop: () => boolean;
  readonly #nodes: Supernodes;
  readonly #values: Float64Array;
  readonly #pivots: Float64Array;
  readonly #inverses: Float64Array;
  /** For the panel being made, where each row begins among the values. */
  readonly #rowAt: Int32Array;
  readonly #x: Float64Array;
  readonly #scaled = new Float64Array(WIDEST);

  constructor(pattern: Sparsity, order: Int32Array, firstNegative: number, shouldStop: () => boolean) {
    this.#pattern = pattern;
    this.#firstNegative = firstNegative;
    this.#shouldStop = shouldStop;
    this.#nodes = supernodesOf(pattern, order);
    this.#values = new Float64Array(this.#nodes.valueStarts[this.#nodes.count]);
    [this.#pivots, this.#inverses, this.#x] = [0, 1, 2].map(() => new Float64Array(order.length));
    this.#rowAt = new Int32Array(order.length);
  }

  /** If it is stopped, the factor is worthless. */
  factorize(entries: Float64Array): void {
    const { count, first, rowStarts, rows, panelOf } = this.#nodes;
    // Each finished panel waits in the list of the next panel that it updates, with the place of its first row there.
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
      if (width === WIDEST && this.#shouldStop()) return;
      this.#load(panel, entries);
      for (let source = waiting[panel]; source >= 0; ) {
        const following = next[source];
        let to = from[source];
        while (to < rowStarts[source + 1] && rows[to] < first[panel + 1]) to++;
        this.#update(source, from[source], to, first[panel]);
        wait(source, to);
        source = following;
      }
      this.#finish(panel);
      wait(panel, rowStarts[panel] + width);
    }
  }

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
        for (let i = 1, own = x[column]; i < height; i++) x[rows[top + i]] -= values[at + i] * own;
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
        const own = x[rows[top + i]];
        for (let k = 0, row = at + i * width, end = Math.min(i, width); k < end; k++)
          x[column + k] -= values[row + k] * own;
      }
    }
    for (let place = 0; place < x.length; place++) into[order[place]] = x[place];
  }

  /** Puts the matrix's own entries into a panel, and its diagonal into the pivots. */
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

  /** Subtracts L·D·Lᵀ of an earlier panel, whose rows `from` to `to` are columns of the one that begins at `target`. */
  #update(source: number, from: number, to: number, target: number): void {
    const { first, rowStarts, valueStarts, rows } = this.#nodes;
    const [values, pivots, rowAt] = [this.#values, this.#pivots, this.#rowAt];
    const column = first[source];
    const width = first[source + 1] - column;
    const end = rowStarts[source + 1];
    const base = valueStarts[source] - rowStarts[source] * width;
    if (width < 3 || (end - from) * (to - from) * width < LEAST_DENSE) {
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
        right[j * STRIDE + k] = values[base + (from + j) * width + k] * pivots[column + k];
      if (width % 2 === 1) right[j * STRIDE + width] = 0;
    }
    const isRun = rows[to - 1] - rows[from] === columns - 1;
    for (let top = from; top < end; top += ROWS_AT_ONCE) {
      const height = Math.min(ROWS_AT_ONCE, end - top);
      left.set(values.subarray(base + top * width, base + (top + height) * width));
      left[height * width] = 0;
      multiply(height, columns, width);
      // This also writes above the diagonal, where nothing is ever read.
      for (let i = 0; i < height; i++) {
        const at = rowAt[rows[top + i]] - target;
        const own = i * STRIDE;
        if (isRun) for (let j = 0, run = at + rows[from]; j < columns; j++) values[run + j] -= product[own + j];
        else for (let j = 0; j < columns; j++) values[at + rows[from + j]] -= product[own + j];
      }
    }
  }

  /** Factorizes a panel that has had all its updates, row by row. */
  #finish(panel: number): void {
    const { order, first, valueStarts } = this.#nodes;
    const [values, pivots, inverses, scaled] = [this.#values, this.#pivots, this.#inverses, this.#scaled];
    const column = first[panel];
    const width = first[panel + 1] - column;
    const top = valueStarts[panel];
    for (let i = 0, at = top; at < valueStarts[panel + 1]; i++, at += width) {
      let taken = 0;
      for (let j = 0, end = Math.min(i, width); j < end; j++) {
        let rest = values[at + j];
        for (let k = 0, own = top + j * width; k < j; k++) rest -= scaled[k] * values[own + k];
        scaled[j] = rest;
        values[at + j] = rest * inverses[column + j];
        taken += rest * values[at + j];
      }
      if (i >= width) continue;
      const pivot = values[at + i] - taken;
      const sign = order[column + i] < this.#firstNegative ? 1 : -1;
      const isSound = sign * pivot > DEPENDENT * Math.abs(pivots[column + i]);
      pivots[column + i] = isSound ? pivot : 0;
      inverses[column + i] = isSound ? 1 / pivot : 0;
    }
  }
}

/** For blocks of one row each: Castro and Nasini, "A specialized interior-point algorithm for huge minimum convex cost flows in bipartite networks". */
export class Scalars implements Factor {
  #inverses: Float64Array = new Float64Array();

  factorize(values: Float64Array): void {
    this.#inverses = values.map((value) => (value > 0 ? 1 / value : 0));
  }

  solve(x: Float64Array): void {
    for (let i = 0; i < x.length; i++) x[i] *= this.#inverses[i];
  }
}
