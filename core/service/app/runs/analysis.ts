// What is kept of a run for plotting, so that runs can be compared after the table has changed.

import type { Verdict } from '../../../audit/verdict.ts';
import { largestOf } from '../../../data/arrays.ts';
import type { Claim } from '../../../rules/claim.ts';
import type { MeasureOfTable } from '../../../rules/measures.ts';
import { nodeAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { ownSensitiveCells } from '../../../table/table.ts';
import { amountOf } from '../../tables/protecting/reports.ts';
import type { Measured } from '../views/measures.ts';
import { namedMeasures } from '../views/measures.ts';

const MOST_POINTS = 600;
/** The histogram's class limits, as fractions of a cell's value. */
const SIZE_LIMITS = [0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 1];

/** Of one measure, in its own amounts and costs. */
export interface MeasureAnalysis {
  readonly levels: { dimension: string; level: number; loss: number; cells: number }[];
  /** For a systematic sample of the sensitive cells: the width required, and a proved lower bound on that of the feasibility interval. */
  readonly ranges: { required: number; proved: number }[];
  /** A histogram of the changes, or of the intervals' widths, relative to the cells' values. */
  readonly sizes?: { upTo: string; cells: number }[];
}

/** That of the first measure. If there are several, it lists them all. */
export interface Analysis extends MeasureAnalysis {
  readonly measures?: (MeasureAnalysis & { readonly name: string })[];
}

type Passed = Extract<Verdict, { safe: true }>;

export function analyse(built: Measured, claim: Claim, verdict: Passed): Analysis {
  const measures = namedMeasures(built).map((measure) => ({
    name: measure.name,
    ...analyseMeasure(measure, claim, verdict),
  }));
  const { name: _, ...first } = measures[0];
  return measures.length > 1 ? { ...first, measures } : first;
}

function analyseMeasure({ table, firstCell }: MeasureOfTable, claim: Claim, verdict: Passed): MeasureAnalysis {
  const { problem, layout } = table;
  const hidden = claim.hidden.subarray(firstCell);
  const published = claim.published?.subarray(firstCell);
  const intervals = claim.ranges && {
    lower: claim.ranges.lower.subarray(firstCell),
    upper: claim.ranges.upper.subarray(firstCell),
  };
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
      proved: amountOf(table, verdict.provedAbove[firstCell + cell] + verdict.provedBelow[firstCell + cell]),
    }));
  if (!isBySize) return { levels, ranges };
  const sizes = [...SIZE_LIMITS.map((limit) => `< ${100 * limit}%`), 'more'].map((upTo) => ({ upTo, cells: 0 }));
  for (const cell of layout.keys.keys()) {
    if (sizeOf(cell) > 0)
      sizes[SIZE_LIMITS.filter((limit) => sizeOf(cell) >= limit * Math.abs(problem.value[cell])).length].cells++;
  }
  return { levels, ranges, sizes };
}
