// The audit of a rounded table. Each rounded value tells a reader an interval in which the true value lies,
// so the protection levels are checked by witnesses within those intervals.

import { message } from '../../messages/message.ts';
import type { RoundingClaim, RoundingStandard } from '../../rules/claim.ts';
import { type MarkedTable, nameOf, unpublishedCells } from '../../rules/marked.ts';
import { keptCells, leastBase, roundingBounds, roundingRanges, stepsOf } from '../../rules/standard.ts';
import { cellsWithStatus, narrowed, Status } from '../../table/problem.ts';
import { breachOfLimits, type ChangeFindings, faultOfUnits, faultsOfAdditivity } from '../changes.ts';
import { passed } from '../passing.ts';
import { refused, type Verdict } from '../verdict.ts';
import { WitnessCheck } from '../witness-check.ts';

export interface RoundingFindings extends ChangeFindings {
  /** The most steps that a cell took beyond its two nearest multiples, and how many cells took any. */
  readonly steps: number;
  readonly beyondAdjacent: number;
}

export function checkRounding(
  table: MarkedTable,
  published: Float64Array,
  { base, maxSteps }: RoundingStandard,
): RoundingFindings {
  const { problem } = table;
  const misfit = faultOfUnits(problem, published);
  if (misfit) return { faults: [misfit], tooNear: [], steps: 0, beyondAdjacent: 0 };
  const faults = Number.isInteger(base) && base >= leastBase(table) ? [] : [message('audit.base-too-small')];
  const limits = { ...roundingBounds(table, base), kept: keptCells(problem, false) };
  const unpublished = unpublishedCells(table);
  let [mostSteps, beyondAdjacent] = [0, 0];
  for (const [cell, shown] of published.entries()) {
    const breach = breachOfLimits(table, limits, cell, shown);
    if (breach) faults.push(breach);
    if (shown % base !== 0) faults.push(message('audit.no-multiple', { cell: nameOf(table, cell) }));
    else if (!unpublished[cell]) {
      const steps = stepsOf(problem.value[cell], shown, base);
      if (steps > maxSteps) faults.push(message('audit.too-many-steps', { cell: nameOf(table, cell) }));
      mostSteps = Math.max(mostSteps, steps);
      beyondAdjacent += Number(steps > 0);
    }
  }
  return {
    faults: [...faults, ...faultsOfAdditivity(table, published)],
    tooNear: [],
    steps: mostSteps,
    beyondAdjacent,
  };
}

/** A rounding whose digits are right passes, even if some cells fall short of their levels. The verdict lists those. */
export function auditRounding(table: MarkedTable, claim: RoundingClaim, standard: RoundingStandard): Verdict {
  const changes = checkRounding(table, claim.published, standard);
  if (changes.faults.length > 0) return refused(changes.faults[0]);
  const problem = narrowed(table.problem, roundingRanges(table, claim.published, standard.base));
  const check = new WitnessCheck(problem, new Uint8Array(problem.cellCount).fill(1));
  for (const [i, witness] of claim.witnesses.entries()) {
    const sound = check.admit(witness);
    if (typeof sound === 'string') return refused(message('audit.unsound-witness', { number: i + 1, flaw: sound }));
  }
  return {
    ...passed(table, claim, standard),
    changes,
    provedAbove: check.provedAbove,
    provedBelow: check.provedBelow,
    short: cellsWithStatus(problem, Status.sensitive).filter((cell) => !check.protects(cell)),
  };
}
