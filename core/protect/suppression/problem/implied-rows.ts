import { randomNumbers } from '../../../solve/random.ts';
import { transpose } from '../../../solve/sparse.ts';
import { coefficientsOf, type Equations, EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { IMPLIED_ROW_HIDDEN_CELLS } from '../tuning.ts';

/**
 * Drops the costly equations that follow from shorter ones. An implied equation guides a search well, unless it is long
 * and mostly of cells that are hidden anyway, as in a sparse table.
 *
 * The test is randomised. Each total is computed from random parts by its shortest equation, and any other equation that
 * then holds is taken to be implied. Arithmetic is modulo 2³², so about one in billions holds by chance. That could make
 * the audit refuse a result, but never pass an unsafe one.
 */
export function withoutCostlyImpliedRows(equations: Equations, hidden: Uint8Array): Equations {
  const { rowCount, columnCount, starts, columns, values } = equations;
  const lengthOf = (row: number) => starts[row + 1] - starts[row];
  if (!values.every((coefficient) => coefficient === (coefficient | 0))) return equations;
  const definition = new Int32Array(columnCount).fill(-1);
  const totalOf = new Int32Array(rowCount).map((_, row) => {
    const totals = membersOf(equations, row).filter((_, i) => values[starts[row] + i] < 0);
    if (totals.length !== 1 || !coefficientsOf(equations, row).includes(-1)) return -1;
    if (definition[totals[0]] < 0 || lengthOf(row) < lengthOf(definition[totals[0]])) definition[totals[0]] = row;
    return totals[0];
  });

  const random = randomNumbers(1);
  const trial = definition.map(() => random() * 2 ** 32);
  const residual = (row: number) => {
    let sum = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) sum = (sum + Math.imul(values[k], trial[columns[k]])) | 0;
    return sum;
  };
  const rowsOf = transpose(equations);
  const waitingFor = totalOf.map((_, row) => lengthOf(row) - 1);
  const known = [...definition.keys()].filter((cell) => definition[cell] < 0);
  for (const cell of known) {
    for (const row of membersOf(rowsOf, cell)) {
      const total = totalOf[row];
      if (definition[total] !== row || total === cell || --waitingFor[row] > 0) continue;
      trial[total] += residual(row);
      known.push(total);
    }
  }

  // A row whose coefficients are all even would hold by chance far more often.
  const hasOddTerm = (row: number) => coefficientsOf(equations, row).some((coefficient) => coefficient % 2 !== 0);
  const kept = new EquationsBuilder();
  for (let row = 0; row < rowCount; row++) {
    const isCostly =
      membersOf(equations, row).filter((cell) => hidden[cell]).length >
      Math.max(IMPLIED_ROW_HIDDEN_CELLS, lengthOf(row) / 2);
    if (isCostly && definition[totalOf[row]] !== row && residual(row) === 0 && hasOddTerm(row)) continue;
    for (let k = starts[row]; k < starts[row + 1]; k++) kept.addTerm(columns[k], values[k]);
    kept.endRow(0);
  }
  return kept.build(columnCount);
}
