import type { Reach } from '../../../audit/attacker.ts';
import type { ChangeFindings } from '../../../audit/changes.ts';
import { largestOf } from '../../../data/arrays.ts';
import { fromUnits } from '../../../data/decimal.ts';
import { ruleText } from '../../../formats/argus/rule-text.ts';
import type { CellRange, Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { message, say } from '../../../messages/message.ts';
import { noted, withNotes } from '../../../messages/noted.ts';
import { guardOf, methodNamed } from '../../../methods/tables/index.ts';
import type { ClaimParts, Standard } from '../../../rules/claim.ts';
import { type MarkedTable, nameOf, unpublishedCells } from '../../../rules/marked.ts';
import { positionCount } from '../../../table/layout.ts';
import { Status, secondaryLoss } from '../../../table/problem.ts';
import { isEmptyCell, ownSensitiveCells, type Table } from '../../../table/table.ts';
import { fewRespondentsNote } from '../building/respondent-notes.ts';

export function emptyCount(table: Table): number {
  const { layout } = table;
  return positionCount(layout) - layout.keys.filter((_, cell) => !isEmptyCell(table, cell)).length;
}

export type Shown = Omit<ClaimParts, 'witnesses'>;

/**
 * The information loss. For suppression it is Σ cost over the secondary cells, for changed values Σ cost·|change|,
 * and for intervals Σ cost·width.
 */
function lossOf(table: MarkedTable, { hidden, ranges, published }: Shown) {
  const { problem } = table;
  const { value, cost, status, decimals } = problem;
  if (!ranges && !published) return secondaryLoss(problem, hidden);
  const unpublished = unpublishedCells(table);
  const sizes = value.map((units, cell) => {
    if (unpublished[cell]) return 0;
    if (published) return Math.abs(published[cell] - units);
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

/** What the loss is a percentage of: Σ cost over all cells for suppression, and otherwise Σ cost·|value|. */
function worthOf({ problem: { cost, value, decimals }, layout }: Table, { ranges, published }: Shown): number {
  const sizeOf = (cell: number) => (ranges || published ? Math.abs(value[cell]) / 10 ** decimals : 1);
  return layout.keys.reduce((sum, _, cell) => sum + cost[cell] * sizeOf(cell), 0);
}

/** Adds what the audit found of a table with changed values. */
export function withChanges(report: Report, table: MarkedTable, findings: ChangeFindings, standard: Standard): Report {
  const { facts, notes = [] } = methodNamed(standard.method).changedValues?.describe(table, findings, standard) ?? {};
  const wereHidden = table.problem.status.filter((status) => status === Status.hidden).length;
  return withNotes(
    { ...report, ...facts },
    ...notes,
    wereHidden > 0 && message('report.hidden-in-input', { cells: wereHidden }),
  );
}

/** Where changed values leave ranges, adds how many cells fall short of their levels, and what that does to the verdict. */
export function withShortCells(report: Report, shortCells: number, methodName: string): Report {
  const method = methodNamed(methodName);
  if (!method.changedValues?.readerRanges) return report;
  if (!report.safe) return { ...report, underProtected: shortCells };
  const { verdict, meaning, note } = method.verdict(report.guard, shortCells);
  return withNotes(
    {
      ...report,
      verdict,
      guardMeaning: say(meaning),
      underProtected: shortCells,
    },
    note,
  );
}

/** What every report says of a table and of what is shown of it. `started` is a reading of `performance.now()`. */
export function reportOn(table: MarkedTable, job: Job, shown: Shown, safe: boolean, started: number): Report {
  const guard = guardOf(table, job.method);
  const { verdict, meaning } = methodNamed(job.method.name).verdict(guard, 0);
  const lost = lossOf(table, shown);
  return {
    safe,
    verdict: safe ? verdict : 'not safe',
    guard,
    guardMeaning: say(meaning),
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
    ...noted([...table.messages, fewRespondentsNote(table, shown.hidden)]),
  };
}

/** Units as an amount, without the noise that a solver leaves in the last digits. */
export function amountOf({ problem }: Table, units: number): number {
  return fromUnits(Number(units.toFixed(4)), problem.decimals) + 0;
}

/** A sensitive cell's row in an audit's report: its protection interval, and its feasibility interval. */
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
