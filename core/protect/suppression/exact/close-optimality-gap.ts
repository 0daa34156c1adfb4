import type { Suppression } from '../suppression.ts';
import { CUTS } from '../tuning.ts';
import { IntegerMaster } from './integer-master.ts';
import { cutOffAndRepair, judge, solveMaster } from './judge.ts';

/**
 * Benders decomposition, until the optimality gap is at most `gap` or a limit is reached. Each master problem starts from the
 * incumbent, has the cuts found so far, and has no column for a decision that is too dear. Each unsafe solution is repaired,
 * and may become the incumbent.
 */
export function closeOptimalityGap(
  run: Suppression,
  { rounds = Infinity, work = Infinity, nodes = run.limits.masterNodes, gap = 0 } = {},
): void {
  const { relaxation, workspace } = run;
  using master = new IntegerMaster(run);
  const limit = workspace.work.total + work;
  const workLeft = () => limit - workspace.work.total - master.work;
  const goesOn = () => run.isOpen && workLeft() > 0 && run.bestLoss > (1 + gap) * run.lowerBound;
  for (let round = 0; round < rounds && goesOn(); round++) {
    relaxation.solve();
    if (round > 0) relaxation.tighten(Math.min(CUTS.workBetweenMasters, workLeft() / 4), CUTS.leastExactGain);
    master.follow(relaxation);
    master.addShortestCuts();
    const choice = solveMaster(run, master, { start: run.bestDecisions(), nodes, work });
    if (!choice?.values) return;
    run.raiseBound(choice.bound);
    const faults = goesOn() ? judge(run, choice.values) : undefined;
    if (!faults?.length) return;
    cutOffAndRepair(run, master, choice.values, faults, workLeft());
  }
}
