// τ-Argus's output type 5, the intermediate file. It holds true values.
// Its columns' names and keywords are part of the format, which other programs read, so they are not in the catalogue.

import { formatUnits, fromUnits } from '../../../data/decimal.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { depthNeeded } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';
import { frequencyAt, type Patterned, shownContributions } from './confidential.ts';
import { quoter, rowsOf, type Style } from './rows.ts';

export interface IntermediateColumn {
  readonly name: string;
  /** Its keywords in the metadata. */
  readonly keywords: string[];
  text(cell: number): string;
}

const LETTERS = { [Status.sensitive]: 'U', [Status.fixed]: 'P' } as Record<number, string | undefined>;

/** How far a cell's feasibility interval reaches below and above its value, in units. */
type ReachOf = (cell: number) => { below: number; above: number };

function numeric(name: string, role: string, text: IntermediateColumn['text']): IntermediateColumn {
  return { name, keywords: [`<NUMERIC>${role && ` <${role}>`}`], text };
}

/** An amount with the table's decimals, or with more where it needs them, as a protection level may. */
function figureText(amount: number, decimals: number): string {
  const exact = Number(amount.toPrecision(12));
  return Number(exact.toFixed(decimals)) === exact || /e/.test(String(exact))
    ? exact.toFixed(/e-/.test(String(exact)) ? 15 : decimals)
    : String(exact);
}

/** The columns of the option AR+: each sensitive cell's feasibility interval, as amounts and as percentages of its value. */
function auditColumns({ problem }: MarkedTable, reachOf: ReachOf): IntermediateColumn[] {
  const percent = (distance: number, value: number) =>
    (value === 0 ? 0 : (100 * distance) / Math.abs(value)).toFixed(2);
  const amount = (units: number) => figureText(fromUnits(units, problem.decimals), problem.decimals);
  const figures: Record<string, (value: number, below: number, above: number) => string> = {
    AuditLower: (value, below) => amount(value - below),
    AuditUpper: (value, _, above) => amount(value + above),
    AuditWidth: (_, below, above) => amount(below + above),
    AuditDown: (value, below) => percent(below, value),
    AuditUp: (value, _, above) => percent(above, value),
    AuditRange: (value, below, above) => percent(below + above, value),
  };
  return Object.entries(figures).map(([title, text]) =>
    numeric(title, '', (cell) => {
      if (cell < 0 || problem.status[cell] !== Status.sensitive) return '0';
      const { below, above } = reachOf(cell);
      return text(problem.value[cell], below, above);
    }),
  );
}

/** The columns after the codes. `reachOf` is for the option AR+. */
export function intermediateColumns(
  { table, hidden }: Patterned,
  style: Style,
  reachOf: ReachOf,
): IntermediateColumn[] {
  const { problem, response, rules } = table;
  const { decimals, value } = problem;
  const contributions = shownContributions(table, style);
  const judgedDecimals = contributions?.shadowDecimals ?? decimals;
  const isFull = response !== undefined && !style.options.has('SO');
  const figure = (amount: number) => figureText(amount, decimals);
  const units =
    (array: ArrayLike<number>, places = decimals, width = 1, rank = 0) =>
    (cell: number) =>
      formatUnits(cell < 0 ? 0 : Math.round(array[cell * width + rank]), places);
  const level = (levels: Float64Array, ifEmpty: number) => (cell: number) =>
    figure(fromUnits(cell < 0 ? ifEmpty : problem.status[cell] === Status.sensitive ? levels[cell] : 1, decimals));
  const name = response ?? 'Frequency';
  const topCount =
    isFull && contributions
      ? Math.min(contributions.depth, Math.max(rules.length > 0 ? 0 : contributions.depth, ...rules.map(depthNeeded)))
      : 0;

  return [
    { name, keywords: response ? ['<NUMERIC>', `<DECIMALS> ${decimals}`] : ['<FREQUENCY>'], text: units(value) },
    ...(response
      ? [
          {
            name: 'FreqVar',
            keywords: [contributions && !contributions.lacksCounts ? '<FREQUENCY>' : '<NUMERIC>'],
            text: (cell: number) => String(cell < 0 ? 0 : frequencyAt(table, style, cell)),
          },
        ]
      : []),
    ...(isFull ? [numeric(`${name}_Shadow`, 'SHADOW', units(contributions?.total ?? value, judgedDecimals))] : []),
    numeric(`${name}_Cost`, 'COSTVAR', (cell) => figure(cell < 0 ? 0 : problem.cost[cell])),
    ...Array.from({ length: topCount }, (_, rank) => ({
      name: `Top${rank + 1}`,
      keywords: ['<MAXSCORE>'],
      text: units(contributions?.largest ?? [], judgedDecimals, contributions?.depth, rank),
    })),
    {
      name: 'StatusVar',
      keywords: ['<STATUS>'],
      text: (cell) => (cell < 0 ? 'E' : (LETTERS[problem.status[cell]] ?? (hidden[cell] ? 'M' : 'S'))),
    },
    numeric('LowerProtLevel', 'LOWERPL', level(problem.lowerLevel, 0)),
    numeric('UpperProtLevel', 'UPPERPL', level(problem.upperLevel, Number(style.options.has('V3')))),
    ...(style.options.has('AR') ? auditColumns(table, reachOf) : []),
  ];
}

export function* intermediateLines(
  { layout }: MarkedTable,
  columns: readonly IntermediateColumn[],
  style: Style,
): Generator<string> {
  const quote = quoter(style);
  const space = style.options.has('V3') ? ' ' : '';
  for (const { nodes, cell } of rowsOf(layout, !style.options.has('SE')))
    yield [
      ...nodes.map((node, d) => quote(style.codes[d][node])),
      ...columns.map(({ text }) => space + text(cell)),
    ].join(';');
}
