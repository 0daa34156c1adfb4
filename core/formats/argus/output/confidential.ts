// τ-Argus's output files that hold true values: lists with statuses, SBS and intermediate.
import { formatUnits, fromUnits } from '../../../data/decimal.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { deciding, depthNeeded, type Finding, judgedBy, sumOfLargest } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';
import { contributionsTo } from '../../../table/table.ts';
import { EMPTY_MARK } from '../../published/grid.ts';
import { COUNT_NAME } from './public.ts';
import { quoter, rowsOf, type Style } from './rows.ts';

/** A table with a pattern, and the rules that each cell fails. */
export interface Patterned {
  readonly table: MarkedTable;
  readonly hidden: Uint8Array;
  /** After an adjustment or a rounding. */
  readonly published?: Float64Array | undefined;
  findingsAt(cell: number): Finding[];
}

const STATUS_OF_RULE = { p: 3, nk: 3, request: 4, frequency: 5, zero: 6 };

/** The finding that sets a sensitive cell's level; none if it was marked by hand. */
function causeAt({ findingsAt }: Patterned, cell: number): Finding | undefined {
  return deciding(findingsAt(cell)).sort((a, b) => b.level - a.level)[0];
}

function statusNumber(patterned: Patterned, cell: number): number {
  const { problem, declaredSafe } = patterned.table;
  if (cell < 0) return 14;
  if (problem.status[cell] === Status.sensitive) {
    const cause = causeAt(patterned, cell);
    return cause ? STATUS_OF_RULE[cause.rule.rule] : 9;
  }
  if (problem.status[cell] === Status.fixed) return 10;
  return (patterned.hidden[cell] ? 11 : 1) + Number(declaredSafe.has(cell));
}

/** Types 2 and 3 with the option AS+. A changed value comes before the true one. */
export function* statusLines(patterned: Patterned, style: Style): Generator<string> {
  const { layout, problem, response } = patterned.table;
  const quote = quoter(style);
  const columns = patterned.published ? [patterned.published, problem.value] : [problem.value];
  const names = [response ?? COUNT_NAME, 'Original'].slice(0, columns.length);
  if (style.options.has('FL'))
    yield [...layout.dimensions.map(({ name }) => name), ...names, 'Status'].map(quote).join();
  for (const { nodes, cell } of rowsOf(layout, !style.options.has('SE'))) {
    const values = columns.map((units) => (cell < 0 ? EMPTY_MARK : formatUnits(units[cell], problem.decimals)));
    yield [...nodes.map((node, d) => quote(style.codes[d][node])), ...values, statusNumber(patterned, cell)].join();
  }
}

/** Of records, unless the option HI+ asks for holdings. */
function shownContributions({ contributions }: MarkedTable, { options }: Style) {
  return (!options.has('HI') && contributions?.perRecord) || contributions;
}

function frequencyAt(table: MarkedTable, style: Style, cell: number): number {
  const contributions = shownContributions(table, style);
  return contributions && !contributions.lacksCounts ? contributions.count[cell] : 1;
}

function sbsVerdict(patterned: Patterned, cell: number): string[] {
  const { problem, contributions } = patterned.table;
  if (problem.status[cell] !== Status.sensitive) return [patterned.hidden[cell] ? 'D' : 'V'];
  const rule = causeAt(patterned, cell)?.rule;
  if (rule?.rule === 'frequency') return ['A'];
  const whole = contributions && contributionsTo(problem, contributions, cell);
  const made = whole && rule ? judgedBy(rule, whole) : whole;
  const share = (size = 0) => (made?.totalSize ? (100 * size) / made.totalSize : 0).toFixed(1);
  if (rule?.rule === 'p') return ['F', share(made?.largest[0]), share(made?.largest[1])];
  const count = rule?.rule === 'nk' ? rule.n : 1;
  return [count > 1 ? 'C' : 'B', share(made && sumOfLargest(made, count))];
}

/** Type 4. */
export function* sbsLines(patterned: Patterned, style: Style): Generator<string> {
  const { table } = patterned;
  const quote = quoter(style);
  for (const { nodes, cell } of rowsOf(table.layout, false)) {
    const codes = nodes.flatMap((node, d) => [
      quote(style.codes[d][node]),
      ...(style.options.has('HL') ? [table.layout.dimensions[d].hierarchy.depth[node]] : []),
    ]);
    yield [
      ...codes,
      formatUnits(table.problem.value[cell], table.problem.decimals),
      frequencyAt(table, style, cell),
      ...sbsVerdict(patterned, cell),
    ].join();
  }
}

export interface IntermediateColumn {
  readonly name: string;
  /** Its keywords in the metadata. */
  readonly keywords: string[];
  text(cell: number): string;
}

const LETTERS = { [Status.sensitive]: 'U', [Status.fixed]: 'P' } as Record<number, string | undefined>;

/** The columns of type 5 after its codes. `reachOf` is for the option AR+. */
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
      ? [
          numeric(
            'AuditLower',
            '',
            audited((own, below) => figure(fromUnits(own - below, decimals))),
          ),
          numeric(
            'AuditUpper',
            '',
            audited((own, _, above) => figure(fromUnits(own + above, decimals))),
          ),
          numeric(
            'AuditWidth',
            '',
            audited((_, below, above) => figure(fromUnits(below + above, decimals))),
          ),
          numeric(
            'AuditDown',
            '',
            audited((own, below) => percent(below, own)),
          ),
          numeric(
            'AuditUp',
            '',
            audited((own, _, above) => percent(above, own)),
          ),
          numeric(
            'AuditRange',
            '',
            audited((own, below, above) => percent(below + above, own)),
          ),
        ]
      : []),
  ];
}

/** Type 5. */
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
