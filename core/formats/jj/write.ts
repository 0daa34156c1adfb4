import { formatUnits, fromUnits } from '../../data/decimal.ts';
import { positions } from '../../table/layout.ts';
import type { Table } from '../../table/table.ts';
import { equationsOf } from '../../table/totals.ts';

/** The letter for each `Status`, in order. The format has none for an unlisted cell, which is written as hidden. */
const LETTERS = 'sumzm';

/**
 * A table as a JJ problem, with its true values. The cells are the rows of the confidential CSV, in the same order,
 * followed by any cells that only link tables.
 */
export function* jjLines({ problem, layout }: Table): Generator<string> {
  const amount = (units: number) => fromUnits(units, problem.decimals);
  const isAlone = problem.cellCount === layout.keys.length;
  const listed = isAlone ? [...positions(layout)] : Array.from(problem.status, (_, cell) => [-1, cell]);
  yield `0\n${listed.length}\n`;
  for (const [id, [, cell]] of listed.entries()) {
    if (cell < 0) {
      yield `${id} 0 0 z 0 ${amount(problem.upper[0])} 0 0 0\n`;
      continue;
    }
    const { value, cost, status, lower, upper, lowerLevel, upperLevel, slidingLevel } = problem;
    const amounts = [lower, upper, lowerLevel, upperLevel, slidingLevel].map((column) => amount(column[cell]));
    yield `${id} ${formatUnits(value[cell], problem.decimals)} ${cost[cell]} ${LETTERS[status[cell]]} ${amounts.join(' ')}\n`;
  }

  const { rowCount, starts, columns, values, rhs } =
    listed.length === problem.cellCount
      ? problem.equations
      : equationsOf({ ...layout, keys: Float64Array.from(listed, ([key]) => key) });
  yield `${rowCount}\n`;
  for (let row = 0; row < rowCount; row++) {
    let line = `${amount(rhs[row])} ${starts[row + 1] - starts[row]} :`;
    for (let k = starts[row]; k < starts[row + 1]; k++) line += ` ${columns[k]} (${values[k]})`;
    yield `${line}\n`;
  }
}
