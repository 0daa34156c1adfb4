import type { Relaxation } from '../bounds/relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { addCuts, judge, solveMaster } from './judge.ts';

/**
 * Benders decomposition with all the help that we can give it: a pattern to beat, cuts from the
 * relaxation, and no column for a cell that is too dear. Each unsafe choice is repaired, and may be the best yet.
 */
export function closeGap(
  run: Suppression,
  relaxation: Relaxation,
  { rounds = Infinity, work = Infinity, nodes = run.limits.masterNodes } = {},
): void {
  const { master } = relaxation;
  const limit = master.program.work + work;
  for (let round = 0; round < rounds && master.program.work < limit; round++) {
    if (run.isOpen) relaxation.solve();
    relaxation.tighten(run.limits.improvingWork, 1e-5);
    master.ruleOutBeyond(run.bestLoss);
    const choice = solveMaster(run, master, run.bestCells(), nodes);
    if (!choice?.shares) return;
    run.raiseBound(choice.bound);
    const faults = run.isOpen ? judge(run, choice.shares) : undefined;
    if (!faults?.length) return;
    addCuts(run, master, faults);
    master.addPartners(choice.shares);
    if (run.complete('Repairing a pattern')) run.cleanUp();
  }
}
