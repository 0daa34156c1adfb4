// The audit of suppression and of intervals: it checks every witness, every sensitive cell and every union.

import { type Message, message } from '../../messages/message.ts';
import type { ClaimParts, HidingStandard, IntervalClaim, SuppressionClaim } from '../../rules/claim.ts';
import { exposuresOf, missingForGuard } from '../../rules/exposures.ts';
import { type MarkedTable, nameOf, type OtherTable } from '../../rules/marked.ts';
import { measuresIn, withCountsBounded } from '../../rules/measures.ts';
import { cellsWithStatus, holdsCount, narrowed, type Problem, type Ranges, Status } from '../../table/problem.ts';
import { ExposureCheck } from '../exposure-check.ts';
import { InsiderCheck } from '../insider-check.ts';
import { passed } from '../passing.ts';
import { refused, type Verdict } from '../verdict.ts';
import { WitnessCheck } from '../witness-check.ts';

/** Tables that are suppressed together may each have a different guard. */
export function auditSuppression(table: MarkedTable, claim: SuppressionClaim, standard: HidingStandard): Verdict {
  return auditHiddenCells(withCountsBounded(table, claim.hidden), claim, standard, ({ guard }) => ({
    ...standard,
    guard,
  }));
}

/** Interval protection is audited as suppression is, with each published interval as that cell's bounds. */
export function auditIntervals(table: MarkedTable, claim: IntervalClaim, standard: HidingStandard): Verdict {
  if (!holdsValues(table.problem, claim.ranges)) return refused(message('audit.interval-misses-value'));
  return auditHiddenCells(withCountsBounded(table, claim.hidden), claim, standard);
}

function holdsValues({ value }: Problem, { lower, upper }: Ranges): boolean {
  const isEnd = (end: number) => Number.isSafeInteger(end) || Math.abs(end) === Infinity;
  return value.every(
    (units, cell) => lower[cell] <= units && units <= upper[cell] && isEnd(lower[cell]) && isEnd(upper[cell]),
  );
}

function auditHiddenCells(
  table: MarkedTable,
  claim: SuppressionClaim | IntervalClaim,
  standard: HidingStandard,
  standardOfLinked?: (other: OtherTable) => HidingStandard,
): Verdict {
  const { guard } = standard;
  const lack = missingForGuard(table, guard);
  if (lack) return refused(message('audit.guard-lacks-data', { guard, lack }));
  const problem = narrowed(table.problem, claim.ranges);
  const check = new WitnessCheck(problem, claim.hidden);
  const exposures = exposuresOf(table, guard);
  const exposure = new ExposureCheck(exposures);
  using insiders = new InsiderCheck(table.problem, exposures);
  for (const [i, witness] of claim.witnesses.entries()) {
    const sound = check.admit(witness);
    if (typeof sound === 'string') return refused(message('audit.unsound-witness', { number: i + 1, flaw: sound }));
    exposure.admit(sound);
    insiders.admit(sound);
  }

  const fault = faultOfCells(table, claim.hidden, check, exposure);
  if (fault) return refused(fault);
  const union = exposures.unions.find((union) => !exposure.changesSum(union) || !exposure.coversParts(union));
  if (union) return refused(message('audit.exposed-union', { total: nameOf(table, union.total) }));
  const threatened = cellsWithStatus(problem, Status.sensitive).filter((cell) => insiders.threatsTo(cell).length > 0);
  for (const cell of threatened) {
    if (!insiders.threatsTo(cell).every((threat) => insiders.isUnavoidable(cell, threat)))
      return refused(message('audit.narrowed-by-insider', { cell: nameOf(table, cell) }));
  }

  return {
    ...passed(table, claim, standard, standardOfLinked),
    provedAbove: check.provedAbove,
    provedBelow: check.provedBelow,
    narrowedBefore: table.others.some(({ isOut }) => isOut) ? insiders.narrowedByEarlierReleases(threatened) : [],
    fractional: countFractional(table, problem, claim),
  };
}

function faultOfCells(
  table: MarkedTable,
  hidden: Uint8Array,
  check: WitnessCheck,
  exposure: ExposureCheck,
): Message | undefined {
  for (let cell = 0; cell < table.problem.status.length; cell++) {
    const status = table.problem.status[cell];
    const code =
      (status === Status.fixed && hidden[cell] && 'audit.must-be-published') ||
      (status === Status.hidden && !hidden[cell] && 'audit.must-be-hidden') ||
      (status === Status.sensitive && !check.protects(cell) && 'audit.unprotected') ||
      (exposure.threatsTo(cell).length > 0 && 'audit.known-to-insider');
    if (code) return message(code, { cell: nameOf(table, cell) });
  }
  return undefined;
}

/** The number of sensitive counts that the witnesses do not protect once they are held to integers. */
function countFractional(table: MarkedTable, problem: Problem, { hidden, witnesses }: ClaimParts): number {
  const counts = measuresIn(table).map((measure) => measure.table.problem);
  if (!counts.some(({ isCounts, decimals }) => isCounts && decimals === 0)) return 0;
  const check = new WitnessCheck(problem, hidden, true);
  for (const witness of witnesses) check.admit(witness);
  return cellsWithStatus(problem, Status.sensitive).filter((cell) => holdsCount(problem, cell) && !check.protects(cell))
    .length;
}
