// What suppression's own simplex gains over a general solver.
import { findMethod } from '../../core/methods/tables/algorithms.ts';
import { buildTable, diskFiles, parseJob } from '../../core/service/index.ts';
import { Budget } from '../../core/solve/budget.ts';
import { loadHighs } from '../../core/solve/highs/runtime.ts';
import { HighsShiftSolver } from '../../core/solve/shift/highs-solver.ts';
import { SECRET } from '../support/home.js';
import { fixed } from './markdown.js';
import { timed } from './timing.js';

/** HiGHS is stopped after this long, and the ratio is then only a lower limit. A round figure, not measured. */
export const BASELINE_SECONDS = 30;

/**
 * How many times as long the first pass takes, on one thread, when warm-started HiGHS does each of its searches. It is
 * empty if our own pass outlasts HiGHS's time, since a lower limit below 1 would not say which is the faster.
 */
export async function timesHighs(job, guard) {
  const highs = await loadHighs();
  const table = await buildTable(parseJob({ ...job, method: { guard } }), diskFiles);
  const firstPass = (budget, createSolver) =>
    timed(() => findMethod().run(table, { effort: 'fast', guard }, { highs, budget, createSolver, secret: SECRET }));
  const ourBudget = new Budget({ seconds: BASELINE_SECONDS });
  const ours = await firstPass(ourBudget);
  if (ourBudget.stopped !== 'done') return '';
  const budget = new Budget({ seconds: BASELINE_SECONDS });
  const baseline = await firstPass(budget, (model) => new HighsShiftSolver(highs, model, budget.isSpent));
  return `${budget.stopped === 'done' ? '' : 'over '}${fixed(baseline / ours, 1)}`;
}
