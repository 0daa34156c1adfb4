import { type SparseMatrix, transpose } from '../sparse.ts';

/**
 * The product left·Θ·rightᵀ, for a diagonal Θ that changes. Its sparsity pattern is found once. If both factors are the
 * same matrix, each row of the product begins with its diagonal entry.
 */
export class Product {
  readonly matrix: SparseMatrix;
  /** The multiplications in one update. */
  readonly work: number;
  readonly #left: SparseMatrix;
  readonly #byColumn: SparseMatrix;
  readonly #isSquare: boolean;

  constructor(left: SparseMatrix, right: SparseMatrix) {
    const byColumn = transpose(right);
    const { rowCount } = left;
    this.#left = left;
    this.#byColumn = byColumn;
    this.#isSquare = left === right;
    this.work = left.columns.reduce((sum, j) => sum + byColumn.starts[j + 1] - byColumn.starts[j], 0);
    const starts = new Int32Array(rowCount + 1);
    const columns = new Int32Array(Math.min(this.work + rowCount, rowCount * right.rowCount));
    const seen = new Int32Array(right.rowCount).fill(-1);
    for (let row = 0, at = 0; row < rowCount; starts[++row] = at) {
      if (this.#isSquare) seen[row] = columns[at++] = row;
      for (let k = left.starts[row]; k < left.starts[row + 1]; k++) {
        for (let i = byColumn.starts[left.columns[k]]; i < byColumn.starts[left.columns[k] + 1]; i++) {
          const other = byColumn.columns[i];
          if (seen[other] !== row) columns[at++] = other;
          seen[other] = row;
        }
      }
    }
    const size = starts[rowCount];
    this.matrix = {
      rowCount,
      columnCount: right.rowCount,
      starts,
      columns: columns.slice(0, size),
      values: new Float64Array(size),
    };
  }

  /**
   * Computes the values for a new Θ. If both factors are the same matrix, `regularization` is added to the diagonal.
   */
  update(theta: Float64Array, regularization = 0): void {
    const { starts, columns, values, rowCount, columnCount } = this.matrix;
    const [left, byColumn] = [this.#left, this.#byColumn];
    const sums = new Float64Array(columnCount);
    for (let row = 0; row < rowCount; row++) {
      if (this.#isSquare) sums[row] = regularization;
      for (let k = left.starts[row]; k < left.starts[row + 1]; k++) {
        const j = left.columns[k];
        const factor = left.values[k] * theta[j];
        for (let i = byColumn.starts[j], end = byColumn.starts[j + 1]; i < end; i++)
          sums[byColumn.columns[i]] += factor * byColumn.values[i];
      }
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        values[k] = sums[columns[k]];
        sums[columns[k]] = 0;
      }
    }
  }
}
