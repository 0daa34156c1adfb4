import { type SparseMatrix, type SparseVector, transpose } from '../../sparse.ts';
import { SparseRows } from '../../sparse-rows.ts';
import { WorkVector } from '../simplex/work-vector.ts';
import { IndexQueue } from './index-queue.ts';
import { MOST_ENTRIES, MOST_WORK, NOISE, PIVOT_THRESHOLD, SMALLEST_PIVOT, WORK } from './tuning.ts';

/** The memory of an elimination, which the next one can take over. Getting it afresh takes a third of the time. */
export const eliminationStorage = () =>
  [new SparseRows(), new SparseRows(), new SparseRows(), new SparseRows()] as const;

/**
 * Gaussian elimination of some columns of A, in a given order. A column that is independent of those before it joins the
 * basis B = L·U. Any other gives a circuit: the one shift that moves its variable by 1, and otherwise only basic ones.
 * Every shift of these variables is a combination of the circuits.
 *
 * If the variables come in the order of their room, largest first, B is the counterpart of a maximum spanning tree. A circuit
 * then passes only through variables with more room than its own, so a single one often makes a move.
 */
export class Elimination {
  /** One row for each circuit. Its first entry is the 1 of its own variable, which is in no other circuit. */
  readonly circuits: SparseRows;
  /** False if it gave up, because the factors or the circuits grew too dense. */
  readonly isComplete: boolean;
  readonly #byColumn: SparseMatrix;
  /** One row for each step: its multipliers by the rows of A, and its entries above the pivot by the earlier steps. */
  readonly #lower: SparseRows;
  readonly #upper: SparseRows;
  readonly #spare: SparseRows;
  readonly #pivotRows: Int32Array;
  readonly #pivotVariables: Int32Array;
  readonly #pivotValues: Float64Array;
  /** For each row of A, the step of which it is the pivot row, or −1. */
  readonly #stepOf: Int32Array;
  /** For each variable, the step at which it became basic, or −1. */
  readonly #stepOfVariable: Int32Array;
  /** For each row of A, an estimate of the entries that it has in the columns still to come. */
  readonly #lengths: Float64Array;
  readonly #column: WorkVector;
  readonly #bySteps: Float64Array;
  readonly #steps: IndexQueue;
  /** The factors by their columns, which only certificates need. */
  #transposed: { readonly upper: SparseMatrix; readonly lower: SparseMatrix } | undefined;
  #operations = 0;

