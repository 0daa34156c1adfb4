import { message } from '../../messages/message.ts';
import { Relaxation } from './bounds/relaxation.ts';
import { closeOptimalityGap } from './exact/close-optimality-gap.ts';
import { exchangeDecisions } from './heuristics/exchange.ts';
import type { Suppression } from './suppression.ts';
import { AUTO } from './tuning.ts';

/** The default: a safe pattern first, then better ones and a lower bound, for as long as the effort allows. */
export function auto(run: Suppression): void {
  const { pattern, reduction } = run.workspace;
  const { lines } = reduction;
  const isMostlyKnown = run.resume() >= run.limits.keepsResumedFrom && lines.values.length > AUTO.smallEntries;
  const resumed = pattern.hidden.slice();
  if (!run.start() || run.limits.improvingWork === 0) return;
  if (isMostlyKnown) {
    // The earlier edition's pattern was improved when it was made, and what it published leaves little choice.
    run.cleanUp(pattern.secondaries().filter((decision) => !resumed[decision]));
    return;
  }
  if (lines.rowCount > AUTO.mostRelaxedLines) {
    run.cleanUp();
    return;
  }
  using relaxation = new Relaxation(run);
  improve(run, relaxation);
  if (lines.values.length <= AUTO.smallEntries)
    closeOptimalityGap(run, relaxation, { ...AUTO.exactForSmall, work: run.limits.improvingWork });
}

/**
 * Improves on a run's first safe pattern. It builds new patterns with prices that follow the relaxation, before and after
 * tightening that with cuts, and then searches locally around the best.
 */
export function improve(run: Suppression, relaxation: Relaxation): void {
  const { limits } = run;
  const { work, random } = run.workspace;
  const restart = (fractional: Float64Array | undefined) => {
    if (!fractional || !run.isOpen) return false;
    run.clear();
    return run.complete(message('suppression.hiding-cheaper-cells'), fractional);
  };
  if (run.isOpen) relaxation.solve();
  const workBefore = work.total;
  restart(relaxation.fractional);
  run.goBackToBest();
  if (run.isOpen) run.cleanUp();

  const passWork = work.total - workBefore;
  const allowed = Math.min(limits.improvingWork, limits.improvingFactor * work.total);
  const limit = work.total + allowed;
  relaxation.tighten(AUTO.tighteningShare * allowed);
  const restarts = Math.min(AUTO.mostRestarts, Math.floor((AUTO.restartingShare * allowed) / passWork));
  for (let i = 0; i < restarts; i++) {
    const perturbed = relaxation.fractional?.map((value) =>
      i === 0 || value === 0 ? value : value * (AUTO.perturbation.least + AUTO.perturbation.range * random()),
    );
    if (restart(perturbed)) run.cleanUp();
  }
  run.goBackToBest();
  exchangeDecisions(run, limit - work.total, relaxation.fractional);
  // An exchange looks for needless decisions only close by, so a last clean-up may find more.
  if (run.isOpen && passWork < AUTO.restartingShare * allowed) run.cleanUp();
}
