import { improve } from '../auto.ts';
import { Relaxation } from '../relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { addCuts, judge, solveMaster } from './judge.ts';

/**
 * Benders decomposition with all the help that we can give it: `auto`'s pattern to beat, cuts from the
 * relaxation, and no column for a cell that is too dear. Each unsafe choice is repaired, and may be the best yet.
 */
export function optimal(run: Suppression): void {
  if (!run.start()) return;
  using relaxation = new Relaxation(run);
  const { master } = relaxation;
  improve(run, relaxation);
  for (;;) {
    if (run.isOpen) relaxation.solve();
    relaxation.tighten(run.limits.improvingWork, 1e-5);
    master.ruleOutBeyond(run.bestLoss);
    const choice = solveMaster(run, master, run.bestCells());
    if (!choice?.shares) return;
    run.raiseBound(choice.bound);
    const faults = run.isOpen ? judge(run, choice.shares) : undefined;
    if (!faults?.length) return;
    addCuts(run, master, faults);
    master.addPartners(choice.shares);
    if (run.complete('Repairing a pattern')) run.cleanUp();
  }
}
