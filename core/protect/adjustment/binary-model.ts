import { sumOf } from '../../data/arrays.ts';
import { Session, type SolveLimits } from '../../solve/model/session.ts';
import type { Adjustment } from './adjustment.ts';
import { canGo, inL1, modelOf, ownCosts } from './goal.ts';

export interface Directions {
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'limit';
  readonly sides?: Uint8Array | undefined;
  readonly bound: number;
}

/**
 * The model with a binary for each direction. Its bounds are big Ms, with which a solver can call an unsafe table
 * optimal. So it gives only directions and a bound: the table always comes from the directed LP.
 */
export class BinaryModel {
  readonly #run: Adjustment;
  readonly #session: Session;

  /** With a result to beat, no cell can move further than that result's whole cost would pay for. */
  constructor(run: Adjustment) {
    const { context, best } = run;
    // HiGHS takes no squares beside binaries. With squares, it is only ever asked for a first table.
    const goal = run.goal.squared > 0 ? inL1(run.goal) : run.goal;
    const own = goal.distance === 'l1' ? ownCosts(goal) : goal.gaps.map(() => 0);
    const spare = (best?.objective ?? Infinity) - sumOf(own);
    const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
    for (const [gap, { variable: cell }] of goal.gaps.entries()) {
      const cap = Math.ceil((spare + own[gap]) / goal.weight[cell]) + 1;
      [lower[cell], upper[cell]] = [Math.max(lower[cell], -cap), Math.min(upper[cell], cap)];
    }
    this.#run = run;
    this.#session = new Session(
      context.highs,
      { ...modelOf(goal), lower, upper, forbiddenIntervals: goal.gaps },
      context.budget.isSpent,
    );
  }

  /** `choice` says how each direction is to be found, or gives it. */
  solve(
    choice: (gap: number) => number | 'integer' | 'relaxed',
    limits: SolveLimits & { isFirstEnough?: boolean },
  ): Directions {
    const { goal, context } = this.#run;
    for (const gap of goal.gaps.keys()) {
      const only = canGo(goal, gap, 0) ? (canGo(goal, gap, 1) ? undefined : 0) : 1;
      this.#session.setDirection(gap, only ?? choice(gap));
    }
    // Each better solution is a step, so that a run that is stopped keeps the last, and replays.
    let switches: Float64Array | undefined;
    const { status, point, bound } = this.#session.solve({
      ...limits,
      onIncumbent: (better) => {
        this.#run.report('Searching for directions');
        if (!context.budget.takeStep()) return false;
        switches = better.directions;
        return !limits.isFirstEnough;
      },
    });
    const isWhole = context.budget.takeStep();
    if (isWhole && !(limits.isFirstEnough && switches)) switches = point?.directions ?? switches;
    const sides = switches && Uint8Array.from(switches, Math.round);
    return isWhole ? { status, sides, bound } : { status: 'limit', sides, bound: -Infinity };
  }

  [Symbol.dispose](): void {
    this.#session[Symbol.dispose]();
  }
}
