import { message } from '../../../messages/message.ts';
import { strengthened } from '../../../solve/covering/knapsack.ts';
import { PrimalDualProgram } from '../../../solve/covering/primal-dual.ts';
import { activityOf, fingerprintOf } from '../../../solve/covering/row.ts';
import { cutLoop } from '../../../solve/shift/cut-loop.ts';
import type { Run } from '../../run.ts';
import { CUTS, RELAXATION, WORK } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { type Cut, isViolatedBy } from './cuts.ts';
import { insiderLineCuts, lineCuts } from './line-cuts.ts';
import { violatedPartnerRows } from './partner-rows.ts';
import { Separation } from './separation.ts';

type RunWithWorkspace = Run<unknown> & { readonly workspace: Workspace };

/**
 * The linear relaxation of suppression, with one variable for each decision:
 *
 *     minimise Σ cost·x   subject to the cuts and the partner rows found so far,   0 ≤ x ≤ 1
 *
 * It raises a run's lower bound, and suggests what to hide. It holds only the rows that matter at present, and takes others
 * from the pool of cuts when its solution violates them, or violates what they imply for binary variables.
 */
export class Relaxation {
  readonly program: PrimalDualProgram;
  readonly #run: RunWithWorkspace;
  /** The strengthened cuts, by their fingerprints. A pattern that meets the pool's cuts meets these, so they are not pooled. */
  readonly #strengthened = new Map<number, Cut>();
  #separation: Separation | undefined;
  #hasInsiderCuts = false;

  /** Starts from the cuts that each equation gives by itself. */
  constructor(run: RunWithWorkspace) {
    const { workspace } = run;
    this.#run = run;
    this.program = new PrimalDualProgram(workspace.decisions.cost);
    for (const cut of lineCuts(workspace)) workspace.cuts.add(cut);
  }

  /** How far the latest solution hides each decision. */
  get fractional(): Float64Array {
    return this.program.x;
  }

  /** Adds violated rows and solves again, this many times. */
  solve(rounds: number = RELAXATION.rounds): void {
    const run = this.#run;
    if (run.best && !this.#hasInsiderCuts) {
      this.#hasInsiderCuts = true;
      for (const cut of insiderLineCuts(run.workspace)) run.workspace.cuts.add(cut);
    }
    for (let round = 0; round < rounds && run.context.budget.takeStep(); round++) {
      run.report(message('suppression.finding-bound'));
      this.#addViolatedRows();
      run.workspace.work.add(this.program.solve(RELAXATION.restarts));
      run.raiseBound(this.program.bound);
    }
  }

  /** Searches for cuts that the solution violates and solves again, while that pays and for about this much work. */
  tighten(work: number, leastGain: number = CUTS.leastGain): void {
    const { workspace, context } = this.#run;
    const limit = workspace.work.total + work;
    this.#separation ??= new Separation(workspace, context);
    const separation = this.#separation;
    const bounds: number[] = [];
    const hasStalled = () => this.program.bound < (bounds.at(-1 - RELAXATION.patience) ?? 0) * (1 + leastGain);
    cutLoop(separation.subproblems, {
      choose: () => (this.#run.isOpen && workspace.work.total < limit && !hasStalled() ? this.fractional : undefined),
      cut: (fractional) => {
        const before = separation.work;
        const cuts = separation.cutsAt(fractional, before + limit - workspace.work.total);
        workspace.work.add(separation.work - before);
        return context.budget.takeStep() ? cuts.filter((cut) => workspace.cuts.add(cut)).length : 0;
      },
      goesOn: () => {
        this.solve(2);
        bounds.push(this.program.bound);
        return true;
      },
    });
  }

  [Symbol.dispose](): void {
    this.#separation?.[Symbol.dispose]();
  }

  #addViolatedRows(): void {
    const { workspace } = this.#run;
    const { program, fractional } = this;
    const violated = 1 - CUTS.leastViolation;
    for (const cut of workspace.cuts.all) {
      const activity = activityOf(cut, fractional);
      if (activity < violated) program.addRow(cut, 1);
      else if (activity < RELAXATION.strengthenedBelow) this.#strengthen(cut);
      workspace.work.add(WORK.perCut + cut.indices.length);
    }
    for (const cut of this.#strengthened.values()) {
      if (isViolatedBy(cut, fractional)) program.addRow(cut, 1);
      workspace.work.add(cut.indices.length);
    }
    for (const row of violatedPartnerRows(workspace, fractional)) program.addRow(row, 0);
    workspace.work.add(WORK.perCell * fractional.length);
  }

  #strengthen(cut: Cut): void {
    const stronger = strengthened(cut, this.fractional, 1 - CUTS.leastViolation);
    const fingerprint = stronger ? fingerprintOf(stronger) : 0;
    if (stronger && !this.#strengthened.has(fingerprint)) this.#strengthened.set(fingerprint, stronger);
  }
}
