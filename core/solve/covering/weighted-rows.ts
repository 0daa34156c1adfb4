import { type SparseMatrix, type SparseVector, stacked, transpose } from '../sparse.ts';
import { WEIGHTED_SEARCH } from './tuning.ts';

const { partialCredit } = WEIGHTED_SEARCH;

/** A covering row counts as met from this activity on. */
const MET = 1 - 1e-9;

const AMPLE = 4;

/** The rows of a problem in binary variables. */
export interface CoveringRows {
  /** Each of these must not have exactly one of its variables chosen. Their weights are 1. */
  readonly groups: readonly SparseVector[];
  /** Each of these must have Σ weight·x ≥ 1. */
  readonly covers: readonly SparseVector[];
}

/** A choice of binary variables, with its cost and the rows that it violates. Each row has a weight, which a search changes. */
export class WeightedRows {
  readonly chosen: Uint8Array;
  readonly weights: Float64Array;
  /** The groups, and then the covers. */
  readonly byRow: SparseMatrix;
  readonly byVariable: SparseMatrix;
  readonly activity: Float64Array;
  readonly groupCount: number;
  readonly violated: number[] = [];
  cost = 0;
  /** The entries that have been read. */
  operations = 0;
  readonly #costs: Float64Array;
  /** For each row, its place in `violated`, or −1. */
  readonly #places: Int32Array;

  constructor(costs: Float64Array, { groups, covers }: CoveringRows, weights: Float64Array) {
    this.#costs = costs;
    this.chosen = new Uint8Array(costs.length);
    this.weights = weights;
    this.byRow = stacked([...groups, ...covers], costs.length);
    this.byVariable = transpose(this.byRow);
    this.groupCount = groups.length;
    this.activity = new Float64Array(this.byRow.rowCount);
    this.#places = new Int32Array(this.byRow.rowCount).fill(-1);
    for (let row = groups.length; row < this.byRow.rowCount; row++) this.#review(row);
    this.operations = 2 * this.byRow.values.length + 20 * this.byRow.rowCount;
  }

  /** How much the weighted violation would grow if a variable were flipped. */
  harmOfFlipping(variable: number): number {
    const { starts, columns: rows, values } = this.byVariable;
    const { activity, weights, groupCount } = this;
    const sign = this.chosen[variable] ? -1 : 1;
    let harm = 0;
    for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
      const row = rows[k];
      const before = activity[row];
      const after = before + sign * values[k];
      if (row < groupCount) {
        if (after === 1) harm += weights[row];
        if (before === 1) harm -= weights[row];
        continue;
      }
      if (after < MET) harm += weights[row] * (1 - partialCredit * after);
      if (before < MET) harm -= weights[row] * (1 - partialCredit * before);
    }
    this.operations += 2 + starts[variable + 1] - starts[variable];
    return harm;
  }

  flip(variable: number): void {
    const { starts, columns: rows, values } = this.byVariable;
    const sign = this.chosen[variable] ? -1 : 1;
    this.chosen[variable] += sign;
    this.cost += sign * this.#costs[variable];
    for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
      this.activity[rows[k]] += sign * values[k];
      this.#review(rows[k]);
    }
    this.operations += 2 * (starts[variable + 1] - starts[variable]);
  }

  /** Stops asking for a row, or asks for it again. Meanwhile its activity is too high for any flip to violate it. */
  setAsked(row: number, isAsked: boolean): void {
    this.activity[row] += isAsked ? -AMPLE : AMPLE;
    this.#review(row);
  }

  #review(row: number): void {
    const isViolated = row < this.groupCount ? this.activity[row] === 1 : this.activity[row] < MET;
    const place = this.#places[row];
    if (isViolated === place >= 0) return;
    if (isViolated) {
      this.#places[row] = this.violated.push(row) - 1;
      return;
    }
    const last = this.violated.pop() as number;
    if (last !== row) this.violated[place] = last;
    this.#places[last] = place;
    this.#places[row] = -1;
  }
}
