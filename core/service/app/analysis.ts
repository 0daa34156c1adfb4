// What is kept of a run for plotting, so that runs can be compared after the table has changed.
import type { Verdict } from '../../audit/release.ts';
import { nodeAt } from '../../table/layout.ts';
import { Status } from '../../table/problem.ts';
import { ownSensitiveCells, type Table } from '../../table/table.ts';
import { amountOf } from '../reports.ts';

const MOST_POINTS = 600;

export interface Analysis {
  readonly levels: { dimension: string; level: number; loss: number; cells: number }[];
  /** Widths of ranges, for evenly spread sensitive cells. The attacker's true range is at least the proved one. */
  readonly ranges: { required: number; proved: number }[];
}

export function analyse(
  table: Table,
  hidden: Uint8Array,
  { provedAbove, provedBelow }: Extract<Verdict, { safe: true }>,
): Analysis {
  const { problem, layout } = table;
  const levels = layout.dimensions.flatMap(({ name, hierarchy: { depth } }, d) => {
    const sums = Array.from({ length: 1 + depth.reduce((a, b) => Math.max(a, b)) }, (_, level) => ({
      dimension: name,
      level,
      loss: 0,
      cells: 0,
    }));
    for (const [cell, key] of layout.keys.entries()) {
      if (!hidden[cell] || problem.status[cell] === Status.sensitive) continue;
      const sum = sums[depth[nodeAt(layout, key, d)]];
      sum.loss += problem.cost[cell];
      sum.cells++;
    }
    return sums;
  });
  const sensitive = ownSensitiveCells(table);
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
  return { levels, ranges };
}
