import { sumOf } from '../../data/arrays.ts';
import { meetsBound } from '../../solve/bound.ts';
import { type Effort, SECOND } from '../../solve/budget.ts';
import { NO_LIMIT } from '../../solve/highs/runtime.ts';
import { objectiveOf } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { satisfy } from '../../solve/sat.ts';
import { type Problem, Status } from '../../table/problem.ts';
import type { MethodContext, MethodResult } from '../method.ts';
import { randomFor } from '../method.ts';
import { BinaryModel } from './binary-model.ts';
import { directionClauses } from './clauses.ts';
import { forcedConflict } from './conflict.ts';
import { type Directed, directedFor } from './directed.ts';
import { giveWay } from './give-way.ts';
import { boundsFor, type Goal, type GoalOptions, goalOf, modelOf, ownCosts } from './goal.ts';
import { wholeChanges } from './integer-changes.ts';
import { calmed } from './least-total-change.ts';
import { repair } from './repair.ts';
import { Balance } from './surrogate.ts';

export interface AdjustmentOptions extends GoalOptions {
  readonly effort: Effort;
  readonly relax: boolean;
}

/** Annealing sweeps, the work of turning cells round, nodes for each branch-and-cut, and rounds of cuts. */
const EFFORTS = {
  fast: { sweeps: 50, turningWork: 0, nodes: 10, rounds: 30 },
  normal: { sweeps: 200, turningWork: 7 * SECOND, nodes: 500, rounds: 500 },
  thorough: { sweeps: 1000, turningWork: 120 * SECOND, nodes: NO_LIMIT, rounds: Infinity },
};

const EVENED =
  'The costs differ too widely for the solver, so the extreme ones were moderated. The table may change a little more than it must.';

/** An optimum of the directed model. */
interface Optimum {
  readonly sides: Uint8Array;
  readonly z: Float64Array;
  readonly objective: number;
}

/** What all the algorithms share: the directed model, the best directions so far, and the lower bound. Objectives are in units. */
export class Adjustment {
  readonly goal: Goal;
  readonly context: MethodContext;
  readonly limits: (typeof EFFORTS)[Effort];
  readonly random: () => number;
  readonly directed: Directed;
  readonly balance: Balance;
  best: Optimum | undefined;
  lowerBound: number;
  /** The last table in whole units. Most optima are never made whole: only the first, and the last. */
  #whole: { from: Optimum; z: Float64Array } | undefined;
  #isInfeasible = false;
  #conflict: ReturnType<typeof forcedConflict>;

  readonly #given: Uint8Array | undefined;

  private constructor(goal: Goal, effort: Effort, context: MethodContext, given?: Uint8Array) {
    const own = ownCosts(goal);
    this.goal = goal;
    this.context = context;
    this.limits = EFFORTS[effort];
    this.#given = given;
    this.random = randomFor(context, goal.problem, 'directions');
    this.directed = directedFor(goal, context);
    this.balance = new Balance(goal, this.random);
    this.lowerBound = own.reduce((all, cost) => (goal.distance !== 'linf' ? all + cost : Math.max(all, cost)), 0);
  }

