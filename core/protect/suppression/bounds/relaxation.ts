import { message } from '../../../messages/message.ts';
import { cutLoop } from '../../../solve/shift/cut-loop.ts';
import { Master } from '../../witnesses/master.ts';
import type { Suppression } from '../suppression.ts';
import { CUTS } from '../tuning.ts';
import { type Cut, isViolatedBy } from './cuts.ts';
import { lineCuts } from './line-cuts.ts';
import { addPartnerRows } from './partner-rows.ts';
import { Separation } from './separation.ts';

/**
 * The master problem of suppression, with one variable for each decision:
 *
 *     minimise Σ cost·x   subject to the cuts and the partner rows found so far,   0 ≤ x ≤ 1
 *
 * Its linear relaxation raises a run's lower bound, and suggests what to hide. The exact algorithms solve it in integers.
 */
export class Relaxation {
  readonly master: Master;
  /** The last fractional solution: how far each decision is hidden. It is absent if HiGHS found none. */
  fractional: Float64Array | undefined;
  readonly #run: Suppression;
  #separation: Separation | undefined;
  #bound = 0;
  /** How many of the pool's cuts were there when the master problem began. */
  readonly #initialCuts: number;

  /** Starts from the cuts that each equation gives by itself. */
  constructor(run: Suppression) {
    const { workspace, context } = run;
    const { decisions, prices, cuts } = workspace;
    this.#run = run;
    this.master = new Master(
      {
        count: decisions.count,
        areIntegers: true,
        costOf: (decision) => decisions.cost[decision],
        upperBoundOf: () => 1,
        costUnit: prices.typical,
        noise: 1e-6,
      },
      context,
    );
    for (const cut of lineCuts(workspace)) {
      this.addCut(cut);
      cuts.add(cut);
    }
    this.#initialCuts = cuts.all.length;
  }

  get work(): number {
    return this.master.work + (this.#separation?.work ?? 0);
  }

  addCut({ indices, values }: Cut): void {
    this.master.addRow({ indices, values: values.map((weight) => Math.max(weight, CUTS.leastWeight)) }, 1);
  }

  /** Adds the partner rows that a solution violates, and returns their number. */
  addPartners(solution: Float64Array): number {
    return addPartnerRows(this.master, this.#run.workspace, solution);
  }

  /** Leaves out the decisions that are too dear for any pattern as good as the incumbent. */
  ruleOutDearDecisions(): void {
    this.master.ruleOutBeyond(this.#run.bestLoss, this.#run.workspace.decisions.free());
  }

  solve(): void {
    const run = this.#run;
    do {
      run.report(message('suppression.finding-bound'));
      const choice = this.master.solveRelaxed();
      if (!run.context.budget.takeStep() || !choice.values) return;
      this.fractional = choice.values;
      this.#bound = choice.bound;
      run.raiseBound(choice.bound);
    } while (this.addPartners(this.fractional) > 0);
  }

  /** Adds the cuts that the fractional solution violates and solves again, while that pays and for about this much work. */
  tighten(work: number, leastGain: number = CUTS.leastGain): void {
    const { workspace, context } = this.#run;
    const limit = this.work + work;
    this.#separation ??= new Separation(workspace, context);
    const separation = this.#separation;
    let before = 0;
    cutLoop(separation.subproblems, {
      choose: () =>
        this.#run.isOpen && this.work < limit && this.#bound >= before * (1 + leastGain) ? this.fractional : undefined,
      cut: (fractional) => {
        const pooled = workspace.cuts.all.slice(this.#initialCuts).filter((cut) => isViolatedBy(cut, fractional));
        const fresh = separation.cutsViolatedBy(fractional, limit - this.master.work);
        if (!context.budget.takeStep()) return 0;
        for (const cut of fresh) workspace.cuts.add(cut);
        for (const cut of [...pooled, ...fresh]) this.addCut(cut);
        return pooled.length + fresh.length;
      },
      goesOn: (_, cuts) => {
        before = this.#bound;
        if (cuts > 0) this.solve();
        return true;
      },
    });
  }

  [Symbol.dispose](): void {
    this.master[Symbol.dispose]();
    this.#separation?.[Symbol.dispose]();
  }
}
