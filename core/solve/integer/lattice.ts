import { independentRows } from '../linear/independent.ts';
import { randomNumbers } from '../random.ts';
import { type SparseMatrix, selectRows, transpose } from '../sparse.ts';

/** Only equations that no table has come near this many entries. */
const MOST_EFFECTS = 2e8;
/** Checks times inner variables. */
const MOST_ELIMINATED = 5e7;

/** For each row, the one entry of size 1 whose sign differs from all the others', which must be whole; of two, the negative one. Otherwise −1. */
export function totalEntriesOf({ rowCount, starts, values: all }: SparseMatrix, rhs: Float64Array): Int32Array {
  return new Int32Array(rowCount).map((_, row) => {
    const values = all.subarray(starts[row], starts[row + 1]);
    if (values.length < 2 || !values.every(Number.isInteger) || !Number.isInteger(rhs[row])) return -1;
    const negatives = values.reduce((count, value) => count + Number(value < 0), 0);
    const place = negatives === 1 ? values.indexOf(-1) : negatives === values.length - 1 ? values.indexOf(1) : -1;
    return place < 0 ? -1 : starts[row] + place;
  });
}

/**
 * The whole solutions of A x = b, told by their inner variables. A row of the form total = Σ parts defines its total,
 * unless an earlier one has. Most other rows then follow; those that do not are `checks`, which a search must meet.
 * The quantities are the variables, and after them each check's residual.
 */
export class Lattice {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  readonly inner: Int32Array;
  readonly checks: Int32Array;
  /** The entry of each defining row that is its total, and that row; parts come before their totals. */
  readonly #definitions: { row: number; entry: number }[] = [];
  #neededRows: Int32Array | undefined;
  #effects: SparseMatrix | undefined;

  /** A total that one of the `preferred` rows has is defined by that. */
  constructor(matrix: SparseMatrix, rhs: Float64Array, preferred?: Uint8Array) {
    this.matrix = matrix;
    this.rhs = rhs;
    const { columnCount, starts, columns } = matrix;
    const totalEntry = totalEntriesOf(matrix, rhs);
    const [isTotal, isTaken] = [new Uint8Array(columnCount), new Uint8Array(columnCount)];
    for (const [row, entry] of totalEntry.entries()) {
      if (entry >= 0) isTotal[columns[entry]] = 1;
      if (entry >= 0 && preferred?.[row]) isTaken[columns[entry]] = 1;
    }
    const rowsOf = transpose(matrix);
    const waiting = totalEntry.map((entry, row) =>
      entry < 0 || (isTaken[columns[entry]] && !preferred?.[row]) ? -1 : starts[row + 1] - starts[row] - 1,
    );
    const isKnown = new Uint8Array(columnCount);
    const inner: number[] = [];
    const spread = (known: number[]) => {
      for (const variable of known) isKnown[variable] = 1;
      for (const variable of known) {
        for (let k = rowsOf.starts[variable]; k < rowsOf.starts[variable + 1]; k++) {
          const row = rowsOf.columns[k];
          const total = columns[totalEntry[row]];
          if (total === variable || --waiting[row] !== 0 || isKnown[total]) continue;
          isKnown[total] = 1;
          known.push(total);
          this.#definitions.push({ row, entry: totalEntry[row] });
        }
      }
    };
    for (let variable = 0; variable < columnCount; variable++) if (!isTotal[variable]) inner.push(variable);
    spread([...inner]);
    // Totals that define each other in a circle.
    for (let variable = 0; variable < columnCount; variable++) {
      if (isKnown[variable]) continue;
      inner.push(variable);
      spread([variable]);
    }
    this.inner = Int32Array.from(inner);

    const random = randomNumbers(1);
    const probe = Float64Array.from({ length: columnCount }, () => Math.floor(random() * 2 ** 20));
    this.#derive(probe);
    this.checks = Int32Array.from(totalEntry.keys()).filter((row) => this.#residual(probe, row) !== 0);
  }

  /** Rows that say all that the matrix does, in their order. */
  get neededRows(): Int32Array {
    this.#neededRows ??= Int32Array.from([...this.#definitions.map(({ row }) => row), ...this.#neededChecks()]).sort();
    return this.#neededRows;
  }

  /** Linked tables repeat their checks many times over, which makes a factorization ten times as dear. */
  #neededChecks(): Int32Array {
    const { checks, inner, matrix } = this;
    const effects = checks.length > 1 && checks.length * inner.length <= MOST_ELIMINATED && this.effects;
    if (!effects) return checks;
    const places = checks.map((_, i) => matrix.columnCount + i);
    const residuals = this.quantities(new Float64Array(matrix.columnCount)).subarray(matrix.columnCount);
    return independentRows(selectRows(transpose(selectRows(effects, inner)), places), residuals).map((i) => checks[i]);
  }

