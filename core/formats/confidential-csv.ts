import { formatUnits, fromUnits } from '../data/decimal.ts';
import type { MarkedTable } from '../rules/marked.ts';
import { MEASURE_COLUMN } from '../rules/marked.ts';
import { measuresIn } from '../rules/measures.ts';
import { codesAt, positions } from '../table/layout.ts';
import { Status } from '../table/problem.ts';
import { isEmptyCell } from '../table/table.ts';
import { csvField } from './csv-field.ts';
import { codeHeaders } from './published/csv.ts';

const COLUMNS = ['value', 'contributors', 'status', 'lower_level', 'upper_level', 'largest', 'second', 'cost', 'rules'];

/** The rules that a cell of one measure's table fails. */
type RulesFailed = (cell: number, table: MarkedTable) => string[];

/** Every cell with its true value and status, one measure after another. */
export function* confidentialLines(joint: MarkedTable, rulesFailed: RulesFailed): Generator<string> {
  const columns = joint.measure === undefined ? COLUMNS : [MEASURE_COLUMN, ...COLUMNS];
  yield `${[...codeHeaders(joint.layout, columns).map(csvField), ...columns].join()}\n`;
  for (const { table } of measuresIn(joint)) yield* linesOfMeasure(table, rulesFailed);
}

function* linesOfMeasure(table: MarkedTable, rulesFailed: RulesFailed): Generator<string> {
  const { problem, layout, contributions, response, measure } = table;
  const exact = (units: number) => formatUnits(units, problem.decimals);
  for (const [key, cell] of positions(layout)) {
    const codes = codesAt(layout, key)
      .concat(measure ?? [])
      .map(csvField)
      .join();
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
      rulesFailed(cell, table).join('|').replaceAll(',', ' '),
    ];
    yield `${codes},${fields.join()}\n`;
  }
}
