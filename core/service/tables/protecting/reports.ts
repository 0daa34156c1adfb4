import type { Reach } from '../../../audit/attacker.ts';
import type { ChangeFindings } from '../../../audit/changes.ts';
import type { Claim } from '../../../audit/release.ts';
import { largestOf } from '../../../data/arrays.ts';
import { fromUnits } from '../../../data/decimal.ts';
import { ruleText } from '../../../formats/argus/rule-text.ts';
import { type CellRange, GUARD_MEANING, type Report, SHORT_ROUNDING } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { guardFor } from '../../../job/methods/entry.ts';
import { counted } from '../../../messages/phrases.ts';
import { type MarkedTable, nameOf, unpublishedCells } from '../../../rules/marked.ts';
import { changesValues } from '../../../rules/standard.ts';
import { positionCount } from '../../../table/layout.ts';
import { Status, secondaryLoss } from '../../../table/problem.ts';
import { isEmptyCell, ownSensitiveCells, type Table } from '../../../table/table.ts';
import { notesOnFewRespondents } from '../building/respondent-notes.ts';

export function emptyCount(table: Table): number {
  const { layout } = table;
  return positionCount(layout) - layout.keys.filter((_, cell) => !isEmptyCell(table, cell)).length;
}

export type Shown = Omit<Claim, 'witnesses'>;

/** The loss is the cost of the secondary cells; or of each unit of a change, or of an interval's width. */
function lossOf(table: MarkedTable, { hidden, ranges, published }: Shown) {
  const { problem } = table;
  const { value, cost, status, decimals } = problem;
  if (!ranges && !published) return secondaryLoss(problem, hidden);
  const unpublished = unpublishedCells(table);
  const sizes = value.map((own, cell) => {
    if (unpublished[cell]) return 0;
    if (published) return Math.abs(published[cell] - own);
    const width =
      Math.min(problem.upper[cell], ranges?.upper[cell] ?? 0) - Math.max(problem.lower[cell], ranges?.lower[cell] ?? 0);
    return hidden[cell] && status[cell] !== Status.hidden && Number.isFinite(width) ? width : 0;
  });
  const loss = fromUnits(
    Number(sizes.reduce((sum, size, cell) => sum + size * cost[cell], 0).toPrecision(14)),
    decimals,
  );
  if (!published) return { ...secondaryLoss(problem, hidden), loss };
  return {
    secondary: sizes.filter((size, cell) => size > 0 && status[cell] !== Status.sensitive).length,
    loss,
    changed: sizes.filter(Boolean).length,
    largestChange: fromUnits(largestOf(sizes, 0), decimals),
  };
}

/** What the whole table is worth, in the terms of the loss. */
function worthOf({ problem: { cost, value, decimals }, layout }: Table, { ranges, published }: Shown): number {
  const sizeOf = (cell: number) => (ranges || published ? Math.abs(value[cell]) / 10 ** decimals : 1);
  return layout.keys.reduce((sum, _, cell) => sum + cost[cell] * sizeOf(cell), 0);
}

/** What the audit found of a changed table. `base` is in units. */
export function withChanges(
  report: Report,
  table: MarkedTable,
  { relaxed, steps, beyondAdjacent }: ChangeFindings,
  base?: number,
): Report {
  const wereHidden = table.problem.status.filter((status) => status === Status.hidden).length;
  const notes = [
    relaxed.length > 0 &&
      `Bounds or kept values gave way in ${counted(relaxed.length, 'cell')}; the report lists them.`,
    steps > 0 &&
      `Cells that lie up to ${counted(steps, 'step')} beyond the multiples next to their values: ${beyondAdjacent}.`,
    wereHidden > 0 && `The input marks ${counted(wereHidden, 'cell')} as hidden, but this method publishes every cell.`,
  ].filter((note) => note !== false);
  return {
    ...report,
    ...(base === undefined
      ? { relaxed: relaxed.map((cell) => nameOf(table, cell)) }
      : { base: amountOf(table, base), steps, beyondAdjacent }),
    notes: [...report.notes, ...notes],
  };
}

/** A rounding that leaves some cells short of their levels passes, but is not proved safe. */
export function withShortCells(report: Report, short: number): Report {
  if (short === 0 || !report.safe) return { ...report, underProtected: short };
  const note = `A reader can narrow ${counted(short, 'sensitive cell')} to within the protection levels. A larger base may prevent that; without a stated base (--base), Cellward looks for one.`;
  return {
    ...report,
    verdict: 'checked',
    guardMeaning: SHORT_ROUNDING,
    underProtected: short,
    notes: [...report.notes, note],
  };
}

/** What every report says of a table and of what is shown of it. `started` is a reading of `performance.now()`. */
export function reportOn(table: MarkedTable, job: Job, shown: Shown, safe: boolean, started: number): Report {
  const { name } = job.method;
  const guard = !changesValues(name) ? guardFor(table, job.method) : name === 'cta' ? 'adjustment' : 'rounding';
  const lost = lossOf(table, shown);
  return {
    safe,
    verdict: !safe ? 'not safe' : guard === 'adjustment' ? 'checked' : 'proved safe',
    guard,
    guardMeaning: GUARD_MEANING[guard],
    dimensions: table.layout.dimensions.map(({ name }) => name),
    response: table.response ?? null,
    rules: job.rules.map(ruleText),
    cells: positionCount(table.layout),
    empty: emptyCount(table),
    sensitive: ownSensitiveCells(table).length,
    ...lost,
    lossPercent: Number(((100 * lost.loss) / (worthOf(table, shown) || 1)).toPrecision(4)),
    lowerBound: null,
    gap: null,
    optimal: false,
    stopped: 'done',
    seconds: Math.round(performance.now() - started) / 1000,
    notes: [...table.notes, ...notesOnFewRespondents(table, shown.hidden)],
  };
}

/** Units as an amount, without the noise that a solver leaves in the last digits. */
export function amountOf({ problem }: Table, units: number): number {
  return fromUnits(Number(units.toFixed(4)), problem.decimals) + 0;
}

export function rangeOf(table: MarkedTable, cell: number, reach: Reach, isProtected: boolean): CellRange {
  const { value, lowerLevel, upperLevel } = table.problem;
  const moved = (distance: number) => amountOf(table, value[cell] + distance);
  return {
    cell: nameOf(table, cell),
    value: moved(0),
    requiredLower: moved(-lowerLevel[cell]),
    requiredUpper: moved(upperLevel[cell]),
    lower: moved(-reach.below),
    upper: moved(reach.above),
    exact: reach.exact,
    protected: isProtected,
  };
}

/** For an adjusted cell, both ends of the range are the published value. */
export function adjustedRange(
  table: MarkedTable,
  cell: number,
  published: Float64Array,
  isProtected: boolean,
): CellRange {
  const change = published[cell] - table.problem.value[cell];
  return rangeOf(table, cell, { above: change, below: -change, exact: true }, isProtected);
}