  /** All the quantities, from the inner variables of `x`. */
  quantities(x: Float64Array): Float64Array {
    const { columnCount } = this.matrix;
    const all = new Float64Array(columnCount + this.checks.length);
    all.set(x.subarray(0, columnCount));
    this.#derive(all);
    for (const [i, row] of this.checks.entries()) all[columnCount + i] = this.#residual(all, row);
    return all;
  }

  /** Row j lists how each quantity changes when the variable j rises by 1; it is empty unless j is inner. Undefined if that is too much to hold. */
  get effects(): SparseMatrix | undefined {
    this.#effects ??= this.#findEffects();
    return this.#effects;
  }

  #findEffects(): SparseMatrix | undefined {
    const { matrix, checks, inner } = this;
    const count = matrix.columnCount + checks.length;
    const rowsOf = transpose(matrix);
    const [quantityOf, sign] = [new Int32Array(matrix.rowCount).fill(-1), new Float64Array(matrix.rowCount).fill(1)];
    for (const [i, row] of checks.entries()) quantityOf[row] = matrix.columnCount + i;
    for (const { row, entry } of this.#definitions) {
      quantityOf[row] = matrix.columns[entry];
      sign[row] = -matrix.values[entry];
    }
    const isInner = new Uint8Array(matrix.columnCount);
    for (const variable of inner) isInner[variable] = 1;
    const sums = new Float64Array(count);
    const starts = new Int32Array(matrix.columnCount + 1);
    const [columns, values]: number[][] = [[], []];
    let visits = 0;
    for (let variable = 0; variable < matrix.columnCount; starts[++variable] = columns.length) {
      if (!isInner[variable]) continue;
      const [reached, amounts] = [[variable], [1]];
      for (let i = 0; i < reached.length; i++) {
        const from = reached[i];
        if (++visits > MOST_EFFECTS || i > MOST_EFFECTS / 100) return undefined;
        sums[from] += amounts[i];
        for (let k = rowsOf.starts[from]; from < matrix.columnCount && k < rowsOf.starts[from + 1]; k++) {
          const row = rowsOf.columns[k];
          if (quantityOf[row] < 0 || quantityOf[row] === from) continue;
          reached.push(quantityOf[row]);
          amounts.push(amounts[i] * rowsOf.values[k] * sign[row]);
        }
      }
      for (const quantity of reached) {
        if (sums[quantity] === 0) continue;
        columns.push(quantity);
        values.push(sums[quantity]);
        sums[quantity] = 0;
      }
    }
    return {
      rowCount: matrix.columnCount,
      columnCount: count,
      starts,
      columns: Int32Array.from(columns),
      values: Float64Array.from(values),
    };
  }

  #derive(x: Float64Array): void {
    const { columns, values } = this.matrix;
    for (const { row, entry } of this.#definitions) {
      // Cleared first, or a fraction in it would leave its rounding error behind.
      x[columns[entry]] = 0;
      x[columns[entry]] -= this.#residual(x, row) * values[entry];
    }
  }

  #residual(x: Float64Array, row: number): number {
    const { starts, columns, values } = this.matrix;
    let sum = -this.rhs[row];
    for (let k = starts[row]; k < starts[row + 1]; k++) sum += values[k] * x[columns[k]];
    return sum;
  }
}
