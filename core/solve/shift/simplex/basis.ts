import type { SparseMatrix } from '../../sparse.ts';
import { EtaFile } from './eta-file.ts';
import { Markowitz } from './markowitz.ts';
import { FACTORIZATION_COST } from './tuning.ts';
import type { WorkVector } from './work-vector.ts';

/** Marks a place whose basic variable is still the slack of its row. */
export const SLACK = -1;

/**
 * A simplex basis B that holds only the rows a search has touched. A place is a row's number within the basis. A new
 * row arrives with its slack basic and with no entry in any other basic column, so the factors stay valid as the basis
 * grows.
 *
 * The factors are a sparse LU and a product-form update, with one eta matrix for each later pivot: B = L·U·E₁·E₂·…
 */
export class LocalBasis {
  size = 0;
  readonly rowAt: Int32Array;
  readonly variableAt: Int32Array;
  readonly values: Float64Array;
  /** Dual steepest-edge weights: the squared norm of each row of the inverse. */
  readonly weights: Float64Array;
  readonly #placeOf: Int32Array;
  readonly #byColumn: SparseMatrix;
  readonly #lower = new EtaFile();
  readonly #upper = new EtaFile();
  readonly #upperTransposed = new EtaFile();
  readonly #lowerTransposed = new EtaFile();
  readonly #updates = new EtaFile();
  readonly #markowitz: Markowitz;
  readonly #order: Int32Array;
  readonly #scratch: Float64Array;
  #updateWork = 0;

  constructor(byColumn: SparseMatrix) {
    const capacity = byColumn.columnCount;
    this.#byColumn = byColumn;
    this.rowAt = new Int32Array(capacity);
    this.variableAt = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.weights = new Float64Array(capacity);
    this.#placeOf = new Int32Array(capacity).fill(-1);
    this.#markowitz = new Markowitz(capacity);
    this.#order = new Int32Array(capacity);
    this.#scratch = new Float64Array(capacity);
  }

  clear(): void {
    for (let place = 0; place < this.size; place++) this.#placeOf[this.rowAt[place]] = -1;
    this.size = 0;
    this.#updateWork = 0;
    for (const file of [this.#lower, this.#upper, this.#upperTransposed, this.#lowerTransposed, this.#updates])
      file.clear();
  }

  /** vector += multiple·(the variable's column). Rows of the column that the basis lacks are added to it. */
  addColumn(vector: WorkVector, variable: number, multiple: number): void {
    const { starts, columns: rows, values } = this.#byColumn;
    for (let k = starts[variable]; k < starts[variable + 1]; k++) {
      let place = this.#placeOf[rows[k]];
      if (place < 0) {
        place = this.size++;
        this.#placeOf[rows[k]] = place;
        this.rowAt[place] = rows[k];
        this.variableAt[place] = SLACK;
        this.values[place] = 0;
        this.weights[place] = 1;
      }
      vector.add(place, multiple * values[k]);
    }
  }

  /** vector = B⁻¹·vector (FTRAN) */
  solve(vector: WorkVector): void {
    this.#lower.solve(vector);
    this.#upper.solve(vector);
    this.#updates.solve(vector);
  }

  /** vector = B⁻ᵀ·vector (BTRAN) */
  solveTransposed(vector: WorkVector): void {
    this.#updates.solveTransposed(vector);
    this.#upperTransposed.solve(vector);
    this.#lowerTransposed.solve(vector);
  }

  /** Puts `variable` at `place`; `solved` is its column after `solve`. */
  replace(place: number, variable: number, solved: WorkVector): void {
    const { places, values, count } = solved;
    for (let i = 0; i < count; i++) {
      if (places[i] !== place) this.#updates.push(places[i], values[places[i]]);
    }
    this.#updates.finish(place, values[place]);
    this.variableAt[place] = variable;
    this.#updateWork += this.#updates.entryCount;
  }

  /** True once the updates have cost as much as new factors would. */
  get isStale(): boolean {
    const { passes, fixed, perRow } = FACTORIZATION_COST;
    return this.#updateWork > passes * (fixed + perRow * this.size + this.#lower.entryCount + this.#upper.entryCount);
  }

  /** Factorizes afresh, moving each variable to its pivot row's place. Returns false if the basis is singular. */
  factorize(): boolean {
    const { starts, columns: rows, values } = this.#byColumn;
    const { variableAt, size } = this;
    const markowitz = this.#markowitz;
    const order = this.#order.subarray(0, size);
    markowitz.begin(size);
    let slacks = 0;
    for (let place = 0; place < size; place++) {
      const variable = variableAt[place];
      if (variable === SLACK) {
        order[slacks++] = place;
        markowitz.pivotRowOf[place] = place;
        markowitz.pivotValues[place] = 1;
        continue;
      }
      order[size - 1 - (place - slacks)] = place;
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        const row = this.#placeOf[rows[k]];
        if (variableAt[row] === SLACK) markowitz.upper.push(row, place, values[k]);
        else markowitz.add(row, place, values[k]);
      }
    }
    if (!markowitz.eliminate(order.subarray(slacks))) return false;

    const { lower, upper, pivotRowOf, pivotValues } = markowitz;
    for (let k = 0; k < upper.count; k++) upper.columns[k] = pivotRowOf[upper.columns[k]];
    lower.writeEtas(this.#lower, 'column', order, false);
    upper.writeEtas(this.#upper, 'column', order, true, pivotValues);
    upper.writeEtas(this.#upperTransposed, 'row', order, false, pivotValues);
    lower.writeEtas(this.#lowerTransposed, 'row', order, true);
    this.#updates.clear();
    this.#updateWork = 0;
    for (const array of [variableAt, this.values, this.weights]) {
      this.#scratch.set(array.subarray(0, size));
      for (let place = 0; place < size; place++) array[pivotRowOf[place]] = this.#scratch[place];
    }
    return true;
  }
}
