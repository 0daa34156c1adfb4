import { message } from '../../../messages/message.ts';
import type { Suppression } from '../suppression.ts';
import { REBUILD } from '../tuning.ts';

/**
 * Ruin and recreate, until the run's work reaches a limit. It serves tables of four dimensions and more, where a pattern that
 * meets all the known cuts is still far from safe. Each turn publishes some of the incumbent's secondary decisions, protects
 * again at prices that follow the relaxation, and cleans up. The first turns publish all of them, and the later ones a few.
 */
export function rebuildPatterns(run: Suppression, limit: number): void {
  const { work, random, pattern, circuits } = run.workspace;
  const { fractional } = run.relaxation;
  const cleanUp = () => run.cleanUp({ work: limit - work.total });
  // Without the circuits of the entire table, to protect all of it again would take longer than the limit.
  const afresh = work.total + (circuits.areTooDense ? 0 : REBUILD.afreshShare * (limit - work.total));
  if (circuits.areTooDense) {
    run.goBackToBest();
    cleanUp();
  }
  for (let turn = 0; run.isOpen && work.total < limit; turn++) {
    const isAfresh = work.total < afresh;
    const isRuined = (decision: number) =>
      random() < REBUILD.ruinedShare * (1 + REBUILD.leastRuin - fractional[decision]);
    const perturbed = (value: number) => (turn === 0 ? value : value * (1 + REBUILD.perturbation * (random() - 0.5)));
    const guide = fractional.map(perturbed);
    if (isAfresh) {
      run.clear();
      run.moveTo((decision) => guide[decision] > REBUILD.roundedUpFrom);
    } else {
      run.goBackToBest();
      const ruined = new Set(pattern.secondaries().filter(isRuined));
      for (const decision of ruined) guide[decision] = 0;
      run.moveTo((decision) => pattern.hidden[decision] === 1 && !ruined.has(decision));
    }
    if (!run.complete(message('suppression.hiding-cheaper-cells'), guide)) return;
    cleanUp();
  }
}
