// The steps of Benders decomposition that the exact algorithms share.
import { message } from '../../../messages/message.ts';
import { ask, type Task } from '../../../solve/shift/pool/scheduler.ts';
import type { Choice, Master } from '../../witnesses/master.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { type Cut, coverCut, isViolatedBy } from '../bounds/cuts.ts';
import type { Relaxation } from '../bounds/relaxation.ts';
import { cutFrom, seek } from '../search/seek.ts';
import type { Suppression } from '../suppression.ts';

/** A duty that a pattern does not meet, with cuts that the pattern violates. */
export interface Fault {
  readonly duty: number;
  readonly cuts: readonly Cut[];
}

/**
 * Solves the subproblems. It makes the master's solution the run's pattern, and tries every duty within it. If there is
 * no fault, the pattern is safe. Undefined if the run was stopped, or no solver could settle a duty.
 */
export function judge(run: Suppression, solution: Float64Array): Fault[] | undefined {
  const { workspace } = run;
  const { evidence, pattern, scheduler, cells } = workspace;
  const rounded = solution.map(Math.round);
  const isPublished = (cell: number) => !pattern.hidesCell(cell);
  const faults: Fault[] = [];
  let isSettled = true;
  run.moveTo((decision) => rounded[decision] === 1);
  function* solveSubproblem(duty: number): Task {
    const found: Witness[] = [];
    const { support, certificates } = yield* seek(workspace, duty, {
      witnessesOf: (cell) => [...evidence.through(cell), ...found],
      found: (witness) => void found.push(witness),
      search: (query) => ask({ ...query, confined: true }),
    });
    if (support) return evidence.rely(duty, support);
    isSettled &&= certificates !== undefined;
    if (!certificates) return;
    const cut = cutFrom(workspace, duty, certificates, isPublished);
    const cuts = cut ? [cut] : [];
    // A cut that is only just violated may pass within the master's tolerance. A cover cut cannot.
    if (!cut || !isViolatedBy(cut, rounded))
      cuts.push(coverCut([certificates[certificates.length - 1].ray], isPublished, cells));
    faults.push({ duty, cuts });
  }
  if (!scheduler.runOneByOne(run.unmetDuties.values().map(solveSubproblem)) || !isSettled) return undefined;
  if (faults.length === 0) run.keepIfBest();
  return faults;
}

/** Gives each distinct cut to the master problem, and to the pool that the clean-up consults. */
export function addCuts(run: Suppression, relaxation: Relaxation, faults: readonly Fault[]): void {
  const cuts = faults.flatMap((fault) => fault.cuts);
  for (const cut of new Map(cuts.map((cut) => [`${cut.indices} ${cut.values}`, cut])).values()) {
    relaxation.addCut(cut);
    run.workspace.cuts.add(cut);
  }
}

/** Cuts off an unsafe solution, and then repairs its pattern, which may give a new incumbent. */
export function cutOffAndRepair(
  run: Suppression,
  relaxation: Relaxation,
  solution: Float64Array,
  faults: readonly Fault[],
): void {
  addCuts(run, relaxation, faults);
  relaxation.addPartners(solution);
  if (run.complete(message('suppression.repairing'))) run.cleanUp();
}

/** Solves the master problem in integers, within the effort's limits. Undefined if the run must end instead. */
export function solveMaster(
  run: Suppression,
  master: Master,
  start?: Uint8Array,
  nodes = run.limits.masterNodes,
): Choice | undefined {
  if (!run.isOpen || run.workspace.work.total + master.work >= run.limits.exactWork) return undefined;
  run.report(message('hiding.closing-optimality-gap'), run.lowerBound, run.bestLoss);
  const choice = master.solveInteger(start, { nodes });
  return run.context.budget.takeStep() && (choice.values || choice.status === 'infeasible') ? choice : undefined;
}
