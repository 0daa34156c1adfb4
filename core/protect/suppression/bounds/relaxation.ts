import { cutLoop } from '../../../solve/shift/cut-loop.ts';
import type { Suppression } from '../suppression.ts';
import { lineCuts } from './line-cuts.ts';
import { Master } from './master.ts';
import { isBrokenBy, Separation } from './separation.ts';

/** A round of cuts that raises the bound by a smaller share is the last. */
const LEAST_GAIN = 5e-4;

/** The linear relaxation, in which a cell may be partly hidden. It raises a run's lower bound, and suggests cells. */
export class Relaxation {
  readonly master: Master;
  /** Of the last solution; absent if HiGHS found none. */
  shares: Float64Array | undefined;
  readonly #run: Suppression;
  #separation: Separation | undefined;
  #bound = 0;
  #cutsTaken: number;

  /** Starts from what each equation asks by itself. */
  constructor(run: Suppression) {
    const { pattern, context } = run;
    this.#run = run;
    this.master = new Master(pattern, context.highs);
    for (const cut of lineCuts(pattern)) {
      this.master.addCut(cut);
      pattern.cuts.add(cut);
    }
    this.#cutsTaken = pattern.cuts.all.length;
  }

  get work(): number {
    return this.master.program.work + (this.#separation?.work ?? 0);
  }

  solve(): void {
    const { pattern } = this.#run;
    do {
      this.#run.report('Finding a lower bound', 0, 1);
      const choice = this.master.solveRelaxed();
      if (!pattern.budget.takeStep() || !choice.shares) return;
      this.shares = choice.shares;
      this.#bound = choice.bound;
      this.#run.raiseBound(choice.bound);
    } while (this.master.addPartners(this.shares) > 0);
  }

  /** Adds the cuts that the solution breaks and solves again, while that pays and for about this much work. */
  tighten(work: number, leastGain = LEAST_GAIN): void {
    const { pattern, context } = this.#run;
    const limit = this.work + work;
    this.#separation ??= new Separation(pattern, context);
    const separation = this.#separation;
    let before = 0;
    cutLoop(separation.subproblems, {
      choose: () =>
        this.#run.isOpen && this.work < limit && this.#bound >= before * (1 + leastGain) ? this.shares : undefined,
      cut: (shares) => {
        const found = pattern.cuts.all.slice(this.#cutsTaken).filter((cut) => isBrokenBy(cut, shares));
        const fresh = separation.cutsBrokenBy(shares, limit - this.master.program.work);
        if (!pattern.budget.takeStep()) return 0;
        for (const cut of fresh) pattern.cuts.add(cut);
        for (const cut of [...found, ...fresh]) this.master.addCut(cut);
        return found.length + fresh.length;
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
