// The bounds and ranges of adjusted and rounded tables, which the algorithms and the audit must agree on.

import { shiftPoint } from '../data/decimal.ts';
import { coefficientsOf, membersOf } from '../table/equations.ts';
import type { Ranges } from '../table/problem.ts';
import { type Problem, Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import type { MarkedTable } from './marked.ts';
import { unpublishedCells } from './marked.ts';

/** 1 for the cells that must keep their values. A total that is sensitive itself never does. */
export function keptCells({ status, equations }: Problem, fixTotals: boolean): Uint8Array {
  const kept = status.map((cellStatus) => Number(cellStatus === Status.fixed));
  for (let row = 0; fixTotals && row < equations.rowCount; row++) {
    const signs = coefficientsOf(equations, row);
    // A total is the one cell of an equation whose sign differs from all the others.
    const negatives = signs.filter((sign) => sign < 0).length;
    if (signs.length < 2 || (negatives !== 1 && negatives !== signs.length - 1)) continue;
    // A cell does not count as a total merely because an unpublished crossing divides it into parts.
    if (membersOf(equations, row).some((cell) => status[cell] === Status.unlisted)) continue;
    const total = equations.columns[equations.starts[row] + signs.findIndex((sign) => sign < 0 === (negatives === 1))];
    if (status[total] === Status.safe) kept[total] = 1;
  }
  return kept;
}

/** The bounds within which an adjusted table must stay. An unlisted cell may fall to 0 even if its lower bound is higher. */
export function adjustmentBounds({ lower, upper, status }: Problem): Pick<Problem, 'lower' | 'upper'> {
  return { lower: lower.map((bound, cell) => (status[cell] === Status.unlisted ? Math.min(0, bound) : bound)), upper };
}

/**
 * The bounds within which a rounded table must stay. The a priori bounds that Cellward set are widened to multiples of
 * the base, and a count may fall to 0. The bounds in a JJ problem hold as they are.
 */
export function roundingBounds({ problem, contributions }: Table, base: number): Pick<Problem, 'lower' | 'upper'> {
  if (!contributions) return problem;
  return {
    lower: problem.lower.map((bound) => (problem.isCounts ? 0 : base * Math.floor(bound / base))),
    upper: problem.upper.map((bound) => base * Math.ceil(bound / base)),
  };
}

/** The smallest rounding base, in units: the largest protection level or, for counts, the frequency rule's threshold if that is more. */
export function leastBase({ problem, rules, others }: MarkedTable): number {
  const all = [...rules, ...others.flatMap(({ table }) => table.rules)];
  const thresholds = all.map((rule) => (problem.isCounts && rule.rule === 'frequency' ? rule.minimum : 0));
  let least = Math.max(1, shiftPoint(Math.max(0, ...thresholds), problem.decimals));
  for (const [cell, status] of problem.status.entries())
    if (status === Status.sensitive) least = Math.max(least, problem.lowerLevel[cell], problem.upperLevel[cell]);
  return Math.ceil(least);
}

/**
 * How many multiples of the base a rounded value lies beyond the two that are adjacent to the true value. If the true value
 * is itself a multiple, any change counts, as in zero-restricted rounding.
 */
export function stepsOf(value: number, rounded: number, base: number): number {
  return Math.max(0, rounded / base - Math.ceil(value / base), Math.floor(value / base) - rounded / base);
}

/**
 * What a reader learns of each true value from its rounded one: |true − rounded| < (steps + 1)·base. To be safe, the reader
 * is taken to know how many steps each cell took. `published` may leave out the cells that have no position.
 */
export function roundingRanges(table: MarkedTable, published: Float64Array, base: number): Ranges {
  const unpublished = unpublishedCells(table);
  const end = (sign: number) =>
    table.problem.value.map((value, cell) =>
      cell < published.length && !unpublished[cell]
        ? published[cell] + sign * ((stepsOf(value, published[cell], base) + 1) * base - 1)
        : sign * Infinity,
    );
  return { lower: end(-1), upper: end(1) };
}
