// What is kept of a run for plotting, so that runs can be compared after the table has changed.

import type { Verdict } from '../../../audit/verdict.ts';
import { largestOf } from '../../../data/arrays.ts';
import type { Claim } from '../../../rules/claim.ts';
import { nodeAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { ownSensitiveCells, type Table } from '../../../table/table.ts';
import { amountOf } from '../../tables/protecting/reports.ts';

const MOST_POINTS = 600;
/** The histogram's class limits, as fractions of a cell's value. */
const SIZE_LIMITS = [0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 1];

export interface Analysis {
  readonly levels: { dimension: string; level: number; loss: number; cells: number }[];
  /** For a systematic sample of the sensitive cells: the width required, and a proved lower bound on that of the feasibility interval. */
  readonly ranges: { required: number; proved: number }[];
  /** A histogram of the changes, or of the intervals' widths, relative to the cells' values. */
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
  const sizes = [...SIZE_LIMITS.map((limit) => `< ${100 * limit}%`), 'more'].map((upTo) => ({ upTo, cells: 0 }));
  for (const cell of layout.keys.keys()) {
    if (sizeOf(cell) > 0)
      sizes[SIZE_LIMITS.filter((limit) => sizeOf(cell) >= limit * Math.abs(problem.value[cell])).length].cells++;
  }
  return { levels, ranges, sizes };
}
