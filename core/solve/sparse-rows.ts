import type { SparseMatrix } from './sparse.ts';

/** A copy of `array` with twice the length, and at least `size` entries. */
export function enlarged<T extends Int32Array | Float64Array>(array: T, size = 0): T {
  const Kind = array.constructor as new (length: number) => T;
  const larger = new Kind(Math.max(size, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A sparse matrix that grows row by row. Its arrays are longer than their contents, and are replaced as it grows. */
export class SparseRows {
  rowCount = 0;
  entryCount = 0;
  starts = new Int32Array(256);
  columns = new Int32Array(1024);
  values = new Float64Array(1024);

  /** Adds an entry to the row that the next `endRow` completes. */
  push(column: number, value: number): void {
    if (this.entryCount === this.columns.length) {
      this.columns = enlarged(this.columns);
      this.values = enlarged(this.values);
    }
    this.columns[this.entryCount] = column;
    this.values[this.entryCount++] = value;
  }

  endRow(): void {
    if (this.rowCount + 1 === this.starts.length) this.starts = enlarged(this.starts);
    this.starts[++this.rowCount] = this.entryCount;
  }

  /** Empties it, and lends its arrays, with room for at least this many entries. */
  lend(entries: number): Pick<SparseMatrix, 'columns' | 'values'> {
    this.truncate(0);
    if (this.columns.length >= entries) return this;
    this.columns = new Int32Array(Math.ceil(1.2 * entries));
    this.values = new Float64Array(this.columns.length);
    return this;
  }

  /** Keeps only the first rows, and no entry of an unfinished one. */
  truncate(rowCount: number): void {
    this.rowCount = rowCount;
    this.entryCount = this.starts[rowCount];
  }

  /** A view of the finished rows, which is valid until the next change. */
  view(columnCount: number): SparseMatrix {
    const { rowCount, starts, columns, values } = this;
    const end = starts[rowCount];
    return {
      rowCount,
      columnCount,
      starts: starts.subarray(0, rowCount + 1),
      columns: columns.subarray(0, end),
      values: values.subarray(0, end),
    };
  }
}
