import { type Block, vectorOf } from '../../solve/model/block.ts';
import { ModelBuilder } from '../../solve/model/builder.ts';
import { type Model, type Objective, objectiveOf } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { solveModel } from '../../solve/model/solvers.ts';
import { picked } from '../../solve/sparse.ts';
import type { MethodContext } from '../method.ts';
import {
  type FixedDirectionsModel,
  type FixedSolveOptions,
  isElastic,
  largestAmongNeighbours,
} from './fixed-directions.ts';
import { boundsFor, DOWN, type Goal, sensitiveCellsOf, UP, unavoidableCosts, withoutMaxChange } from './goal.ts';
import { modelOf } from './models.ts';
import { ELASTIC_COSTS, SETUP_WORK, WEIGHT_RATIOS } from './tuning.ts';

/** A solution whose elastic variables are all below this also solves the model in which they are held at 0. */
const NEGLIGIBLE_ELASTIC = 1e-4;

/** The model with fixed directions for the solvers that have no warm start, so that each solve begins afresh. */
export class ColdModel implements FixedDirectionsModel {
  readonly changes: Block;
  readonly elastic: Block;
  readonly elasticTolerance = 0.05;
  readonly #goal: Goal;
  readonly #context: MethodContext;
  readonly #model: Model;
  /** The objective in the changes alone. */
  readonly #distance: Objective;
  /** For each sensitive cell, the most that a unit of change can cost in any of its equations. */
  readonly #marginalCosts: Float64Array;
  /** The last solve, if it needed no elastic variable. The next call often asks for the same directions. */
  #last: { directions: Uint8Array; outcome: Outcome } | undefined;
  readonly #weightRatios: readonly number[];
  /** The same model with moderated weights. It takes over for good once the solver has stalled. */
  #moderated: ColdModel | undefined;
  #work = 0;

  constructor(goal: Goal, context: MethodContext, weightRatios = WEIGHT_RATIOS) {
    const model = modelOf(goal);
    const { cost, absolute, quadratic, maxima } = model;
    const cells = sensitiveCellsOf(goal);
    const [builder, changes] = ModelBuilder.from('changes', model);
    this.changes = changes;
    this.elastic = builder.addCopies('elastic variables', cells, 1, {
      lower: 0,
      upper: 0,
      quadratic: quadratic && picked(quadratic, cells),
    });
    this.#model = builder.build();
    this.#distance = { cost, absolute, quadratic, maxima };
    this.#goal = goal;
    this.#context = context;
    this.#weightRatios = weightRatios;

    const widths = new Float64Array(goal.weight.length);
    for (const { variable, from, to } of goal.forbidden) widths[variable] = to - from;
    const [heaviest, widest] = [goal.weight, widths].map((figures) => largestAmongNeighbours(goal, figures));
    this.#marginalCosts = heaviest.map((weight, s) => weight * (goal.linear + goal.squared * widest[s]));
  }

  get work(): number {
    return this.#work + (this.#moderated?.work ?? 0);
  }

  get hasModeratedWeights(): boolean {
    return this.#moderated !== undefined;
  }

  /** Weights over many orders of magnitude can be beyond floating point, so a solver that stalls is given milder ones. */
  solve(directions: Uint8Array, options: FixedSolveOptions = {}): Outcome {
    if (!this.#moderated) {
      const outcome = this.#solve(directions, options);
      const hasStalled = outcome.status === 'limit' && (options.isUninterrupted || !this.#context.budget.isSpent());
      if (hasStalled) this.#moderated = this.#withMilderWeights();
      if (!this.#moderated) return outcome;
    }
    const { point, ...outcome } = this.#moderated.solve(directions, options);
    // The objective is restated in the true weights, for which the other model's bound does not hold.
    return {
      ...outcome,
      bound: -Infinity,
      point: point && { ...point, objective: objectiveOf(this.#distance, point.x) },
    };
  }

  [Symbol.dispose](): void {}

  #withMilderWeights(): ColdModel | undefined {
    for (const [i, ratio] of this.#weightRatios.entries()) {
      const goal = withClampedWeights(this.#goal, ratio);
      if (goal) return new ColdModel(goal, this.#context, this.#weightRatios.slice(i + 1));
    }
    return undefined;
  }

  #solve(directions: Uint8Array, options: FixedSolveOptions): Outcome {
    if (this.#last?.directions.every((direction, s) => direction === directions[s])) return this.#last.outcome;
    const goal = this.#goal;
    const { highs, budget } = this.#context;
    const model = this.#modelFor(directions, options);
    const outcome = solveModel(model, goal.solver, {
      ...goal.tuning,
      highs,
      onProgress: options.onProgress,
      ...(!options.isUninterrupted && { shouldStop: budget.isSpent, seconds: budget.secondsLeft }),
    });
    this.#work += (outcome.work ?? 0) + SETUP_WORK * model.matrix.values.length;
    const isFeasible = outcome.point && this.elastic.of(outcome.point.x).every((e) => Math.abs(e) < NEGLIGIBLE_ELASTIC);
    this.#last = isFeasible ? { directions: directions.slice(), outcome } : undefined;
    return outcome;
  }

  #modelFor(directions: Uint8Array, options: FixedSolveOptions): Model {
    const { changes, elastic } = this;
    const goal = this.#goal;
    const { lower, upper } = withoutMaxChange(goal, boundsFor(goal, directions));
    const isFreed = (s: number, direction: number) =>
      directions[s] === direction && isElastic(goal, s, direction, options);
    const elasticCost = (s: number) =>
      this.#marginalCosts[s] * (directions[s] === UP ? -ELASTIC_COSTS.up : ELASTIC_COSTS.down);
    return {
      ...this.#model,
      lower: vectorOf([changes, lower], [elastic, (s) => (isFreed(s, UP) ? -Infinity : 0)]),
      upper: vectorOf([changes, upper], [elastic, (s) => (isFreed(s, DOWN) ? Infinity : 0)]),
      cost: vectorOf([changes, 0], [elastic, elasticCost]),
    };
  }
}

/**
 * Clamps every weight to within a ratio of the reference weight, which is that of the sensitive cell whose change must
 * cost most. Undefined if that would change nothing.
 */
function withClampedWeights(goal: Goal, ratio: number): Goal | undefined {
  const costs = unavoidableCosts(goal);
  const dearest = costs.reduce((best, cost, s) => (cost > costs[best] ? s : best), 0);
  const reference = goal.weight[goal.forbidden[dearest]?.variable ?? 0];
  const clamped = goal.weight.map((weight) => Math.max(reference / ratio, Math.min(reference * ratio, weight)));
  return clamped.some((weight, cell) => weight !== goal.weight[cell]) ? { ...goal, weight: clamped } : undefined;
}
