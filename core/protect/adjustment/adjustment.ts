import { sumOf } from '../../data/arrays.ts';
import { message } from '../../messages/message.ts';
import type { AdjustmentClaim } from '../../rules/claim.ts';
import type { Effort } from '../../solve/budget.ts';
import { objectiveOf } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import type { Random } from '../../solve/random.ts';
import { satisfy } from '../../solve/sat.ts';
import { type Problem, Status } from '../../table/problem.ts';
import { type Claimed, type MethodContext, type MethodResult, randomFor } from '../method.ts';
import { Run, type Standing } from '../run.ts';
import { BinaryModel } from './binary-model.ts';
import { directionClauses } from './clauses.ts';
import { ColdModel } from './cold-model.ts';
import { type CellsInConflict, forcedConflict } from './conflict.ts';
import type { FixedDirectionsModel } from './fixed-directions.ts';
import { giveWay } from './give-way.ts';
import { boundsFor, type Goal, type GoalOptions, goalOf, unavoidableCosts } from './goal.ts';
import { integerChanges, quickIntegerChanges } from './integer-changes.ts';
import { leastTotalChange } from './least-total-change.ts';
import { modelOf } from './models.ts';
import { repairDirections } from './repair.ts';
import { Surrogate } from './surrogate.ts';
import { EFFORTS, type EffortLimits, FIRST_SOLUTION_NODES } from './tuning.ts';
import { WarmModel } from './warm-model.ts';

export interface AdjustmentOptions extends GoalOptions {
  readonly effort: Effort;
  readonly relax: boolean;
}

/** A choice of directions, and the changes that are optimal for it, except after `startFrom`. They may be fractional. */
interface Solution {
  readonly directions: Uint8Array;
  readonly z: Float64Array;
}

/** A solution must be better than the incumbent by this fraction to replace it, so that rounding errors are no gain. */
const LEAST_GAIN = 1e-10;

/**
 * One run of controlled tabular adjustment, with the steps that its algorithms share. An algorithm only proposes
 * directions: the changes always keep to the bounds of the model with those directions fixed. Losses are in units of the last decimal.
 */
export class Adjustment extends Run<Solution> {
  readonly goal: Goal;
  readonly limits: EffortLimits;
  readonly random: Random;
  readonly fixedModel: FixedDirectionsModel;
  readonly surrogate: Surrogate;
  /** Directions that are already known to be feasible. */
  readonly #givenDirections: Uint8Array | undefined;
  /** The latest integer changes. They are made for the first incumbent, so that a stopped run has a result, and for the last. */
  #integer: { from: Solution; z: Float64Array } | undefined;
  /** The cells that a Farkas certificate names, where the run has failed and there is one. */
  #certifiedConflict: CellsInConflict | undefined;

  private constructor(goal: Goal, effort: Effort, context: MethodContext, givenDirections?: Uint8Array) {
    super(context, goal.forbidden.length);
    this.goal = goal;
    this.limits = EFFORTS[effort];
    this.#givenDirections = givenDirections;
    this.random = randomFor(context, goal.problem, 'directions');
    const isWarm = goal.solver === 'highs' && goal.squared === 0;
    this.fixedModel = isWarm ? new WarmModel(goal, context) : new ColdModel(goal, context);
    this.surrogate = new Surrogate(goal, this.random);
    this.raiseBound(
      unavoidableCosts(goal).reduce((all, cost) => (goal.distance === 'linf' ? Math.max(all, cost) : all + cost), 0),
    );
  }

