/**
 * Linear equations over the cells x, as compressed sparse rows. Row r says Σ values[k]·x[columns[k]] = rhs[r],
 * for k from `starts[r]` to `starts[r + 1] - 1`. No cell is in a row twice.
 */
export interface Equations {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly rhs: Float64Array;
}

/** The cells in a row. Given the transposed equations and a cell, it gives that cell's rows. */
export function membersOf({ starts, columns }: Pick<Equations, 'starts' | 'columns'>, row: number): Int32Array {
  return columns.subarray(starts[row], starts[row + 1]);
}

/** The coefficients of a row, in the order of its members. */
export function coefficientsOf({ starts, values }: Pick<Equations, 'starts' | 'values'>, row: number): Float64Array {
  return values.subarray(starts[row], starts[row + 1]);
}

export class EquationsBuilder {
  readonly #starts = [0];
  readonly #columns: number[] = [];
  readonly #values: number[] = [];
  readonly #rhs: number[] = [];

  addTerm(cell: number, coefficient: number): void {
    this.#columns.push(cell);
    this.#values.push(coefficient);
  }

  endRow(rhs: number): void {
    this.#starts.push(this.#columns.length);
    this.#rhs.push(rhs);
  }

  /** Adds total = Σ parts. In a tabulated table, every row has this form, with the total first. */
  addSum(total: number, parts: Iterable<number>): void {
    this.addTerm(total, -1);
    for (const part of parts) this.addTerm(part, 1);
    this.endRow(0);
  }

  /** Adds other equations, whose cells are numbered from `firstCell` here. */
  addAll({ rowCount, starts, columns, values, rhs }: Equations, firstCell = 0): void {
    for (let row = 0; row < rowCount; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++) this.addTerm(firstCell + columns[k], values[k]);
      this.endRow(rhs[row]);
    }
  }

  build(cellCount: number): Equations {
    return {
      rowCount: this.#rhs.length,
      columnCount: cellCount,
      starts: Int32Array.from(this.#starts),
      columns: Int32Array.from(this.#columns),
      values: Float64Array.from(this.#values),
      rhs: Float64Array.from(this.#rhs),
    };
  }
}
