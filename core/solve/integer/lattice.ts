import { independentRows } from '../linear/independent.ts';
import { Block } from '../model/block.ts';
import type { ModelBuilder } from '../model/builder.ts';
import { randomNumbers } from '../random.ts';
import { picked, type SparseMatrix, selectRows, transpose } from '../sparse.ts';
import { type Elimination, eliminateChecks } from './elimination.ts';
import { MOST_EFFECT_TERMS, MOST_EFFECT_TERMS_A_VARIABLE, MOST_ELIMINATION_SIZE } from './tuning.ts';

/**
 * For each row of the form total = Σ parts, the matrix entry of its total, and for any other row −1. The total's coefficient
 * is ±1, with the opposite sign to all the others, and every figure in the row is an integer. In a row of two entries,
 * the negative one is the total.
 */
export function totalEntriesOf({ rowCount, starts, values: all }: SparseMatrix, rhs: Float64Array): Int32Array {
  return new Int32Array(rowCount).map((_, row) => {
    const values = all.subarray(starts[row], starts[row + 1]);
    if (values.length < 2 || !values.every(Number.isInteger) || !Number.isInteger(rhs[row])) return -1;
    const negatives = values.reduce((count, value) => count + Number(value < 0), 0);
    const place = negatives === 1 ? values.indexOf(-1) : negatives === values.length - 1 ? values.indexOf(1) : -1;
    return place < 0 ? -1 : starts[row] + place;
  });
}

/** A row from which a total is computed, and the matrix entry of that total. */
interface Definition {
  readonly row: number;
  readonly entry: number;
}

/** Gives each total one defining row, in an order that has parts before their totals. The other variables are inner. */
function defineTotals(matrix: SparseMatrix, rhs: Float64Array, preferred: Uint8Array | undefined) {
  const { columnCount, starts, columns } = matrix;
  const totalEntry = totalEntriesOf(matrix, rhs);
  const [isTotal, hasPreferredRow] = [new Uint8Array(columnCount), new Uint8Array(columnCount)];
  for (const [row, entry] of totalEntry.entries()) {
    if (entry >= 0) isTotal[columns[entry]] = 1;
    if (entry >= 0 && preferred?.[row]) hasPreferredRow[columns[entry]] = 1;
  }
  const rowsOf = transpose(matrix);
  // A row that may not define its total starts at −1, and so never counts down to 0.
  const unknownParts = totalEntry.map((entry, row) =>
    entry < 0 || (hasPreferredRow[columns[entry]] && !preferred?.[row]) ? -1 : starts[row + 1] - starts[row] - 1,
  );
  const isKnown = new Uint8Array(columnCount);
  const inner: number[] = [];
  const definitions: Definition[] = [];
  const propagate = (known: number[]) => {
    for (const variable of known) isKnown[variable] = 1;
    for (const variable of known) {
      for (let k = rowsOf.starts[variable]; k < rowsOf.starts[variable + 1]; k++) {
        const row = rowsOf.columns[k];
        const total = columns[totalEntry[row]];
        if (total === variable || --unknownParts[row] !== 0 || isKnown[total]) continue;
        isKnown[total] = 1;
        known.push(total);
        definitions.push({ row, entry: totalEntry[row] });
      }
    }
  };
  for (let variable = 0; variable < columnCount; variable++) if (!isTotal[variable]) inner.push(variable);
  propagate([...inner]);
  // Where totals depend on each other in a cycle, one of them is treated as inner.
  for (let variable = 0; variable < columnCount; variable++) {
    if (isKnown[variable]) continue;
    inner.push(variable);
    propagate([variable]);
  }
  return { inner: Int32Array.from(inner), definitions };
}

/**
 * The integer solutions of A·x = b, with the inner variables as their parameters. Every other variable is a total, which is
 * computed from one defining row, so integer inner variables give integer totals. Most of the remaining rows then hold
 * of themselves. Those that do not are the checks, which a search has to satisfy.
 *
 * A vector of quantities has the variables, followed by the residual of each check.
 */
export class Lattice {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  readonly inner: Int32Array;
  /** The two blocks of a vector of quantities. */
  readonly variables: Block;
  readonly residuals: Block;
  readonly #checks: Int32Array;
  readonly #definitions: readonly Definition[];
  #neededRows: Int32Array | undefined;
  #effects: SparseMatrix | undefined;
  #elimination: { readonly result: Elimination | undefined } | undefined;

