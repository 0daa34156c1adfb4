import { type SparseMatrix, transpose } from '../../sparse.ts';

/**
 * A matrix's rows with the open columns first in each, so that closed ones cost a search nothing.
 * The open columns are kept in ascending order. A search's result then depends only on which columns are open, and not
 * on the order in which they were opened.
 */
export class OpenRows {
  readonly starts: Int32Array;
  /** Where each row's open columns end, and its closed ones begin. */
  readonly openEnds: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly #byColumn: SparseMatrix;

  constructor(matrix: SparseMatrix, byColumn: SparseMatrix) {
    this.starts = matrix.starts;
    this.openEnds = matrix.starts.slice(1);
    const { columns, values } = transpose(byColumn);
    this.columns = columns;
    this.values = values;
    this.#byColumn = byColumn;
  }

  /** Opens a closed column, or closes an open one. */
  toggle(column: number, open: boolean): void {
    const { columns, values } = this;
    const { starts, columns: rows } = this.#byColumn;
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      const row = rows[k];
      const first = this.starts[row];
      const border = open ? this.openEnds[row]++ : --this.openEnds[row];
      let at = open ? border : first;
      while (columns[at] !== column) at++;
      const value = values[at];
      const fillFrom = (place: number) => {
        columns[at] = columns[place];
        values[at] = values[place];
        at = place;
      };
      if (open) {
        fillFrom(border);
        while (at > first && columns[at - 1] > column) fillFrom(at - 1);
      } else while (at < border) fillFrom(at + 1);
      columns[at] = column;
      values[at] = value;
    }
  }
}
