import type { Reach } from '../audit/attacker.ts';
import { fromUnits } from '../data/decimal.ts';
import { ruleText } from '../formats/argus/rule-text.ts';
import { type CellRange, GUARD_MEANING, type Report } from '../formats/report/report.ts';
import type { Job } from '../job/job.ts';
import { guardFor } from '../job/methods.ts';
import { type MarkedTable, nameOf } from '../rules/marked.ts';
import { positionCount } from '../table/layout.ts';
import { secondaryLoss } from '../table/problem.ts';
import { isEmptyCell, ownSensitiveCells, type Table } from '../table/table.ts';

export function emptyCount(table: Table): number {
  const { layout } = table;
  return positionCount(layout) - layout.keys.filter((_, cell) => !isEmptyCell(table, cell)).length;
}

/** What every report says of a table and a pattern. `started` is a reading of `performance.now()`. */
export function reportOn(table: MarkedTable, job: Job, hidden: Uint8Array, safe: boolean, started: number): Report {
  const guard = guardFor(table, job.method);
  return {
    safe,
    guard,
    guardMeaning: GUARD_MEANING[guard],
    dimensions: table.layout.dimensions.map(({ name }) => name),
    response: table.response ?? null,
    rules: job.rules.map(ruleText),
    cells: positionCount(table.layout),
    empty: emptyCount(table),
    sensitive: ownSensitiveCells(table).length,
    ...secondaryLoss(table.problem, hidden),
    lowerBound: null,
    gap: null,
    optimal: false,
    stopped: 'done',
    seconds: Math.round(performance.now() - started) / 1000,
    notes: [...table.notes],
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