  /** Where a total has several rows that could define it, one of the `preferred` rows does. */
  constructor(matrix: SparseMatrix, rhs: Float64Array, preferred?: Uint8Array) {
    const { inner, definitions } = defineTotals(matrix, rhs, preferred);
    this.matrix = matrix;
    this.rhs = rhs;
    this.inner = inner;
    this.#definitions = definitions;

    // A row that holds for random inner variables almost surely holds for all.
    const random = randomNumbers(1);
    const probe = Float64Array.from({ length: matrix.columnCount }, () => Math.floor(random() * 2 ** 20));
    this.#computeTotals(probe);
    this.#checks = Int32Array.from(rhs.keys()).filter((row) => this.#residual(probe, row) !== 0);
    this.variables = new Block('variables', matrix.columnCount);
    this.residuals = new Block('residuals', this.#checks.length, this.variables);
  }

  /** A subset of the rows that implies all the others, in ascending order. */
  get neededRows(): Int32Array {
    this.#neededRows ??= Int32Array.from([...this.#definitions.map(({ row }) => row), ...this.#neededChecks()]).sort();
    return this.#neededRows;
  }

  /**
   * Row j lists how each quantity changes when the variable j rises by 1, and is empty unless j is inner.
   * Undefined if that matrix is too large to work out.
   */
  get effects(): SparseMatrix | undefined {
    this.#effects ??= this.#findEffects();
    return this.#effects;
  }

  /** The lattice with its checks eliminated as far as they can be. Undefined if it has none, or too many. */
  get withoutChecks(): Elimination | undefined {
    const size = this.#checks.length * this.inner.length;
    const effects = size > 0 && size <= MOST_ELIMINATION_SIZE ? this.effects : undefined;
    this.#elimination ??= { result: effects && eliminateChecks(this, effects) };
    return this.#elimination.result;
  }

  /** Adds the needed rows to a model whose first variables are the lattice's. `linking` has a mark for every row of A. */
  addEquationsTo(builder: ModelBuilder, linking?: Uint8Array): Block {
    const rows = this.neededRows;
    const marks = linking && Uint8Array.from(rows, (row) => linking[row]);
    return builder.addEquations('additivity', selectRows(this.matrix, rows), picked(this.rhs, rows), marks);
  }

  /** All the quantities, computed from the inner variables of `x`. */
  quantities(x: Float64Array): Float64Array {
    const all = new Float64Array(this.residuals.end);
    all.set(this.variables.of(x));
    this.#computeTotals(all);
    this.residuals.write(all, (i) => this.#residual(all, this.#checks[i]));
    return all;
  }

  /** The linearly independent checks. Linked tables repeat theirs many times, which makes a factorization ten times as costly. */
  #neededChecks(): Int32Array {
    const checks = this.#checks;
    if (checks.length <= 1 || checks.length * this.inner.length > MOST_ELIMINATION_SIZE) return checks;
    const lattice = this.withoutChecks ?? this;
    const { inner, residuals, effects } = lattice;
    if (!effects) return checks;
    const places = checks.map((_, i) => residuals.at(i));
    const constants = residuals.of(lattice.quantities(new Float64Array(this.variables.count)));
    // The eliminated checks, and those that they imply, have become empty rows.
    const others = independentRows(selectRows(transpose(selectRows(effects, inner)), places), constants);
    const eliminated = this.withoutChecks?.eliminated.map((residual) => residuals.placeOf(residual)) ?? [];
    return Int32Array.from([...eliminated, ...others], (i) => checks[i]);
  }

  /** From each inner variable, follows every path through the defining rows up to the totals and the checks. */
  #findEffects(): SparseMatrix | undefined {
    const { matrix, inner, residuals } = this;
    const rowsOf = transpose(matrix);
    const [quantityOf, sign] = [new Int32Array(matrix.rowCount).fill(-1), new Float64Array(matrix.rowCount).fill(1)];
    for (const [i, row] of this.#checks.entries()) quantityOf[row] = residuals.at(i);
    for (const { row, entry } of this.#definitions) {
      quantityOf[row] = matrix.columns[entry];
      sign[row] = -matrix.values[entry];
    }
    const isInner = new Uint8Array(matrix.columnCount);
    for (const variable of inner) isInner[variable] = 1;
    const sums = new Float64Array(residuals.end);
    const starts = new Int32Array(matrix.columnCount + 1);
    const [columns, values]: number[][] = [[], []];
    let terms = 0;
    for (let variable = 0; variable < matrix.columnCount; starts[++variable] = columns.length) {
      if (!isInner[variable]) continue;
      const [reached, amounts] = [[variable], [1]];
      for (let i = 0; i < reached.length; i++) {
        const from = reached[i];
        if (++terms > MOST_EFFECT_TERMS || i > MOST_EFFECT_TERMS_A_VARIABLE) return undefined;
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
      columnCount: residuals.end,
      starts,
      columns: Int32Array.from(columns),
      values: Float64Array.from(values),
    };
  }

  #computeTotals(x: Float64Array): void {
    const { columns, values } = this.matrix;
    for (const { row, entry } of this.#definitions) {
      // The total is cleared first, since a fractional old value would leave its rounding error behind.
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
