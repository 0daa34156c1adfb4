import { formatUnits, fromUnits } from '../data/decimal.ts';
import { codesAt, positions } from '../table/layout.ts';
import { Status } from '../table/problem.ts';
import { isEmptyCell, type Table } from '../table/table.ts';
import { csvField } from './csv-field.ts';
import { codeHeaders } from './published/csv.ts';

const COLUMNS = ['value', 'contributors', 'status', 'lower_level', 'upper_level', 'largest', 'second', 'cost', 'rules'];

/** Every cell with its true value and status. `rulesFailed` names the rules that a cell fails. */
export function* confidentialLines(table: Table, rulesFailed: (cell: number) => string[]): Generator<string> {
  const { problem, layout, contributions, response } = table;
  const exact = (units: number) => formatUnits(units, problem.decimals);
  yield `${[...codeHeaders(layout, COLUMNS).map(csvField), ...COLUMNS].join()}\n`;
  for (const [key, cell] of positions(layout)) {
    const codes = codesAt(layout, key).map(csvField).join();
    if (cell < 0) {
      yield `${codes},${exact(0)},0,empty,0,0,,,,\n`;
      continue;
    }
    const isSensitive = problem.status[cell] === Status.sensitive;
    const fields = [
      exact(problem.value[cell]),
      contributions?.lacksCounts ? '' : contributions?.count[cell],
      isSensitive ? 'sensitive' : isEmptyCell(table, cell) ? 'empty' : 'safe',
      ...[problem.lowerLevel, problem.upperLevel].map((levels) =>
        isSensitive ? fromUnits(levels[cell], problem.decimals) : 0,
      ),
      ...[0, 1].map((rank) =>
        contributions && response && rank < contributions.depth
          ? formatUnits(
              contributions.largest[cell * contributions.depth + rank],
              contributions.shadowDecimals ?? problem.decimals,
            )
          : '',
      ),
      problem.cost[cell],
      // The field holds no commas, so that a program can split the line without handling quotes.
      rulesFailed(cell).join('|').replaceAll(',', ' '),
    ];
    yield `${codes},${fields.join()}\n`;
  }
}
