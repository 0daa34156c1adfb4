import { message } from '../../messages/message.ts';
import type { Adjustment } from './adjustment.ts';
import { branchAndCut } from './branching.ts';
import { Splitting } from './splitting.ts';
import {
  FEWEST_TRIES,
  FRUITLESS_TRIES_A_CANDIDATE,
  PRIORITY_DIVISOR,
  SMALL_TABLE,
  SPLITTING,
  TRIES_A_RANKING,
} from './tuning.ts';
import { WarmModel } from './warm-model.ts';

/**
 * The default algorithm. Simulated annealing chooses the first directions, and on a dense table operator splitting revises
 * them. A local search improves them for as long as the effort allows, and on a small table branch-and-cut follows.
 */
export function auto(run: Adjustment): void {
  const { goal, limits, fixedModel } = run;
  if (!(startBySplitting(run) || run.start(limits.sweeps)) || limits.localSearchWork === 0) return;
  // Without a warm start, each try costs as much as the first solve did.
  if (fixedModel instanceof WarmModel || fixedModel.work < limits.localSearchWork / FEWEST_TRIES) searchLocally(run);
  const isSmall =
    goal.forbidden.length <= SMALL_TABLE.sensitiveCells && goal.lattice.matrix.values.length <= SMALL_TABLE.entries;
  if (goal.squared === 0 && isSmall) branchAndCut(run, limits.closingNodes);
}

/**
 * On a dense table, every solve of the model is slow. A short run of splitting gives a first table without one, and a longer
 * run gives better directions. False if the table does not suit it, or the short run finds no table.
 */
function startBySplitting(run: Adjustment): boolean {
  const { goal, limits, surrogate, random, context } = run;
  const splitting = Splitting.of(goal, context.budget.isSpent);
  if (!splitting) return false;
  run.report(message('adjustment.choosing-directions'));
  surrogate.anneal(limits.sweeps, random);
  const first = splitting.search(surrogate.directions, SPLITTING.firstIterations, random);
  if (!context.budget.takeStep() || !first || !run.startFrom(first.directions, first.z)) return false;
  run.report(message('adjustment.trying-directions'));
  const iterations = Math.min(limits.splittingIterations, Math.floor(limits.splittingWork / splitting.iterationWork));
  const second = iterations > 0 ? splitting.search(first.directions, iterations, random) : undefined;
  if (!context.budget.takeStep()) return true;
  if (!(second && second.loss < first.loss && run.offer(second.directions))) run.offer(first.directions);
  return true;
}

/**
 * A move flips the direction of one cell, and of those neighbours that then gain by flipping too. The surrogate cost ranks
 * the moves, and a solve with the directions fixed decides whether one is kept.
 */
function searchLocally(run: Adjustment): void {
  const { surrogate, fixedModel, limits } = run;
  const workBefore = fixedModel.work;
  const workDone = () => fixedModel.work - workBefore;
  const candidates = [...surrogate.directions.keys()]
    .filter((s) => surrogate.isFree(s))
    .map((s) => ({ s, influence: surrogate.influence(s), tries: 0, priority: 0 }))
    .sort((a, b) => b.influence - a.influence)
    .slice(0, limits.candidates);
  const undo = (flipped: number[]) => {
    for (const s of flipped) surrogate.flip(s);
  };
  let fruitless = 0;
  const goesOn = () =>
    run.isOpen && workDone() < limits.localSearchWork && fruitless < FRUITLESS_TRIES_A_CANDIDATE * candidates.length;
  surrogate.moveTo(run.best?.directions ?? surrogate.directions);
  while (goesOn()) {
    for (const candidate of candidates) {
      const { s, influence, tries } = candidate;
      const { flipped, change } = surrogate.flipWithNeighbours(s);
      undo(flipped);
      // The priority grows with the cell's influence and, up to a cap, with the gain that the surrogate predicts.
      candidate.priority = (influence * Math.exp(Math.min(4, -change / influence))) / PRIORITY_DIVISOR ** tries;
    }
    for (const candidate of candidates.toSorted((a, b) => b.priority - a.priority).slice(0, TRIES_A_RANKING)) {
      if (!goesOn()) return;
      run.report(message('adjustment.trying-directions'), workDone(), limits.localSearchWork);
      const { flipped } = surrogate.flipWithNeighbours(candidate.s);
      candidate.tries++;
      fruitless = run.offer(surrogate.directions) ? 0 : fruitless + 1;
      if (fruitless > 0) undo(flipped);
    }
  }
}
