import type { Relaxation } from '../bounds/relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { CUTS } from '../tuning.ts';
import { cutOffAndRepair, judge, solveMaster } from './judge.ts';

/**
 * Benders decomposition. Each master problem starts from the incumbent, has the cuts of the relaxation, and has no column
 * for a decision that is too dear. Each unsafe solution is repaired, and may become the incumbent.
 */
export function closeOptimalityGap(
  run: Suppression,
  relaxation: Relaxation,
  { rounds = Infinity, work = Infinity, nodes = run.limits.masterNodes } = {},
): void {
  const { master } = relaxation;
  const limit = master.work + work;
  for (let round = 0; round < rounds && master.work < limit; round++) {
    if (run.isOpen) relaxation.solve();
    relaxation.tighten(run.limits.improvingWork, CUTS.leastExactGain);
    relaxation.ruleOutDearDecisions();
    const choice = solveMaster(run, master, run.bestDecisions(), nodes);
    if (!choice?.values) return;
    run.raiseBound(choice.bound);
    const faults = run.isOpen ? judge(run, choice.values) : undefined;
    if (!faults?.length) return;
    cutOffAndRepair(run, relaxation, choice.values, faults);
  }
}
