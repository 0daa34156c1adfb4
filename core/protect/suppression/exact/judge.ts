import type { Witness } from '../../witnesses/witness.ts';
import { type Cut, coverCut } from '../bounds/cuts.ts';
import type { Choice, Master } from '../bounds/master.ts';
import { isBrokenBy } from '../bounds/separation.ts';
import { ask, type Task } from '../pattern/pattern.ts';
import { cutFrom, seek } from '../search/seek.ts';
import type { Suppression } from '../suppression.ts';

/** A duty that a pattern does not meet, with cuts that refuse the pattern. */
export interface Fault {
  readonly duty: number;
  readonly cuts: readonly Cut[];
}

/**
 * Benders's subproblems: makes the master's choice the run's pattern, and tries every duty within it.
 * With no fault, it is safe. Undefined if the run was stopped, or no solver could settle a duty.
 */
export function judge(run: Suppression, shares: Float64Array): Fault[] | undefined {
  const { pattern } = run;
  const { evidence, hidden } = pattern;
  const whole = shares.map(Math.round);
  const isShut = (cell: number) => !hidden[cell];
  const faults: Fault[] = [];
  let isSettled = true;
  run.moveTo((cell) => whole[cell] === 1);
  function* attack(duty: number): Task {
    const found: Witness[] = [];
    const { support, refusals } = yield* seek(pattern, duty, {
      witnessesOf: (cell) => [...evidence.through(cell), ...found],
      found: (witness) => void found.push(witness),
      search: (query) => ask({ ...query, confined: true }),
    });
    if (support) return pattern.rely(duty, support);
    isSettled &&= refusals !== undefined;
    if (!refusals) return;
    const cut = cutFrom(pattern, duty, refusals, isShut);
    const cuts = cut ? [cut] : [];
    // A cut that is only just missed may pass within the master's tolerance. A cover cannot.
    if (!cut || !isBrokenBy(cut, whole))
      cuts.push(coverCut([refusals[refusals.length - 1].ray], isShut, pattern.cells));
    faults.push({ duty, cuts });
  }
  if (!pattern.run(run.unmetDuties.values().map(attack), true) || !isSettled) return undefined;
  if (faults.length === 0) run.keepIfBest();
  return faults;
}

/** Gives the master each distinct cut, and the clean-up too. */
export function addCuts(run: Suppression, master: Master, faults: readonly Fault[]): void {
  const cuts = faults.flatMap((fault) => fault.cuts);
  for (const cut of new Map(cuts.map((cut) => [`${cut.indices} ${cut.values}`, cut])).values()) {
    master.addCut(cut);
    run.pattern.cuts.add(cut);
  }
}

/** Solves the master in whole cells, within the effort's limits. Undefined if the run must end instead. */
export function solveMaster(
  run: Suppression,
  master: Master,
  start?: Uint8Array,
  nodes = run.limits.masterNodes,
): Choice | undefined {
  const { limits, pattern } = run;
  const work = pattern.work + master.program.work;
  if (!run.isOpen || work >= limits.exactWork) return undefined;
  run.report('Closing the gap', run.lowerBound, run.bestLoss);
  const choice = master.solveWhole(start, { nodes });
  return pattern.budget.takeStep() && (choice.shares || choice.status === 'infeasible') ? choice : undefined;
}
