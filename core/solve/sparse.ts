/** A sparse matrix by rows: row r holds entries `starts[r]` to `starts[r + 1] - 1`. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Where a matrix has entries. */
export type Sparsity = Omit<SparseMatrix, 'values'>;

export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** `space` has room for the entries, and is made if it is not given. */
export function transpose(matrix: SparseMatrix, space?: Pick<SparseMatrix, 'columns' | 'values'>): SparseMatrix {
  const starts = new Int32Array(matrix.columnCount + 1);
  for (let k = 0; k < matrix.columns.length; k++) starts[matrix.columns[k] + 1]++;
  for (let column = 0; column < matrix.columnCount; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const columns = space?.columns.subarray(0, matrix.columns.length) ?? new Int32Array(matrix.columns.length);
  const values = space?.values.subarray(0, matrix.columns.length) ?? new Float64Array(matrix.columns.length);
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const place = next[matrix.columns[k]]++;
      columns[place] = row;
      values[place] = matrix.values[k];
    }
  }
  return { rowCount: matrix.columnCount, columnCount: matrix.rowCount, starts, columns, values };
}

/** Linear combinations of a matrix's rows, in time proportional to the entries of the rows used. */
export class RowCombiner {
  readonly #matrix: SparseMatrix;
  readonly #sums: Float64Array;
  readonly #seen: Uint8Array;
  readonly #touched: Int32Array;

  constructor(matrix: SparseMatrix) {
    this.#matrix = matrix;
    this.#sums = new Float64Array(matrix.columnCount);
    this.#seen = new Uint8Array(matrix.columnCount);
    this.#touched = new Int32Array(matrix.columnCount);
  }

  /** Σ weight·row, without the entries whose size is at most `negligible`. */
  combine(weights: SparseVector, negligible = 0): SparseVector {
    const { starts, columns, values } = this.#matrix;
    const sums = this.#sums;
    const seen = this.#seen;
    const touched = this.#touched;
    let touchedCount = 0;
    for (let i = 0; i < weights.indices.length; i++) {
      const row = weights.indices[i];
      const weight = weights.values[i];
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
        const column = columns[k];
        if (!seen[column]) {
          seen[column] = 1;
          sums[column] = 0;
          touched[touchedCount++] = column;
        }
        sums[column] += weight * values[k];
      }
    }
    let count = 0;
    for (let i = 0; i < touchedCount; i++) {
      const column = touched[i];
      seen[column] = 0;
      // Written so that a NaN is kept, and fails whatever checks it next.
      if (!(Math.abs(sums[column]) <= negligible)) touched[count++] = column;
    }
    const sum = { indices: new Int32Array(count), values: new Float64Array(count) };
    for (let i = 0; i < count; i++) {
      sum.indices[i] = touched[i];
      sum.values[i] = sums[touched[i]];
    }
    return sum;
  }
}

/** The largest absolute value, which is the ∞-norm. */
export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The entry at `index` of a vector whose indices ascend; 0 if there is none. */
export function entryAt({ indices, values }: SparseVector, index: number): number {
  const place = placeOf(indices, index);
  return place < 0 ? 0 : values[place];
}

/** Where `wanted` is in an ascending list, or −1. */
export function placeOf(list: Int32Array, wanted: number): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low < list.length && list[low] === wanted ? low : -1;
}

export function scaled({ indices, values }: SparseVector, factor: number): SparseVector {
  return { indices, values: values.map((value) => value * factor) };
}

/** A copy of the vector without its entries at the index `length` and beyond. */
export function withoutTail({ indices, values }: SparseVector, length: number): SparseVector {
  return { indices: indices.filter((index) => index < length), values: values.filter((_, i) => indices[i] < length) };
}

export function selectRows(matrix: SparseMatrix, rows: Int32Array): SparseMatrix {
  const starts = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) starts[i + 1] = starts[i] + matrix.starts[row + 1] - matrix.starts[row];
  const [columns, values] = [new Int32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
  for (const [i, row] of rows.entries()) {
    columns.set(matrix.columns.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[i]);
    values.set(matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]), starts[i]);
  }
  return { rowCount: rows.length, columnCount: matrix.columnCount, starts, columns, values };
}

/** matrix·x */
export function times(
  matrix: SparseMatrix,
  x: Float64Array,
  into: Float64Array = new Float64Array(matrix.rowCount),
): Float64Array {
  const { starts, columns, values } = matrix;
  for (let row = 0; row < matrix.rowCount; row++) {
    let sum = 0;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    into[row] = sum;
  }
  return into;
}

/** matrixᵀ·y */
export function timesTransposed(
  { starts, columns, values, rowCount, columnCount }: SparseMatrix,
  y: Float64Array,
  into: Float64Array = new Float64Array(columnCount),
): Float64Array {
  into.fill(0);
  for (let row = 0; row < rowCount; row++)
    for (let k = starts[row], end = starts[row + 1], factor = y[row]; k < end; k++)
      into[columns[k]] += values[k] * factor;
  return into;
}

/** A copy of the matrix without the entries of some columns, and without explicit zeros. Columns keep their numbers. */
export function withoutColumns(matrix: SparseMatrix, isDropped: (column: number) => boolean): SparseMatrix {
  const starts = new Int32Array(matrix.rowCount + 1);
  const [columns, values] = [new Int32Array(matrix.columns.length), new Float64Array(matrix.columns.length)];
  let at = 0;
  for (let row = 0; row < matrix.rowCount; starts[++row] = at) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      if (isDropped(matrix.columns[k]) || matrix.values[k] === 0) continue;
      columns[at] = matrix.columns[k];
      values[at++] = matrix.values[k];
    }
  }
  return { ...matrix, starts, columns: columns.subarray(0, at), values: values.subarray(0, at) };
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** sum += factor·x */
export function addTo(sum: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * x[i];
}

/** The numbers from 0 to count − 1 for which something holds. */
export function indicesWhere(count: number, holds: (index: number) => unknown): Int32Array {
  const all = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) all[found++] = index;
  return all.slice(0, found);
}

export function picked(values: Float64Array, indices: Int32Array): Float64Array {
  const some = new Float64Array(indices.length);
  for (let i = 0; i < some.length; i++) some[i] = values[indices[i]];
  return some;
}

/** The matrix that has these rows. */
export function stacked(rows: readonly SparseVector[], columnCount: number): SparseMatrix {
  const starts = new Int32Array(rows.length + 1);
  for (let row = 0; row < rows.length; row++) starts[row + 1] = starts[row] + rows[row].indices.length;
  const [columns, values] = [new Int32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
  for (let row = 0; row < rows.length; row++) {
    columns.set(rows[row].indices, starts[row]);
    values.set(rows[row].values, starts[row]);
  }
  return { rowCount: rows.length, columnCount, starts, columns, values };
}
