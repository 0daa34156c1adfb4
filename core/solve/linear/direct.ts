import { indicesWhere, type SparseMatrix, selectRows, times, transpose, withoutColumns } from '../sparse.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { DiagonalFactor, type Factor, Ldl } from './ldl.ts';
import type { NormalEquations } from './normal.ts';
import { minimumDegree, type Ordering } from './ordering.ts';
import { Product } from './product.ts';
import { DENSE_COLUMN, FACTOR_MULTIPLICATION_COST, MOST_FACTOR_ENTRIES, MOST_REFINEMENTS } from './tuning.ts';

/**
 * The general back end, which is a sparse LDLᵀ factorization. Dense columns would fill A·Θ·Aᵀ, so they are kept out of
 * the product. With S for the sparse columns of A and D for the dense ones, it factorizes the quasi-definite matrix
 *
 *     [ S·Θ·Sᵀ + regularization·I     D    ]
 *     [ Dᵀ                           −Θ⁻¹  ]
 */
export class Direct implements NormalEquations {
  work = 0;
  readonly innerSteps = 0;
  readonly #product: Product;
  readonly #denseColumns: Int32Array;
  /** The matrix that is factorized. */
  readonly #system: SparseMatrix;
  readonly #ordering: Ordering | undefined;
  readonly #shouldStop: () => boolean;
  #factor: Factor | undefined;

  /**
   * Orders the rows, which tells what the factor would cost. The factor's memory is allocated by the first `update`.
   */
  constructor(matrix: SparseMatrix, shouldStop: () => boolean) {
    const lengths = new Int32Array(matrix.columnCount);
    for (const j of matrix.columns) lengths[j]++;
    const isDense = (j: number) =>
      lengths[j] > Math.max(DENSE_COLUMN.least, DENSE_COLUMN.perRoot * Math.sqrt(matrix.rowCount));
    this.#denseColumns = indicesWhere(lengths.length, isDense);
    const sparseColumns = this.#denseColumns.length > 0 ? withoutColumns(matrix, isDense) : matrix;
    this.#product = new Product(sparseColumns, sparseColumns);
    this.#system =
      this.#denseColumns.length > 0 ? bordered(this.#product.matrix, matrix, this.#denseColumns) : this.#product.matrix;
    this.#shouldStop = shouldStop;
    if (this.#system.columns.length === matrix.rowCount) this.#factor = new DiagonalFactor();
    else this.#ordering = minimumDegree(this.#system, MOST_FACTOR_ENTRIES);
  }

  /** The work of one `update`. It is infinite if the factor would not fit in memory. */
  get updateWork(): number {
    const { multiplications, entries } = this.#ordering ?? { multiplications: this.#factor ? 0 : Infinity, entries: 0 };
    return 2 * this.#product.work + FACTOR_MULTIPLICATION_COST * multiplications + 4 * entries;
  }

  get solveWork(): number {
    return 2 * (this.#ordering?.entries ?? 0) + 3 * this.#system.rowCount;
  }

  update(theta: Float64Array, regularization: number): void {
    const { matrix } = this.#product;
    const { starts, values } = this.#system;
    this.#product.update(theta, regularization);
    if (this.#denseColumns.length > 0) {
      for (let row = 0; row < matrix.rowCount; row++)
        values.set(matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[row]);
      for (const [i, j] of this.#denseColumns.entries()) values[starts[matrix.rowCount + i]] = -1 / theta[j];
    }
    this.#factor ??= new Ldl(this.#system, (this.#ordering as Ordering).order, matrix.rowCount, this.#shouldStop);
    this.#factor.factorize(values);
    this.work += this.updateWork;
  }

  /** Refines the factor's solution by conjugate gradients, with the factor as the preconditioner. */
  solve(rhs: Float64Array, tolerance: number): Float64Array {
    return conjugateGradients(rhs, {
      multiply: (x, into) => this.multiply(x, into),
      precondition: (x, into) => this.solveUnrefined(x, into),
      tolerance,
      mayContinue: (steps) => steps < MOST_REFINEMENTS,
    }).x;
  }

  /** into = (A·Θ·Aᵀ + regularization·I)·x */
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

  /** One solve with the factor. `into` may be `x`. */
  solveUnrefined(x: Float64Array, into: Float64Array): void {
    const all = this.#denseColumns.length > 0 ? new Float64Array(this.#system.rowCount) : into;
    all.set(x);
    this.#factor?.solve(all);
    if (all !== into) into.set(all.subarray(0, x.length));
    this.work += this.solveWork;
  }
}

/**
 * Borders `square` with the chosen columns of `matrix` on the right, and their transpose below. Each old row keeps its
 * entries first, and each new row begins with its diagonal entry, so that `update` can find them.
 */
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
