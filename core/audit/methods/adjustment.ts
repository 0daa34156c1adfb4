// The audit of an adjusted table. It checks the digits, and proves nothing of how near a reader can come.

import { message } from '../../messages/message.ts';
import type { AdjustmentClaim, AdjustmentStandard } from '../../rules/claim.ts';
import { type MarkedTable, nameOf } from '../../rules/marked.ts';
import { adjustmentBounds, keptCells } from '../../rules/standard.ts';
import { isListedEmpty, type Problem, Status } from '../../table/problem.ts';
import { breachOfLimits, type ChangeFindings, faultOfUnits, faultsOfAdditivity } from '../changes.ts';
import { passed } from '../passing.ts';
import { refused, type Verdict } from '../verdict.ts';

export interface AdjustmentFindings extends ChangeFindings {
  /** The cells that left their bounds or their kept values, where the standard allows that. */
  readonly relaxed: number[];
}

/**
 * Whether a change takes a sensitive cell out of its forbidden interval: change ≥ upper level, or change ≤ −lower level.
 * The change must also be other than 0, and at least half of a sliding level that the two levels do not cover.
 * Neither is asked where a negative level has shifted the forbidden interval off the true value.
 */
function isFarEnough({ lowerLevel, upperLevel, slidingLevel }: Problem, cell: number, change: number): boolean {
  const [down, up] = [lowerLevel[cell], upperLevel[cell]];
  if (change < up && -change < down) return false;
  if (down < 0 || up < 0) return true;
  return change !== 0 && (down + up >= slidingLevel[cell] || 2 * Math.abs(change) >= slidingLevel[cell]);
}

export function checkAdjustment(
  table: MarkedTable,
  published: Float64Array,
  { fixTotals, relax }: AdjustmentStandard,
): AdjustmentFindings {
  const { problem } = table;
  const misfit = faultOfUnits(problem, published);
  const found: AdjustmentFindings = { faults: misfit ? [misfit] : [], tooNear: [], relaxed: [] };
  if (misfit) return found;
  const limits = { ...adjustmentBounds(problem), kept: keptCells(problem, fixTotals) };
  for (const [cell, shown] of published.entries()) {
    const breach = breachOfLimits(table, limits, cell, shown);
    if (breach && relax && !isListedEmpty(problem, cell)) found.relaxed.push(cell);
    else if (breach) found.faults.push(breach);
    if (problem.status[cell] !== Status.sensitive || isFarEnough(problem, cell, shown - problem.value[cell])) continue;
    found.tooNear.push(cell);
    found.faults.push(message('audit.too-near', { cell: nameOf(table, cell) }));
  }
  return { ...found, faults: [...found.faults, ...faultsOfAdditivity(table, published)] };
}

export function auditAdjustment(table: MarkedTable, claim: AdjustmentClaim, standard: AdjustmentStandard): Verdict {
  const changes = checkAdjustment(table, claim.published, standard);
  if (changes.faults.length > 0) return refused(changes.faults[0]);
  return { ...passed(table, claim, standard), changes };
}
