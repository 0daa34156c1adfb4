// Baena, Castro and Frangioni, "Stabilized Benders methods for large-scale combinatorial
// optimization, with application to data privacy", Figure 2.
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Master } from '../../witnesses/master.ts';
import type { Suppression } from '../suppression.ts';
import { CUTS, TRUST_REGION_RADII } from '../tuning.ts';
import { IntegerMaster } from './integer-master.ts';
import { cutOffAndRepair, judge, solveMaster } from './judge.ts';

/**
 * Keeps the master problem's solution x within some Hamming distances of a centre c:
 *
 *     least  ≤  Σ where c = 0 of x  +  Σ where c = 1 of (1 − x)  ≤  most
 *
 * The row of an earlier centre stays in the master problem, and so shuts out the patterns that were searched around it.
 */
class TrustRegion {
  readonly #master: Master;
  readonly #decisions: Int32Array;
  #row = -1;
  #centreSize = 0;

  constructor(master: Master, decisions: readonly number[]) {
    this.#master = master;
    this.#decisions = Int32Array.from(decisions);
  }

  centreOn(centre: ArrayLike<number>): void {
    const values = Float64Array.from(this.#decisions, (decision) => (centre[decision] > 0.5 ? -1 : 1));
    this.#centreSize = values.filter((weight) => weight < 0).length;
    this.#row = this.#master.addRow({ indices: this.#decisions, values }, -Infinity);
  }

  allow(least: number, most: number): void {
    this.#master.program.setRowBounds(this.#row, least - this.#centreSize, most - this.#centreSize);
  }
}

export function benders(run: Suppression): void {
  const { problem, decisions } = run.workspace;
  if (!run.start()) return;
  run.cleanUp();
  const { relaxation } = run;
  if (run.isOpen) relaxation.solve();
  relaxation.tighten(CUTS.workBetweenMasters);
  using master = new IntegerMaster(run);
  master.follow(relaxation);

  const free = decisions.free();
  const sensitive = cellsWithStatus(problem, Status.sensitive).length;
  const radii = [...new Set(TRUST_REGION_RADII.map((share) => Math.ceil(share * sensitive)))].filter(
    (radius) => radius < free.length,
  );
  const region = new TrustRegion(master, free);
  region.centreOn(run.bestDecisions());
  // Patterns nearer to the centre than this have been searched.
  let nearest = 0;
  for (;;) {
    const [radius = Infinity] = radii;
    region.allow(nearest, radius);
    const choice = solveMaster(run, master);
    if (!choice) return;
    // Every pattern that the master problem shuts out has been searched. So without a radius, its bound holds for all.
    if (radius === Infinity) run.raiseBound(choice.values ? choice.bound : Infinity);
    if (!choice.values || choice.bound >= run.bestLoss) {
      if (radius === Infinity) return;
      nearest = radius + 1;
      radii.shift();
      continue;
    }
    const faults = judge(run, choice.values);
    if (!faults) return;
    if (faults.length > 0) {
      cutOffAndRepair(run, master, choice.values, faults);
      continue;
    }
    if (choice.status !== 'optimal' || radius === Infinity) return;

    // The region's best pattern is safe. Look once beyond the region, then leave it for good and move on.
    region.allow(radius + 1, Infinity);
    const beyond = solveMaster(run, master);
    if (!beyond) return;
    run.raiseBound(beyond.values ? beyond.bound : Infinity);
    region.centreOn(choice.values);
    nearest = 0;
  }
}
