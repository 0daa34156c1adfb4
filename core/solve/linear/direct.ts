import { indicesWhere, type SparseMatrix, selectRows, times, transpose, withoutColumns } from '../sparse.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { type Factor, Ldl, Scalars } from './ldl.ts';
import type { NormalEquations } from './normal.ts';
import { minimumDegree, type Ordering } from './ordering.ts';
import { Product } from './product.ts';

/** A factor of 2 GB. */
const MOST_ENTRIES = 2.5e8;
/** What a multiplication in a large factorization costs, against one in a sparse product. */
const DENSE_PRICE = 0.25;
const REFINEMENTS = 8;

/** The general back end: a sparse LDLᵀ. A column so long that it would fill A·Θ·Aᵀ stays beside it, as a row with a negative pivot. */
export class Direct implements NormalEquations {
  work = 0;
  readonly innerSteps = 0;
  readonly #product: Product;
  readonly #long: Int32Array;
  /** [A·Θ·Aᵀ, long columns; their transpose, −1/Θ] */
  readonly #system: SparseMatrix;
  readonly #ordering: Ordering | undefined;
  readonly #shouldStop: () => boolean;
  #factor: Factor | undefined;

  /** Orders the rows, which tells what the factor would cost. It takes its memory only when it is first updated. */
  constructor(matrix: SparseMatrix, shouldStop: () => boolean) {
    const lengths = new Int32Array(matrix.columnCount);
    for (const j of matrix.columns) lengths[j]++;
    const isLong = (j: number) => lengths[j] > Math.max(200, 3 * Math.sqrt(matrix.rowCount));
    this.#long = indicesWhere(lengths.length, isLong);
    const short = this.#long.length > 0 ? withoutColumns(matrix, isLong) : matrix;
    this.#product = new Product(short, short);
    this.#system = this.#long.length > 0 ? bordered(this.#product.matrix, matrix, this.#long) : this.#product.matrix;
    this.#shouldStop = shouldStop;
    if (this.#system.columns.length === matrix.rowCount) this.#factor = new Scalars();
    else this.#ordering = minimumDegree(this.#system, MOST_ENTRIES);
  }

  /** Of one update; infinite if the factor would not fit in memory. */
  get updateWork(): number {
    const { multiplications, entries } = this.#ordering ?? { multiplications: this.#factor ? 0 : Infinity, entries: 0 };
    return 2 * this.#product.work + DENSE_PRICE * multiplications + 4 * entries;
  }

  get solveWork(): number {
    return 2 * (this.#ordering?.entries ?? 0) + 3 * this.#system.rowCount;
  }

  update(theta: Float64Array, shift: number): void {
    const { matrix } = this.#product;
    const { starts, values } = this.#system;
    this.#product.update(theta, shift);
    if (this.#long.length > 0) {
      for (let row = 0; row < matrix.rowCount; row++)
        values.set(matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[row]);
      for (const [i, j] of this.#long.entries()) values[starts[matrix.rowCount + i]] = -1 / theta[j];
    }
    this.#factor ??= new Ldl(this.#system, (this.#ordering as Ordering).order, matrix.rowCount, this.#shouldStop);
    this.#factor.factorize(values);
    this.work += this.updateWork;
  }

  solve(rhs: Float64Array, tolerance: number): Float64Array {
    return conjugateGradients(rhs, {
      multiply: (x, into) => this.multiply(x, into),
      precondition: (x, into) => this.divide(x, into),
      tolerance,
      goesOn: (steps) => steps < REFINEMENTS,
    }).x;
  }

  multiply(x: Float64Array, into: Float64Array): void {
    const { starts, columns, values } = this.#system;
    times(this.#product.matrix, x, into);
    for (let row = x.length; row < this.#system.rowCount; row++) {
      let sum = 0;
      for (let k = starts[row] + 1; k < starts[row + 1]; k++) sum += values[k] * x[columns[k]];
      for (let k = starts[row] + 1; k < starts[row + 1]; k++)
        into[columns[k]] -= (values[k] * sum) / values[starts[row]];
    }
    this.work += values.length;
  }

  /** One solve with the factor, unrefined. */
  divide(x: Float64Array, into: Float64Array): void {
    const all = this.#long.length > 0 ? new Float64Array(this.#system.rowCount) : into;
    all.set(x);
    this.#factor?.solve(all);
    if (all !== into) into.set(all.subarray(0, x.length));
    this.work += this.solveWork;
  }
}

/** The square matrix with some columns of another beside and below it. Each row begins as it did, or with its diagonal. */
function bordered(square: SparseMatrix, matrix: SparseMatrix, chosen: Int32Array): SparseMatrix {
  const below = selectRows(transpose(matrix), chosen);
  const beside = transpose(below);
  const count = square.rowCount + chosen.length;
  const starts = new Int32Array(count + 1);
  const size = square.columns.length + 2 * below.columns.length + chosen.length;
  const [columns, values] = [new Int32Array(size), new Float64Array(size)];
  let at = 0;
  const copy = (from: SparseMatrix, row: number, offset: number) => {
    for (let k = from.starts[row]; k < from.starts[row + 1]; k++) {
      columns[at] = from.columns[k] + offset;
      values[at++] = from.values[k];
    }
  };
  for (let row = 0; row < count; starts[++row] = at) {
    if (row < square.rowCount) {
      copy(square, row, 0);
      copy(beside, row, square.rowCount);
    } else {
      columns[at++] = row;
      copy(below, row - square.rowCount, 0);
    }
  }
  return { rowCount: count, columnCount: count, starts, columns, values };
}
