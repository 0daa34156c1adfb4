import type { SparseMatrix } from '../sparse.ts';

/** A matrix's rows with the open columns first in each, so that closed ones cost a search nothing. */
export class OpenRows {
  readonly starts: Int32Array;
  readonly openEnds: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly #byColumn: SparseMatrix;

  constructor(matrix: SparseMatrix, byColumn: SparseMatrix) {
    this.starts = matrix.starts;
    this.openEnds = matrix.starts.slice(1);
    this.columns = matrix.columns.slice();
    this.values = matrix.values.slice();
    this.#byColumn = byColumn;
  }

  /** Opens a closed column, or closes an open one. */
  toggle(column: number, open: boolean): void {
    const { columns, values } = this;
    const { starts, columns: rows } = this.#byColumn;
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      const row = rows[k];
      const border = open ? this.openEnds[row]++ : --this.openEnds[row];
      const at = columns.indexOf(column, this.starts[row]);
      const value = values[at];
      columns[at] = columns[border];
      values[at] = values[border];
      columns[border] = column;
      values[border] = value;
    }
  }
}
