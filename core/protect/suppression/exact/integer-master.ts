import type { SparseVector } from '../../../solve/sparse.ts';
import { Master } from '../../witnesses/master.ts';
import { violatedPartnerRows } from '../bounds/partner-rows.ts';
import type { Relaxation } from '../bounds/relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { CUTS } from '../tuning.ts';

/** The master problem of the exact algorithms: the relaxation's rows and the cuts of unsafe solutions, in binary variables. */
export class IntegerMaster extends Master {
  readonly #run: Suppression;
  readonly #added = new WeakSet<SparseVector>();

  constructor(run: Suppression) {
    const { decisions, prices } = run.workspace;
    super(
      {
        count: decisions.count,
        areIntegers: true,
        costOf: (decision) => decisions.cost[decision],
        upperBoundOf: () => 1,
        costUnit: prices.typical,
        noise: 1e-6,
      },
      run.context,
    );
    this.#run = run;
  }

  /** Takes over the relaxation's rows, and leaves out the decisions that are too dear for any pattern as good as the incumbent. */
  follow({ program }: Relaxation): void {
    const { workspace, bestLoss } = this.#run;
    for (const decision of workspace.decisions.free())
      if (program.bound + program.reducedCosts[decision] > bestLoss * (1 + 1e-6)) this.ruleOut(decision);
    for (const { terms, least } of program.rows()) this.addCut(terms, least);
  }

  /** Adds the pool's shortest cuts too. The relaxation can do without most of them, but they raise an integer bound by 1 or 2%. */
  addShortestCuts(): void {
    let entries = 0;
    for (const cut of this.#run.workspace.cuts.all.toSorted((a, b) => a.indices.length - b.indices.length)) {
      entries += cut.indices.length;
      if (entries > CUTS.entriesInMaster) return;
      this.addCut(cut);
    }
  }

  addCut(terms: SparseVector, least = 1): void {
    if (this.#added.has(terms)) return;
    this.#added.add(terms);
    this.addRow(withoutTinyWeights(terms), least);
  }

  /** Adds the partner rows that a solution violates, and returns their number. */
  addPartners(solution: Float64Array): number {
    const rows = violatedPartnerRows(this.#run.workspace, solution);
    for (const row of rows) this.addRow(row, 0);
    return rows.length;
  }
}

/** HiGHS would drop a tiny weight, which would make its cut too strong. Raising it only weakens the cut. */
function withoutTinyWeights({ indices, values }: SparseVector): SparseVector {
  return { indices, values: values.map((weight) => (weight < 0 ? weight : Math.max(weight, CUTS.leastWeight))) };
}
