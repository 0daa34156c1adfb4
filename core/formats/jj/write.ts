import { formatUnits, fromUnits, shiftPoint } from '../../data/decimal.ts';
import { positions } from '../../table/layout.ts';
import { decimalsAt } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import { equationsOf } from '../../table/totals.ts';

/** The letter for each `Status`, in order. The format has none for an unlisted cell, which is written as hidden. */
const LETTERS = 'sumzm';

/**
 * A table as a JJ problem, with its true values. The cells are the rows of the confidential CSV, in the same order,
 * followed by any cells that only link tables.
 */
export function* jjLines({ problem, layout }: Table): Generator<string> {
  const amount = (units: number, cell = 0) => fromUnits(units, decimalsAt(problem, cell));
  const isAlone = problem.cellCount === layout.keys.length;
  const listed = isAlone ? [...positions(layout)] : Array.from(problem.status, (_, cell) => [-1, cell]);
  yield `0\n${listed.length}\n`;
  for (const [id, [, cell]] of listed.entries()) {
    if (cell < 0) {
      yield `${id} 0 0 z 0 ${amount(problem.upper[0])} 0 0 0\n`;
      continue;
    }
    const { value, cost, status, lower, upper, lowerLevel, upperLevel, slidingLevel } = problem;
    const amounts = [lower, upper, lowerLevel, upperLevel, slidingLevel].map((column) => amount(column[cell], cell));
    yield `${id} ${formatUnits(value[cell], decimalsAt(problem, cell))} ${cost[cell]} ${LETTERS[status[cell]]} ${amounts.join(' ')}\n`;
  }

  const { rowCount, starts, columns, values, rhs } =
    listed.length === problem.cellCount
      ? problem.equations
      : equationsOf({ ...layout, keys: Float64Array.from(listed, ([key]) => key) });
  yield `${rowCount}\n`;
  for (let row = 0; row < rowCount; row++) {
    // Between measures with different decimals, the coefficients hold powers of ten that amounts do not need.
    const cells = columns.subarray(starts[row], starts[row + 1]);
    const decimals = cells.reduce(
      (most, cell) => Math.max(most, decimalsAt(problem, cell)),
      cells.length > 0 ? 0 : problem.decimals,
    );
    let line = `${fromUnits(rhs[row], decimals)} ${cells.length} :`;
    for (const [i, cell] of cells.entries())
      line += ` ${cell} (${shiftPoint(values[starts[row] + i], decimalsAt(problem, cell) - decimals)})`;
    yield `${line}\n`;
  }
}
