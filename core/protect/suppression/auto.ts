import { Relaxation } from './bounds/relaxation.ts';
import { closeGap } from './exact/close-gap.ts';
import { exchangeCells } from './heuristics/exchange.ts';
import type { Suppression } from './suppression.ts';

/** Beyond this many equations, HiGHS would spend longer on the relaxation than the searches do on the table. */
const MOST_RELAXED_LINES = 150_000;
/** The shares of the improving work that may go to cuts, and to starting afresh. The rest goes to exchanges. */
const TIGHTENING = 0.15;
const RESTARTING = 0.3;
const MOST_RESTARTS = 4;
/** With so few entries in its equations, a table gets some rounds of the exact method, which usually settle it. */
const SMALL = { entries: 1500, rounds: 12, nodes: 50 };

/** The default: a safe pattern first, then better ones and a bound, for as long as the effort allows. */
export function auto(run: Suppression): void {
  if (!run.start() || run.limits.improvingWork === 0) return;
  const { lines } = run.pattern.reduction;
  if (lines.rowCount > MOST_RELAXED_LINES) {
    run.cleanUp();
    return;
  }
  using relaxation = new Relaxation(run);
  improve(run, relaxation);
  if (lines.values.length <= SMALL.entries) closeGap(run, relaxation, { ...SMALL, work: run.limits.improvingWork });
}

/** Improves on a run's first safe pattern. */
export function improve(run: Suppression, relaxation: Relaxation): void {
  const { pattern, limits } = run;
  const startAfresh = (shares: Float64Array | undefined) => {
    if (!shares || !run.isOpen) return false;
    run.clear();
    return run.complete('Hiding cheaper cells', shares);
  };
  if (run.isOpen) relaxation.solve();
  const workBefore = pattern.work;
  startAfresh(relaxation.shares);
  run.goBackToBest();
  if (run.isOpen) run.cleanUp();

  const passWork = pattern.work - workBefore;
  const work = Math.min(limits.improvingWork, limits.improvingFactor * pattern.work);
  const limit = pattern.work + work;
  relaxation.tighten(TIGHTENING * work);
  for (let i = 0; i < Math.min(MOST_RESTARTS, Math.floor((RESTARTING * work) / passWork)); i++) {
    const shaken = relaxation.shares?.map((share) =>
      i === 0 || share === 0 ? share : share * (0.7 + 0.6 * pattern.random()),
    );
    if (startAfresh(shaken)) run.cleanUp();
  }
  run.goBackToBest();
  exchangeCells(run, limit - pattern.work, relaxation.shares);
  // An exchange looks for needless cells only close by.
  if (run.isOpen && passWork < RESTARTING * work) run.cleanUp();
}