  constructor(byColumn: SparseMatrix, order: Int32Array, storage = eliminationStorage()) {
    for (const rows of storage) rows.truncate(0);
    [this.circuits, this.#lower, this.#upper, this.#spare] = storage;
    const { starts, columns: rows, columnCount: rowCount } = byColumn;
    this.#byColumn = byColumn;
    this.#pivotRows = new Int32Array(rowCount);
    this.#pivotVariables = new Int32Array(rowCount);
    this.#pivotValues = new Float64Array(rowCount);
    this.#stepOf = new Int32Array(rowCount).fill(-1);
    this.#stepOfVariable = new Int32Array(byColumn.rowCount).fill(-1);
    this.#lengths = new Float64Array(rowCount);
    this.#column = new WorkVector(rowCount);
    this.#bySteps = new Float64Array(rowCount);
    this.#steps = new IndexQueue(rowCount);
    for (const variable of order)
      for (let k = starts[variable]; k < starts[variable + 1]; k++) this.#lengths[rows[k]]++;
    const mostWork = MOST_WORK.fixed + MOST_WORK.perVariable * order.length;
    this.isComplete = order.every((variable) => {
      this.#reduce(variable);
      const row = this.#choosePivotRow();
      if (row < 0) this.#addCircuit(variable);
      else this.#addStep(variable, row);
      return this.work < mostWork && this.#lower.entryCount + this.circuits.entryCount < MOST_ENTRIES;
    });
  }

  get work(): number {
    return WORK.perEliminated * this.#operations + WORK.perCircuitEntry * this.circuits.entryCount;
  }

  /** For each variable, its entries in the circuits. */
  byVariable(): SparseMatrix {
    return transpose(this.circuits.view(this.#byColumn.rowCount), this.#spare.lend(this.circuits.entryCount));
  }

  /**
   * Multipliers y of the rows of A, such that Aᵀy has a relation's entries on the basic variables: y = B⁻ᵀ·relation. If the
   * relation holds for all the circuits, Aᵀy extends it to the variables that were not eliminated.
   */
  multipliersFor(relation: ReadonlyMap<number, number>): { multipliers: SparseVector; work: number } {
    const [steps, bySteps] = [this.#steps, this.#bySteps];
    this.#transposed ??= {
      upper: transpose(this.#upper.view(this.#stepOf.length)),
      lower: transpose(this.#lower.view(this.#stepOf.length)),
    };
    const { upper, lower } = this.#transposed;
    let operations = 0;
    const subtract = ({ starts, columns, values }: SparseMatrix, row: number, multiple: number) => {
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
        bySteps[columns[k]] -= multiple * values[k];
        steps.add(columns[k]);
      }
      operations += 2 + starts[row + 1] - starts[row];
    };
    for (const [variable, entry] of relation) {
      const step = this.#stepOfVariable[variable];
      if (step < 0) continue;
      bySteps[step] = entry;
      steps.add(step);
    }
    const reached: number[] = [];
    for (let step = steps.takeLeast(); step >= 0; step = steps.takeLeast()) {
      bySteps[step] /= this.#pivotValues[step];
      if (Math.abs(bySteps[step]) >= NOISE) subtract(upper, step, bySteps[step]);
      reached.push(step);
    }
    for (const step of reached) steps.add(step);
    const [rows, multipliers] = [[] as number[], [] as number[]];
    for (let step = steps.takeGreatest(); step >= 0; step = steps.takeGreatest()) {
      const multiplier = bySteps[step];
      bySteps[step] = 0;
      if (Math.abs(multiplier) < NOISE) continue;
      rows.push(this.#pivotRows[step]);
      multipliers.push(multiplier);
      subtract(lower, this.#pivotRows[step], multiplier);
    }
    return {
      multipliers: { indices: Int32Array.from(rows), values: Float64Array.from(multipliers) },
      work: WORK.perEliminated * operations + WORK.perMultiplier * rows.length,
    };
  }

  /** Applies the earlier steps to a column. What lies above the pivot begins a row of `#upper`, and the rest stays in `#column`. */
  #reduce(variable: number): void {
    const { starts, columns: rows, values } = this.#byColumn;
    const [column, lower, steps, stepOf] = [this.#column, this.#lower, this.#steps, this.#stepOf];
    column.clear();
    for (let k = starts[variable]; k < starts[variable + 1]; k++) {
      column.add(rows[k], values[k]);
      this.#lengths[rows[k]]--;
      if (stepOf[rows[k]] >= 0) steps.add(stepOf[rows[k]]);
    }
    for (let step = steps.takeLeast(); step >= 0; step = steps.takeLeast()) {
      const multiple = column.values[this.#pivotRows[step]];
      if (Math.abs(multiple) < NOISE) continue;
      this.#upper.push(step, multiple);
      for (let k = lower.starts[step], end = lower.starts[step + 1]; k < end; k++) {
        const row = lower.columns[k];
        column.add(row, -multiple * lower.values[k]);
        if (stepOf[row] >= 0) steps.add(stepOf[row]);
      }
      this.#operations += 1 + lower.starts[step + 1] - lower.starts[step];
    }
  }

  /** The shortest row that is no pivot row yet and has a stable entry. Returns −1 if the column is dependent. */
  #choosePivotRow(): number {
    const { places: rows, values, count } = this.#column;
    let largest = 0;
    for (let i = 0; i < count; i++)
      if (this.#stepOf[rows[i]] < 0) largest = Math.max(largest, Math.abs(values[rows[i]]));
    const least = Math.max(SMALLEST_PIVOT, PIVOT_THRESHOLD * largest);
    let chosen = -1;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (this.#stepOf[row] >= 0 || Math.abs(values[row]) < least) continue;
      if (chosen < 0 || this.#lengths[row] < this.#lengths[chosen]) chosen = row;
    }
    return chosen;
  }

  #addStep(variable: number, pivotRow: number): void {
    const { places: rows, values, count } = this.#column;
    const step = this.#lower.rowCount;
    this.#stepOf[pivotRow] = step;
    this.#stepOfVariable[variable] = step;
    this.#pivotRows[step] = pivotRow;
    this.#pivotVariables[step] = variable;
    this.#pivotValues[step] = values[pivotRow];
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (this.#stepOf[row] >= 0 || Math.abs(values[row]) < NOISE) continue;
      this.#lower.push(row, values[row] / values[pivotRow]);
      this.#lengths[row] += this.#lengths[pivotRow];
    }
    this.#lower.endRow();
    this.#upper.endRow();
  }

  /** Back substitution, of the entries that `#reduce` left in an unfinished row of `#upper`. */
  #addCircuit(variable: number): void {
    const [upper, steps, bySteps] = [this.#upper, this.#steps, this.#bySteps];
    for (let k = upper.starts[upper.rowCount]; k < upper.entryCount; k++) {
      bySteps[upper.columns[k]] = upper.values[k];
      steps.add(upper.columns[k]);
    }
    upper.truncate(upper.rowCount);
    this.circuits.push(variable, 1);
    for (let step = steps.takeGreatest(); step >= 0; step = steps.takeGreatest()) {
      const multiple = bySteps[step] / this.#pivotValues[step];
      bySteps[step] = 0;
      if (Math.abs(multiple) < NOISE) continue;
      this.circuits.push(this.#pivotVariables[step], -multiple);
      for (let k = upper.starts[step], end = upper.starts[step + 1]; k < end; k++) {
        bySteps[upper.columns[k]] -= multiple * upper.values[k];
        steps.add(upper.columns[k]);
      }
      this.#operations += 1 + upper.starts[step + 1] - upper.starts[step];
    }
    this.circuits.endRow();
  }
}
