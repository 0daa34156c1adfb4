import { PooledLists } from './pooled-lists.ts';
import { Triplets } from './triplets.ts';
import { COLUMNS_SEARCHED, DROP_TOLERANCE, PIVOT_THRESHOLD, SMALLEST_PIVOT } from './tuning.ts';

/**
 * Sparse Gaussian elimination with Markowitz's pivot rule and a stability threshold. Bases of
 * tables are nearly triangular, so most pivots are alone in their row or column, and cause no fill.
 */
export class Markowitz {
  /** The multipliers that make up L, each at (its row, the pivot's row). */
  readonly lower: Triplets;
  /** The entries of U apart from the pivots, each at (the pivot's row, its column). */
  readonly upper: Triplets;
  readonly pivotRowOf: Int32Array;
  readonly pivotValues: Float64Array;
  readonly #columns: PooledLists;
  readonly #rows: PooledLists;
  // Columns of equal length form a doubly linked ring, whose head is node `capacity + length`.
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  readonly #capacity: number;
  readonly #multipliers: Float64Array;
  readonly #visited: Uint8Array;
  readonly #singletonRows: number[] = [];
  #size = 0;
  #pivotColumn = -1;
  #pivotRow = -1;

  constructor(capacity: number) {
    this.#capacity = capacity;
    this.lower = new Triplets(capacity);
    this.upper = new Triplets(capacity);
    this.pivotRowOf = new Int32Array(capacity);
    this.pivotValues = new Float64Array(capacity);
    this.#columns = new PooledLists(capacity);
    this.#rows = new PooledLists(capacity);
    this.#next = new Int32Array(2 * capacity + 1);
    this.#previous = new Int32Array(2 * capacity + 1);
    this.#multipliers = new Float64Array(capacity);
    this.#visited = new Uint8Array(capacity);
  }

  begin(size: number): void {
    this.#size = size;
    this.lower.count = 0;
    this.upper.count = 0;
    this.#columns.clear(size);
    this.#rows.clear(size);
  }

  add(row: number, column: number, value: number): void {
    this.#columns.append(column, row, value);
    this.#rows.append(row, column, 0);
  }

  /**
   * Eliminates the square matrix on `places`, then rewrites `places` as the rows in pivot order.
   * Returns false if the matrix is singular.
   */
  eliminate(places: Int32Array): boolean {
    for (let head = this.#capacity; head <= this.#capacity + this.#size; head++) {
      this.#next[head] = head;
      this.#previous[head] = head;
    }
    this.#singletonRows.length = 0;
    for (const place of places) {
      this.#link(place);
      if (this.#rows.lengths[place] === 1) this.#singletonRows.push(place);
    }
    for (let step = 0; step < places.length; step++) {
      if (!this.#choosePivot()) return false;
      places[step] = this.#pivotRow;
      this.#pivot(this.#pivotRow, this.#pivotColumn);
    }
    return true;
  }

  #link(column: number): void {
    const head = this.#capacity + this.#columns.lengths[column];
    this.#next[column] = this.#next[head];
    this.#previous[column] = head;
    this.#previous[this.#next[head]] = column;
    this.#next[head] = column;
  }

  #unlink(column: number): void {
    this.#next[this.#previous[column]] = this.#next[column];
    this.#previous[this.#next[column]] = this.#previous[column];
  }

  #choosePivot(): boolean {
    const rows = this.#rows;
    let best = Infinity;
    const singletonHead = this.#capacity + 1;
    while (this.#next[singletonHead] === singletonHead && this.#singletonRows.length > 0) {
      const row = this.#singletonRows.pop() as number;
      if (rows.lengths[row] === 1 && this.#consider(rows.items[rows.starts[row]], 1) === 0) return true;
    }
    let searched = 0;
    for (let head = singletonHead; head <= this.#capacity + this.#size; head++) {
      for (let column = this.#next[head]; column !== head; column = this.#next[column]) {
        best = this.#consider(column, best);
        if (best === 0 || (++searched >= COLUMNS_SEARCHED && best < Infinity)) return true;
      }
    }
    return best < Infinity;
  }

  /**
   * Takes a stable entry of the column as the pivot if its Markowitz count, (row length − 1)·(column length − 1), is
   * below `best`. Returns the least count so far.
   */
  #consider(column: number, best: number): number {
    const { starts, lengths, items, values } = this.#columns;
    const end = starts[column] + lengths[column];
    let largest = 0;
    for (let k = starts[column]; k < end; k++) largest = Math.max(largest, Math.abs(values[k]));
    const least = Math.max(SMALLEST_PIVOT, PIVOT_THRESHOLD * largest);
    for (let k = starts[column]; k < end; k++) {
      const fill = (lengths[column] - 1) * (this.#rows.lengths[items[k]] - 1);
      if (fill >= best || Math.abs(values[k]) < least) continue;
      best = fill;
      this.#pivotColumn = column;
      this.#pivotRow = items[k];
    }
    return best;
  }

  #pivot(row: number, column: number): void {
    const columns = this.#columns;
    const rows = this.#rows;
    const at = columns.find(column, row);
    const pivot = columns.values[at];
    this.pivotRowOf[column] = row;
    this.pivotValues[row] = pivot;
    this.#unlink(column);
    columns.removeAt(column, at);
    const firstMultiplier = this.lower.count;
    for (let k = columns.starts[column], end = k + columns.lengths[column]; k < end; k++) {
      const other = columns.items[k];
      this.#multipliers[other] = columns.values[k] / pivot;
      this.lower.push(other, row, this.#multipliers[other]);
      rows.removeAt(other, rows.find(other, column));
    }
    for (let i = 0; i < rows.lengths[row]; i++) {
      const other = rows.items[rows.starts[row] + i];
      if (other === column) continue;
      const entry = columns.find(other, row);
      const value = columns.values[entry];
      this.upper.push(row, other, value);
      this.#unlink(other);
      columns.removeAt(other, entry);
      if (this.lower.count > firstMultiplier) this.#subtract(other, value, firstMultiplier);
      this.#link(other);
    }
    rows.lengths[row] = 0;
    for (let k = firstMultiplier; k < this.lower.count; k++) {
      const other = this.lower.rows[k];
      this.#multipliers[other] = 0;
      if (rows.lengths[other] === 1) this.#singletonRows.push(other);
    }
  }

  /** column −= value·multipliers */
  #subtract(column: number, value: number, firstMultiplier: number): void {
    const columns = this.#columns;
    const start = columns.starts[column];
    for (let k = start + columns.lengths[column] - 1; k >= start; k--) {
      const row = columns.items[k];
      if (this.#multipliers[row] === 0) continue;
      this.#visited[row] = 1;
      columns.values[k] -= value * this.#multipliers[row];
      if (Math.abs(columns.values[k]) > DROP_TOLERANCE) continue;
      columns.removeAt(column, k);
      this.#rows.removeAt(row, this.#rows.find(row, column));
    }
    for (let k = firstMultiplier; k < this.lower.count; k++) {
      const row = this.lower.rows[k];
      if (this.#visited[row]) this.#visited[row] = 0;
      else this.add(row, column, -value * this.#multipliers[row]);
    }
  }
}