  /**
   * Runs an algorithm. If it finds no table, the result names the cells in conflict. With `relax`, their kept values and
   * bounds give way instead, and the algorithm runs again.
   */
  static run(
    problem: Problem,
    options: AdjustmentOptions,
    context: MethodContext,
    algorithm: (run: Adjustment) => void,
  ): MethodResult {
    const attempt = (goal: Goal, directions?: Uint8Array) => {
      const run = new Adjustment(goal, options.effort, context, directions);
      using _ = run.fixedModel;
      algorithm(run);
      return { result: run.#result(), isInfeasible: run.failure !== undefined, conflict: run.#certifiedConflict };
    };
    const goal = goalOf(problem, options);
    const { result, isInfeasible, conflict } = attempt(goal);
    if (conflict && !options.relax) return { status: 'conflict', ...conflict };
    const givenWay = !result && (isInfeasible || options.relax) ? giveWay(goal, context) : undefined;
    if (!givenWay) return result ?? { status: 'unfinished' };
    const { cells, blockers, relaxed } = givenWay;
    if (!relaxed || !options.relax) return { status: 'conflict', cells, blockers };
    const second = attempt(relaxed.goal, relaxed.directions).result;
    // The second run's lower bound holds only for this one way of relaxing the bounds.
    return second ? { ...second, lowerBound: undefined } : { status: 'unfinished' };
  }

  /**
   * Finds a first incumbent. The directions that are best by the surrogate cost are changed as little as the clauses
   * demand, and repaired with elastic variables. If that fails, branch-and-cut looks for any feasible ones.
   * False if there are none, or the run was stopped.
   */
  start(sweeps = 0): boolean {
    const { goal, surrogate, context } = this;
    this.report(message('adjustment.choosing-directions'));
    if (this.#givenDirections && this.offer(this.#givenDirections)) return true;
    surrogate.anneal(sweeps, this.random);
    const satisfying = satisfy(directionClauses(goal), surrogate.directions);
    if (satisfying !== 'infeasible') {
      const directions = satisfying === 'limit' ? surrogate.directions.slice() : satisfying;
      repairDirections(this.fixedModel, goal, directions, context, this.#reportSolving);
      if (this.offer(directions) || !this.isOpen) return this.best !== undefined;
    }
    if (goal.solver !== 'highs') this.#certifiedConflict = forcedConflict(goal, context);
    if (satisfying === 'infeasible' || this.#certifiedConflict) this.#markInfeasible();
    if (!this.isOpen) return false;
    using binary = new BinaryModel(this);
    const first = binary.solve(() => 'integer', { nodes: FIRST_SOLUTION_NODES, isFirstEnough: true });
    if (first.status === 'infeasible') this.#markInfeasible();
    return this.adopt(first.directions);
  }

  /** Solves the model with these directions fixed, and keeps the solution if it is the best. Undefined if the run was stopped. */
  evaluate(directions: Uint8Array): Outcome | undefined {
    if (this.context.budget.stopped !== 'done') return undefined;
    const outcome = this.fixedModel.solve(directions, { onProgress: this.best ? undefined : this.#reportSolving });
    if (!this.context.budget.takeStep()) return undefined;
    this.#keepIfBest(directions, outcome);
    return outcome;
  }

  /** True if these directions give a new incumbent. */
  offer(directions: Uint8Array): boolean {
    const before = this.best;
    this.evaluate(directions);
    return this.best !== before;
  }

  /**
   * Makes a first incumbent of changes that are nearly feasible for these directions, without solving the model, so that a
   * run which is stopped early has a result. False if they cannot quickly be made into feasible integers.
   */
  startFrom(directions: Uint8Array, nearly: Float64Array): boolean {
    const { goal } = this;
    const z = quickIntegerChanges(goal, nearly, boundsFor(goal, directions), this.random);
    if (!z || !this.context.budget.takeStep()) return false;
    const from = { directions: directions.slice(), z };
    this.keep(from, objectiveOf(modelOf(goal), z));
    this.#integer = { from, z };
    return true;
  }

  /** Like `offer`, for directions that were found within the budget. They are solved even if it has run out since. */
  adopt(directions: Uint8Array | undefined): boolean {
    const before = this.best;
    if (directions) this.#keepIfBest(directions, this.fixedModel.solve(directions, { isUninterrupted: true }));
    return this.best !== before;
  }

  protected override shownLoss(loss: number): number {
    return loss / 10 ** this.goal.problem.decimals;
  }

  /** An incumbent is a result only once its changes are integers. */
  protected override standing(): Standing {
    return this.#integer ? super.standing() : { ...super.standing(), hasResult: false, proved: 0 };
  }

  readonly #reportSolving = (done: number) => this.report(message('adjustment.adjusting'), done);

  /** Which cells are in conflict is worked out afterwards, in `run`. */
  #markInfeasible(): void {
    this.failure = { status: 'conflict', cells: [], blockers: [] };
  }

  #keepIfBest(directions: Uint8Array, { point }: Outcome): void {
    if (!point || point.objective >= this.bestLoss * (1 - LEAST_GAIN)) return;
    const solution = { directions: directions.slice(), z: this.fixedModel.changes.of(point.x).slice() };
    this.keep(solution, point.objective);
    if (!this.#integer) this.#makeInteger(solution);
  }

  #makeInteger(from: Solution): void {
    const { goal, context } = this;
    // The purpose keys the random numbers, so rewording it would change every result.
    const random = randomFor(context, goal.problem, 'whole units');
    const z = integerChanges(goal, from.z, boundsFor(goal, from.directions), context, random);
    if (z) this.#integer = { from, z };
  }

  #result(): Claimed<AdjustmentClaim> | undefined {
    const { goal } = this;
    const { value, cost, status, cellCount } = goal.problem;
    const best =
      this.best && goal.distance === 'linf'
        ? { ...this.best, z: leastTotalChange(goal, this.best.directions, this.best.z, this.context) }
        : this.best;
    if (best && best !== this.#integer?.from) this.#makeInteger(best);
    if (!this.#integer) return undefined;
    const { from, z } = this.#integer;
    // A solver's bound is on the weights. It holds for the costs only if no cost of 0 had to be raised.
    const areWeightsCosts = cost.every(
      (cellCost, cell) => cellCost > 0 || goal.lower[cell] === goal.upper[cell] || status[cell] === Status.unlisted,
    );
    const bound = areWeightsCosts ? this.lowerBound : sumOf(unavoidableCosts(goal));
    return {
      status: 'protected',
      kind: 'adjustment',
      hidden: new Uint8Array(cellCount),
      witnesses: [],
      published: value.map((units, cell) => units + z[cell]),
      objective: this.shownLoss(objectiveOf(modelOf(goal, cost), from.z)),
      notes: this.fixedModel.hasModeratedWeights ? [message('adjustment.costs-moderated')] : [],
      lowerBound: goal.distance !== 'linf' && goal.squared === 0 ? this.shownLoss(bound) : undefined,
    };
  }
}
