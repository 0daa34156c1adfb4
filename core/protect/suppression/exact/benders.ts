// Baena, Castro and Frangioni, "Stabilized Benders methods for large-scale combinatorial
// optimization, with application to data privacy", Figure 2.
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Master } from '../bounds/master.ts';
import { Relaxation } from '../bounds/relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { addCuts, judge, solveMaster } from './judge.ts';

/** The trust region's radii, as shares of the number of sensitive cells: the paper's best schedule. */
const RADII = [0.01, 0.02, 0.5, 1];

/** The patterns that differ from a centre in at most so many cells, and those that have been searched already. */
class TrustRegion {
  readonly #master: Master;
  readonly #cells: Int32Array;
  #row = -1;
  #centreSize = 0;

  constructor(master: Master, cells: readonly number[]) {
    this.#master = master;
    this.#cells = Int32Array.from(cells);
  }

  /** The Hamming distance from the centre is its size plus this row. */
  centreOn(centre: ArrayLike<number>): void {
    const values = Float64Array.from(this.#cells, (cell) => (centre[cell] > 0.5 ? -1 : 1));
    this.#centreSize = values.filter((weight) => weight < 0).length;
    this.#row = this.#master.addRow({ indices: this.#cells, values }, -Infinity);
  }

  allow(least: number, most: number): void {
    this.#master.program.setRowBounds(this.#row, least - this.#centreSize, most - this.#centreSize);
  }
}

export function benders(run: Suppression): void {
  const { problem } = run.pattern;
  if (!run.start()) return;
  run.cleanUp();
  using relaxation = new Relaxation(run);
  const { master } = relaxation;
  if (run.isOpen) relaxation.solve();
  relaxation.tighten(run.limits.improvingWork);
  master.ruleOutBeyond(run.bestLoss);

  const cells = cellsWithStatus(problem, Status.safe);
  const sensitive = cellsWithStatus(problem, Status.sensitive).length;
  const radii = [...new Set(RADII.map((share) => Math.ceil(share * sensitive)))].filter(
    (radius) => radius < cells.length,
  );
  const region = new TrustRegion(master, cells);
  region.centreOn(run.bestCells());
  // Patterns nearer to the centre than this have been searched.
  let nearest = 0;
  for (;;) {
    const [radius = Infinity] = radii;
    region.allow(nearest, radius);
    const choice = solveMaster(run, master);
    if (!choice) return;
    // What lies outside the master has been searched, so with no radius its bound holds for all.
    if (radius === Infinity) run.raiseBound(choice.shares ? choice.bound : Infinity);
    if (!choice.shares || choice.bound >= run.bestLoss) {
      if (radius === Infinity) return;
      nearest = radius + 1;
      radii.shift();
      continue;
    }
    const faults = judge(run, choice.shares);
    if (!faults) return;
    if (faults.length > 0) {
      addCuts(run, master, faults);
      master.addPartners(choice.shares);
      if (run.complete('Repairing a pattern')) run.cleanUp();
      continue;
    }
    if (choice.status !== 'optimal' || radius === Infinity) return;

    // The region's best pattern is safe. Look once beyond the region, then leave it for good and move on.
    region.allow(radius + 1, Infinity);
    const beyond = solveMaster(run, master);
    if (!beyond) return;
    run.raiseBound(beyond.shares ? beyond.bound : Infinity);
    region.centreOn(choice.shares);
    nearest = 0;
  }
}
