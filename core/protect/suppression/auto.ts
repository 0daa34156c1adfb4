import { message } from '../../messages/message.ts';
import { closeOptimalityGap } from './exact/close-optimality-gap.ts';
import { rebuildPatterns } from './heuristics/rebuild.ts';
import { searchInRounds } from './heuristics/rounds.ts';
import type { Suppression } from './suppression.ts';
import { AUTO, STAGE } from './tuning.ts';

/** The default: a safe pattern first, then better ones and a lower bound, in as many stages as the effort has. */
export function auto(run: Suppression): void {
  const { pattern } = run.workspace;
  const isMostlyKnown = run.resume() >= AUTO.keepsResumedFrom && entriesOf(run) > AUTO.smallEntries;
  const resumed = pattern.hidden.slice();
  if (!run.start()) return;
  for (const [stage, length] of run.limits.stages.entries()) {
    const allowed = length * workOfStage(run);
    // The earlier edition's pattern was improved when it was made, and what it published leaves little choice.
    if (stage === 0 && isMostlyKnown)
      run.cleanUp({ among: pattern.secondaries().filter((decision) => !resumed[decision]), work: allowed });
    else if (run.isOpen) improve(run, allowed, stage === 0);
  }
}

const entriesOf = (run: Suppression) => run.workspace.reduction.lines.values.length;

function workOfStage(run: Suppression): number {
  const { hasLevelsAgainstInsiders } = run.workspace.reduction;
  return AUTO.workPerRootEntry * Math.sqrt(entriesOf(run)) * (hasLevelsAgainstInsiders ? AUTO.againstInsiders : 1);
}

/** One stage, of about the work that is `allowed`. It tightens the relaxation, looks for a cheaper pattern, and raises the bound. */
function improve(run: Suppression, allowed: number, isFirst: boolean): void {
  const { relaxation } = run;
  const { work } = run.workspace;
  const tighten = (share: number) => {
    if (run.isOpen) relaxation.solve();
    relaxation.tighten(share * allowed);
  };
  tighten(STAGE.firstCuts);
  const limit = work.total + STAGE.rounds * allowed;
  // Rounds that converge within the narrow core go on within the wide one.
  for (const isWide of isFirst ? [false, true] : [true]) {
    const ending = searchInRounds(run, limit, { isWide });
    if (ending === 'diverged') {
      tighten(STAGE.firstCuts);
      rebuildPatterns(run, work.total + STAGE.rebuilding * allowed);
    } else if (run.isOpen && run.complete(message('suppression.repairing')))
      run.cleanUp({ work: STAGE.cleanUp * allowed });
    if (ending !== 'converged' || work.total >= limit) break;
  }
  tighten(STAGE.lastCuts);

  const isSmall = entriesOf(run) <= AUTO.smallEntries;
  const isWorthTrying =
    entriesOf(run) <= AUTO.mostExactEntries && run.bestLoss <= (1 + AUTO.widestExactGap) * run.lowerBound;
  if (isSmall || isWorthTrying)
    closeOptimalityGap(run, {
      ...(isSmall || !isFirst ? AUTO.deepExact : AUTO.shallowExact),
      work: STAGE.exact * allowed,
    });
}
