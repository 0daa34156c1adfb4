// What is kept of a run for plotting, so that runs can be compared after the table has changed.

import type { Verdict } from '../../../audit/verdict.ts';
import { largestOf } from '../../../data/arrays.ts';
import type { Claim } from '../../../rules/claim.ts';
import { nodeAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { ownSensitiveCells, type Table } from '../../../table/table.ts';
import { amountOf } from '../../tables/protecting/reports.ts';

const MOST_POINTS = 600;
const SHARES = [0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 1];

export interface Analysis {
  readonly levels: { dimension: string; level: number; loss: number; cells: number }[];
  /** Widths of ranges, for evenly spread sensitive cells. The attacker's true range is at least the proved one. */
  readonly ranges: { required: number; proved: number }[];
  /** How many cells were changed, or given an interval, by less than each of `SHARES` of their values; and then by more. */
  readonly sizes?: { upTo: string; cells: number }[];
}

export function analyse(
  table: Table,
  { hidden, published, ranges: intervals }: Claim,
  { provedAbove, provedBelow }: Extract<Verdict, { safe: true }>,
): Analysis {
  const { problem, layout } = table;
  const width = (cell: number) => (intervals ? intervals.upper[cell] - intervals.lower[cell] : 0);
  const sizeOf = (cell: number) =>
    published ? Math.abs(published[cell] - problem.value[cell]) : Number.isFinite(width(cell)) ? width(cell) : 0;
  const isBySize = published !== undefined || intervals !== undefined;
  const levels = layout.dimensions.flatMap(({ name, hierarchy: { depth } }, d) => {
    const sums = Array.from({ length: 1 + largestOf(depth) }, (_, level) => ({
      dimension: name,
      level,
      loss: 0,
      cells: 0,
    }));
    for (const [cell, key] of layout.keys.entries()) {
      if (isBySize ? sizeOf(cell) === 0 : !hidden[cell] || problem.status[cell] === Status.sensitive) continue;
      const sum = sums[depth[nodeAt(layout, key, d)]];
      sum.loss += problem.cost[cell] * (isBySize ? amountOf(table, sizeOf(cell)) : 1);
      sum.cells++;
    }
    return sums;
  });
  const sensitive = published ? [] : ownSensitiveCells(table);
  const step = Math.ceil(sensitive.length / MOST_POINTS);
  const ranges = sensitive
    .filter((_, i) => i % step === 0)
    .map((cell) => ({
      required: amountOf(
        table,
        Math.max(1, problem.lowerLevel[cell] + problem.upperLevel[cell], problem.slidingLevel[cell]),
      ),
      proved: amountOf(table, provedAbove[cell] + provedBelow[cell]),
    }));
  if (!isBySize) return { levels, ranges };
  const sizes = [...SHARES.map((share) => `< ${100 * share}%`), 'more'].map((upTo) => ({ upTo, cells: 0 }));
  for (const cell of layout.keys.keys()) {
    if (sizeOf(cell) > 0)
      sizes[SHARES.filter((share) => sizeOf(cell) >= share * Math.abs(problem.value[cell])).length].cells++;
  }
  return { levels, ranges, sizes };
}
