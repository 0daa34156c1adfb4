// τ-Argus's output type 5, the intermediate file. It holds true values.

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

/** The columns after the codes. `reachOf` is for the option AR+. */
export function intermediateColumns(
  { table, hidden }: Patterned,
  style: Style,
  reachOf: (cell: number) => { below: number; above: number },
): IntermediateColumn[] {
  const { problem, response, rules } = table;
  const { decimals, value } = problem;
  const contributions = shownContributions(table, style);
  const judgedDecimals = contributions?.shadowDecimals ?? decimals;
  const isFull = response !== undefined && !style.options.has('SO');
  // A level may need more decimals than the table has.
  const figure = (amount: number, least = decimals) => {
    const exact = Number(amount.toPrecision(12));
    return Number(exact.toFixed(least)) === exact || /e/.test(String(exact))
      ? exact.toFixed(/e-/.test(String(exact)) ? 15 : least)
      : String(exact);
  };
  const units =
    (array: ArrayLike<number>, own = decimals, width = 1, rank = 0) =>
    (cell: number) =>
      formatUnits(cell < 0 ? 0 : Math.round(array[cell * width + rank]), own);
  const level = (levels: Float64Array, ifEmpty: number) => (cell: number) =>
    figure(fromUnits(cell < 0 ? ifEmpty : problem.status[cell] === Status.sensitive ? levels[cell] : 1, decimals));
  const numeric = (name: string, role: string, text: IntermediateColumn['text']) => ({
    name,
    keywords: [`<NUMERIC>${role && ` <${role}>`}`],
    text,
  });
  const name = response ?? 'Frequency';
  const topCount =
    isFull && contributions
      ? Math.min(contributions.depth, Math.max(rules.length > 0 ? 0 : contributions.depth, ...rules.map(depthNeeded)))
      : 0;
  const audited = (text: (own: number, below: number, above: number) => string) => (cell: number) => {
    if (cell < 0 || problem.status[cell] !== Status.sensitive) return '0';
    const { below, above } = reachOf(cell);
    return text(value[cell], below, above);
  };
  const percent = (distance: number, own: number) => (own === 0 ? 0 : (100 * distance) / Math.abs(own)).toFixed(2);
  const amount = (distance: number) => figure(fromUnits(distance, decimals));
  const auditFigures: Record<string, Parameters<typeof audited>[0]> = {
    AuditLower: (own, below) => amount(own - below),
    AuditUpper: (own, _, above) => amount(own + above),
    AuditWidth: (_, below, above) => amount(below + above),
    AuditDown: (own, below) => percent(below, own),
    AuditUp: (own, _, above) => percent(above, own),
    AuditRange: (own, below, above) => percent(below + above, own),
  };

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
    ...(style.options.has('AR')
      ? Object.entries(auditFigures).map(([title, text]) => numeric(title, '', audited(text)))
      : []),
  ];
}

export function* intermediateLines(
  { layout }: MarkedTable,
  columns: readonly IntermediateColumn[],
  style: Style,
): Generator<string> {
  const quote = quoter(style);
  const gap = style.options.has('V3') ? ' ' : '';
  for (const { nodes, cell } of rowsOf(layout, !style.options.has('SE')))
    yield [...nodes.map((node, d) => quote(style.codes[d][node])), ...columns.map(({ text }) => gap + text(cell))].join(
      ';',
    );
}
