import type { Block } from '../../solve/model/block.ts';
import { ModelBuilder } from '../../solve/model/builder.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { Session } from '../../solve/model/session.ts';
import type { MethodContext } from '../method.ts';
import {
  type FixedDirectionsModel,
  type FixedSolveOptions,
  isElastic,
  largestAmongNeighbours,
} from './fixed-directions.ts';
import { type Goal, safeChanges, sensitiveCellsOf, UP } from './goal.ts';
import { modelOf } from './models.ts';
import { ELASTIC_COSTS } from './tuning.ts';

/** The model with fixed directions as an LP that is kept in HiGHS, whose simplex starts from the last solution. */
export class WarmModel implements FixedDirectionsModel {
  readonly changes: Block;
  readonly elastic: Block;
  readonly elasticTolerance = 1e-6;
  readonly hasModeratedWeights = false;
  readonly session: Session;
  readonly #goal: Goal;

  constructor(goal: Goal, context: MethodContext) {
    const [builder, changes] = ModelBuilder.from('changes', modelOf(goal));
    const scale = largestAmongNeighbours(goal, goal.weight);
    const { down, up } = ELASTIC_COSTS;
    this.#goal = goal;
    this.changes = changes;
    // Together, these two terms cost `down` for each unit of e above 0, and `up` for each unit below.
    this.elastic = builder.addCopies('elastic variables', sensitiveCellsOf(goal), 1, {
      lower: 0,
      upper: 0,
      cost: (s) => ((down - up) / 2) * scale[s],
      absolute: (s) => ((down + up) / 2) * scale[s],
    });
    this.session = new Session(context.highs, builder.build(), context.budget.isSpent);
  }

  get work(): number {
    return this.session.work;
  }

  solve(directions: Uint8Array, options: FixedSolveOptions = {}): Outcome {
    const { session } = this;
    const goal = this.#goal;
    for (const [s, { variable }] of goal.forbidden.entries()) {
      const most = isElastic(goal, s, directions[s], options) ? goal.maxChange : 0;
      session.setBounds(variable, ...safeChanges(goal, s, directions[s]));
      if (directions[s] === UP) session.setBounds(this.elastic.at(s), -most, 0);
      else session.setBounds(this.elastic.at(s), 0, most);
    }
    return options.isUninterrupted ? session.uninterrupted(() => session.solve()) : session.solve();
  }

  [Symbol.dispose](): void {
    this.session[Symbol.dispose]();
  }
}
