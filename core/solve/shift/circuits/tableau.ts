import type { SparseMatrix } from '../../sparse.ts';
import { SparseRows } from '../../sparse-rows.ts';
import { CANCELLED, type WorkVector } from '../simplex/work-vector.ts';
import { NOISE } from './tuning.ts';

/**
 * A simplex tableau z = T·t, which gives every variable in terms of the nonbasic ones. Each of those has a slot, which is
 * its place in t. At first the columns of T are the circuits. Pivots are kept in product form, T·E₁·E₂·…, and so are
 * quickly forgotten.
 */
export class Tableau {
  /** The entries that have been read. */
  operations = 0;
  readonly bySlot: SparseMatrix;
  /** For each variable, the slot of its own circuit, or −1. */
  readonly slotOf: Int32Array;
  readonly #byVariable: SparseMatrix;
  /** The row of each pivot, with the pivot as its first entry. */
  readonly #pivots = new SparseRows();

  constructor(circuits: SparseMatrix, byVariable: SparseMatrix) {
    this.bySlot = circuits;
    this.#byVariable = byVariable;
    this.slotOf = new Int32Array(circuits.columnCount).fill(-1);
    for (let slot = 0; slot < circuits.rowCount; slot++) this.slotOf[circuits.columns[circuits.starts[slot]]] = slot;
  }

  /** 1 / |row|² for each variable, before any pivot. */
  steepness(): Float64Array {
    const { rowCount, starts, values } = this.#byVariable;
    const steepness = new Float64Array(rowCount);
    for (let variable = 0; variable < rowCount; variable++) {
      let norm = NOISE;
      for (let k = starts[variable]; k < starts[variable + 1]; k++) norm += values[k] * values[k];
      steepness[variable] = 1 / norm;
    }
    return steepness;
  }

  reset(): void {
    this.#pivots.truncate(0);
  }

  /** Sets `row` to a variable's row: how fast the variable moves with each slot. */
  readRow(variable: number, row: WorkVector): void {
    const first = this.#byVariable;
    row.clear();
    for (let k = first.starts[variable]; k < first.starts[variable + 1]; k++)
      row.add(first.columns[k], first.values[k]);
    const { rowCount, starts, columns: slots, values } = this.#pivots;
    const { values: rates, places: listed } = row;
    let { count } = row;
    for (let pivot = 0; pivot < rowCount; pivot++) {
      const [start, end] = [starts[pivot], starts[pivot + 1]];
      if (Math.abs(rates[slots[start]]) < NOISE) continue;
      const multiple = rates[slots[start]] / values[start];
      rates[slots[start]] = multiple;
      for (let k = start + 1; k < end; k++) {
        const before = rates[slots[k]];
        if (before === 0) listed[count++] = slots[k];
        rates[slots[k]] = before - multiple * values[k] + CANCELLED;
      }
      this.operations += end - start;
    }
    row.count = 0;
    for (let i = 0; i < count; i++) {
      if (Math.abs(rates[listed[i]]) >= NOISE) listed[row.count++] = listed[i];
      else rates[listed[i]] = 0;
    }
    this.operations += rowCount + count;
  }

  /** Turns moves of the present slots into the multiples of the circuits that make them. */
  toCircuits(moves: WorkVector): void {
    const { rowCount, starts, columns: slots, values } = this.#pivots;
    const amounts = moves.values;
    for (let pivot = rowCount - 1; pivot >= 0; pivot--) {
      const start = starts[pivot];
      const before = amounts[slots[start]];
      let sum = before;
      for (let k = start + 1, end = starts[pivot + 1]; k < end; k++) sum -= values[k] * amounts[slots[k]];
      const isZero = Math.abs(sum) < NOISE * NOISE;
      if (before === 0 && isZero) continue;
      if (before === 0) moves.places[moves.count++] = slots[start];
      amounts[slots[start]] = isZero ? CANCELLED : sum / values[start];
    }
    this.operations += starts[rowCount];
  }

  /** Gives a slot to the variable whose row this is. */
  pivot({ places: slots, values: rates, count }: WorkVector, slot: number): void {
    this.#pivots.push(slot, rates[slot]);
    for (let i = 0; i < count; i++) if (slots[i] !== slot) this.#pivots.push(slots[i], rates[slots[i]]);
    this.#pivots.endRow();
  }
}
