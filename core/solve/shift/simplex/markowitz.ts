import { Triplets } from './triplets.ts';
import { enlarged } from './work-vector.ts';

/** A pivot must be at least this share of the largest entry in its column. */
const PIVOT_THRESHOLD = 0.1;
const SMALLEST_PIVOT = 1e-9;
const DROP = 1e-13;
const COLUMNS_SEARCHED = 4;

/** Lists of varying length in one pool. A list that outgrows its room moves to the pool's end. */
class Lists {
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  readonly #rooms: Int32Array;
  items = new Int32Array(4096);
  values = new Float64Array(4096);
  #used = 0;

  constructor(size: number) {
    this.starts = new Int32Array(size);
    this.lengths = new Int32Array(size);
    this.#rooms = new Int32Array(size);
  }

  clear(size: number): void {
    this.lengths.fill(0, 0, size);
    this.#rooms.fill(0, 0, size);
    this.#used = 0;
  }

  append(list: number, item: number, value: number): void {
    if (this.lengths[list] === this.#rooms[list]) this.#move(list);
    const at = this.starts[list] + this.lengths[list]++;
    this.items[at] = item;
    this.values[at] = value;
  }

  find(list: number, item: number): number {
    let at = this.starts[list];
    while (this.items[at] !== item) at++;
    return at;
  }

  removeAt(list: number, at: number): void {
    const last = this.starts[list] + --this.lengths[list];
    this.items[at] = this.items[last];
    this.values[at] = this.values[last];
  }

  #move(list: number): void {
    const length = this.lengths[list];
    const room = 2 * length + 6;
    if (this.#used + room > this.items.length) {
      this.items = enlarged(this.items, this.#used + room);
      this.values = enlarged(this.values, this.#used + room);
    }
    for (let i = 0, from = this.starts[list]; i < length; i++) {
      this.items[this.#used + i] = this.items[from + i];
      this.values[this.#used + i] = this.values[from + i];
    }
    this.starts[list] = this.#used;
    this.#rooms[list] = room;
    this.#used += room;
  }
}

/**
 * Sparse Gaussian elimination with Markowitz's pivot rule and a stability threshold. Bases of
 * tables are nearly triangular, so singletons do most of the work and cause no fill.
 */
export class Markowitz {
  /** Multipliers: (row, pivot row). */
  readonly lower: Triplets;
  /** The pivot rows' other entries: (pivot row, column). */
  readonly upper: Triplets;
  readonly pivotRowOf: Int32Array;
  readonly pivotValues: Float64Array;
  readonly #columns: Lists;
  readonly #rows: Lists;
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
    this.#columns = new Lists(capacity);
    this.#rows = new Lists(capacity);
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
   * False if the matrix is singular.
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

  /** Takes a column's best stable entry as the pivot if it promises less fill than `best`. */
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
      if (Math.abs(columns.values[k]) > DROP) continue;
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
