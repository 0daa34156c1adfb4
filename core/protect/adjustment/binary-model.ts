import { sumOf } from '../../data/arrays.ts';
import { message } from '../../messages/message.ts';
import type { Bounds } from '../../solve/model/model.ts';
import { type DirectionChoice, Session, type SolveLimits } from '../../solve/model/session.ts';
import type { SolveStatus } from '../../solve/status.ts';
import type { Run } from '../run.ts';
import { canGo, DOWN, type Goal, inL1, UP, unavoidableCosts } from './goal.ts';
import { modelOf } from './models.ts';

/** What the model needs of an `Adjustment`. */
type AdjustmentRun = Pick<Run<unknown>, 'context' | 'bestLoss' | 'report'> & { readonly goal: Goal };

export interface FoundDirections {
  readonly status: SolveStatus;
  readonly directions?: Uint8Array | undefined;
  readonly bound: number;
}

/**
 * The mixed-integer model, with a binary variable for each direction. A solver's tolerance times a big M can make an unsafe
 * table look optimal. So this model gives only directions and a lower bound, and the changes come from fixing those directions.
 */
export class BinaryModel {
  readonly #run: AdjustmentRun;
  readonly #session: Session;

  constructor(run: AdjustmentRun) {
    const { highs, budget } = run.context;
    // HiGHS takes no quadratic terms beside binary variables. A run with squares asks only for feasible directions.
    const goal = run.goal.squared > 0 ? inL1(run.goal) : run.goal;
    const model = { ...modelOf(goal), ...boundsToBeat(goal, run.bestLoss), forbiddenIntervals: goal.forbidden };
    this.#run = run;
    this.#session = new Session(highs, model, budget.isSpent);
  }

  /** `choice` is asked about each cell that can go either way. With `isFirstEnough`, the first incumbent ends the search. */
  solve(choice: (s: number) => DirectionChoice, limits: SolveLimits & { isFirstEnough?: boolean }): FoundDirections {
    const { goal, context } = this.#run;
    for (const s of goal.forbidden.keys()) {
      if (!canGo(goal, s, DOWN)) this.#session.setDirection(s, UP);
      else this.#session.setDirection(s, canGo(goal, s, UP) ? choice(s) : DOWN);
    }
    // Each incumbent counts as a step of work, so that a stopped run keeps the last one, and a replay finds the same.
    let binaries: Float64Array | undefined;
    const { status, point, bound } = this.#session.solve({
      ...limits,
      onIncumbent: (incumbent) => {
        this.#run.report(message('adjustment.searching-directions'));
        if (!context.budget.takeStep()) return false;
        binaries = incumbent.directions;
        return !limits.isFirstEnough;
      },
    });
    const isFinished = context.budget.takeStep();
    if (isFinished && !(limits.isFirstEnough && binaries)) binaries = point?.directions ?? binaries;
    const directions = binaries && Uint8Array.from(binaries, Math.round);
    return isFinished ? { status, directions, bound } : { status: 'limit', directions, bound: -Infinity };
  }

  [Symbol.dispose](): void {
    this.#session[Symbol.dispose]();
  }
}

/**
 * Tightens the sensitive cells' bounds, which are the big Ms. In a table that beats the incumbent, no change can cost more
 * than the incumbent's loss less what the other sensitive cells must cost.
 */
function boundsToBeat(goal: Goal, incumbentLoss: number): Bounds {
  const unavoidable = goal.distance === 'l1' ? unavoidableCosts(goal) : goal.forbidden.map(() => 0);
  const spare = incumbentLoss - sumOf(unavoidable);
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  for (const [s, { variable: cell }] of goal.forbidden.entries()) {
    const cap = Math.ceil((spare + unavoidable[s]) / goal.weight[cell]) + 1;
    [lower[cell], upper[cell]] = [Math.max(lower[cell], -cap), Math.min(upper[cell], cap)];
  }
  return { lower, upper };
}