  /** Lets an algorithm work. If it finds no table, says what is in the way or, with `relax`, moves that aside. */
  static run(
    problem: Problem,
    options: AdjustmentOptions,
    context: MethodContext,
    algorithm: (run: Adjustment) => void,
  ): MethodResult {
    const attempt = (goal: Goal, sides?: Uint8Array) => {
      const run = new Adjustment(goal, options.effort, context, sides);
      using _ = run.directed;
      algorithm(run);
      return { result: run.#result(), isInfeasible: run.#isInfeasible, conflict: run.#conflict };
    };
    const goal = goalOf(problem, options);
    const { result, isInfeasible, conflict } = attempt(goal);
    if (conflict && !options.relax) return { status: 'conflict', ...conflict };
    const givenWay = !result && (isInfeasible || options.relax) ? giveWay(goal, context) : undefined;
    if (!givenWay) return result ?? { status: 'unfinished' };
    const { cells, blockers, wider } = givenWay;
    if (!wider || !options.relax) return { status: 'conflict', cells, blockers };
    const second = attempt(wider.goal, wider.sides).result;
    // Its bound holds only for this one way of giving room.
    return second ? { ...second, lowerBound: undefined } : { status: 'unfinished' };
  }

  /** Whether there is any point in going on. */
  get isOpen(): boolean {
    const isOptimal = this.best !== undefined && meetsBound(this.best.objective, this.lowerBound);
    return !isOptimal && !this.#isInfeasible && this.context.budget.stopped === 'done';
  }

  raiseBound(bound: number): void {
    this.lowerBound = Math.max(this.lowerBound, Math.min(bound, this.best?.objective ?? Infinity));
  }

  report(title: string, done = 0, total = 1): void {
    const { gaps, problem } = this.goal;
    this.context.onProgress?.(() => ({
      title,
      done,
      total,
      sensitive: gaps.length,
      proved: this.#whole ? gaps.length : 0,
      loss: (this.best?.objective ?? 0) / 10 ** problem.decimals,
      lowerBound: this.lowerBound / 10 ** problem.decimals,
      hasResult: this.#whole !== undefined,
    }));
  }

  readonly #reportSolving = (done: number) => this.report('Adjusting the table', done);

  /**
   * Finds first directions that work: balanced ones, changed as little as the clauses ask, repaired by the LP, and
   * failing that branch-and-cut's first. False if there are none, or no time.
   */
  start(sweeps = 0): boolean {
    const { goal, balance, context } = this;
    this.report('Choosing directions');
    if (this.#given && this.offer(this.#given)) return true;
    balance.anneal(sweeps, this.random);
    const sides = satisfy(directionClauses(goal), balance.sides) ?? balance.sides.slice();
    if (sides !== 'unsatisfiable') {
      repair(this.directed, goal, sides, context, this.#reportSolving);
      if (this.offer(sides) || !this.isOpen) return this.best !== undefined;
    }
    if (goal.solver !== 'highs') this.#conflict = forcedConflict(goal, context);
    this.#isInfeasible = sides === 'unsatisfiable' || this.#conflict !== undefined;
    if (!this.isOpen) return false;
    using binary = new BinaryModel(this);
    const first = binary.solve(() => 'integer', { nodes: 100 * EFFORTS.normal.nodes, isFirstEnough: true });
    this.#isInfeasible = first.status === 'infeasible';
    return this.adopt(first.sides);
  }

  /** Solves the directed model. Undefined if the run was stopped. */
  judge(sides: Uint8Array): Outcome | undefined {
    if (this.context.budget.stopped !== 'done') return undefined;
    const outcome = this.directed.solve(sides, { onProgress: this.best ? undefined : this.#reportSolving });
    if (!this.context.budget.takeStep()) return undefined;
    this.#keepIfBest(sides, outcome);
    return outcome;
  }

  /** True if these directions are the best yet. */
  offer(sides: Uint8Array): boolean {
    const before = this.best;
    this.judge(sides);
    return this.best !== before;
  }

  /** The same for directions that were found within the budget, which may have run out since. */
  adopt(sides: Uint8Array | undefined): boolean {
    const before = this.best;
    if (sides) this.#keepIfBest(sides, this.directed.solve(sides, { isUnhurried: true }));
    return this.best !== before;
  }

  #keepIfBest(sides: Uint8Array, { point }: Outcome): void {
    if (!point || point.objective >= (this.best?.objective ?? Infinity) * (1 - 1e-10)) return;
    this.best = { sides: sides.slice(), z: point.x.slice(0, this.goal.weight.length), objective: point.objective };
    if (!this.#whole) this.#makeWhole(this.best);
  }

  #makeWhole(from: Optimum): void {
    const z = wholeChanges(
      this.goal,
      from.z,
      boundsFor(this.goal, from.sides),
      this.context,
      randomFor(this.context, this.goal.problem, 'whole units'),
    );
    if (z) this.#whole = { from, z };
  }

  #result(): Extract<MethodResult, { status: 'protected' }> | undefined {
    const { goal } = this;
    const { value, cost, status, decimals, cellCount } = goal.problem;
    const best =
      this.best && goal.distance === 'linf'
        ? { ...this.best, z: calmed(goal, this.best.sides, this.best.z, this.context) }
        : this.best;
    if (best && best !== this.#whole?.from) this.#makeWhole(best);
    if (!this.#whole) return undefined;
    const { from, z } = this.#whole;
    // A solver's bound is for the raised weights.
    const isExact = cost.every(
      (own, cell) => own > 0 || goal.lower[cell] === goal.upper[cell] || status[cell] === Status.unlisted,
    );
    const bound = isExact ? this.lowerBound : sumOf(ownCosts(goal));
    return {
      status: 'protected',
      kind: 'adjustment',
      hidden: new Uint8Array(cellCount),
      witnesses: [],
      published: value.map((own, cell) => own + z[cell]),
      objective: objectiveOf(modelOf(goal, cost), from.z) / 10 ** decimals,
      notes: this.directed.isEvened ? [EVENED] : [],
      lowerBound: goal.distance !== 'linf' && goal.squared === 0 ? bound / 10 ** decimals : undefined,
    };
  }
}
