// The model with every direction fixed, in which protection is just bounds and there is no big M. Each sensitive cell has a
// second variable, normally held at 0, by which it can slip back from its side.

import { joined, type Model, objectiveOf, withCopies } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { Session } from '../../solve/model/session.ts';
import { solveModel } from '../../solve/model/solvers.ts';
import { picked, transpose } from '../../solve/sparse.ts';
import { membersOf } from '../../table/equations.ts';
import type { MethodContext } from '../method.ts';
import { boundsFor, canGo, changesOnSide, evened, type Goal, modelOf, unboxed } from './goal.ts';

/** What it costs a cell to slip back from its side, against the dearest cell in its lines. Up is the side that nearly always works. */
const SLIPPING = { fromBelow: 10, fromAbove: 100 };
/** The work, for each entry, of scaling, ordering and laying out a factor. */
const SETTING_UP = 150;
/** Costs over many orders of magnitude can be beyond floating point. A solver that stalls gets them within these factors, in turn. */
const SPREADS = [1e5, 1e3, 30, 1];

export interface Manner {
  /** The sides from which a cell may slip. */
  readonly maySlip?: readonly number[];
  /** Does not heed the signal to stop. */
  readonly isUnhurried?: boolean;
  readonly onProgress?: ((done: number) => void) | undefined;
}

export interface Directed extends Disposable {
  readonly work: number;
  /** A smaller slip is the solver's own imprecision. */
  readonly leastSlip: number;
  /** The costs had to be brought nearer to each other. */
  readonly isEvened?: boolean;
  solve(sides: Uint8Array, manner?: Manner): Outcome;
}

export const directedFor = (goal: Goal, context: MethodContext): Directed =>
  goal.solver === 'highs' && goal.squared === 0 ? new DirectedLp(goal, context) : new SolvedAfresh(goal, context);

const cellsOf = ({ gaps }: Goal) => Int32Array.from(gaps, ({ variable }) => variable);

/** For each sensitive cell, the largest figure in any of its lines. */
function largestNear(goal: Goal, figures: Float64Array): Float64Array {
  const { matrix, rhs } = goal.lattice;
  const rowsOf = transpose(matrix);
  const largestIn = rhs.map((_, row) =>
    membersOf(matrix, row).reduce((most, cell) => Math.max(most, figures[cell]), 0),
  );
  return Float64Array.from(goal.gaps, ({ variable: cell }) =>
    membersOf(rowsOf, cell).reduce((most, row) => Math.max(most, largestIn[row]), figures[cell]),
  );
}

function withSlips(goal: Goal): Model {
  const model = modelOf(goal);
  return { ...model, matrix: withCopies(model.matrix, cellsOf(goal), 1) };
}

/** Kept in HiGHS, whose simplex starts from the last solution. */
export class DirectedLp implements Directed {
  readonly leastSlip = 1e-6;
  readonly session: Session;
  readonly #goal: Goal;

  constructor(goal: Goal, context: MethodContext) {
    const model = withSlips(goal);
    const prices = largestNear(goal, goal.weight);
    const priced = (factor: number) => prices.map((price) => factor * price);
    this.#goal = goal;
    this.session = new Session(
      context.highs,
      {
        ...model,
        lower: joined(model.lower, priced(0)),
        upper: joined(model.upper, priced(0)),
        cost: joined(model.cost, priced((SLIPPING.fromBelow - SLIPPING.fromAbove) / 2)),
        absolute: joined(model.absolute as Float64Array, priced((SLIPPING.fromBelow + SLIPPING.fromAbove) / 2)),
      },
      context.budget.isSpent,
    );
  }

  get work(): number {
    return this.session.work;
  }

  solve(sides: Uint8Array, { maySlip, isUnhurried }: Manner = {}): Outcome {
    const { gaps, reach, weight } = this.#goal;
    for (const [gap, { variable }] of gaps.entries()) {
      const slip = maySlip?.includes(sides[gap]) && canGo(this.#goal, gap, 1 - sides[gap]) ? reach : 0;
      this.session.setBounds(variable, ...changesOnSide(this.#goal, gap, sides[gap]));
      this.session.setBounds(weight.length + gap, sides[gap] ? -slip : 0, sides[gap] ? 0 : slip);
    }
    return isUnhurried ? this.session.uninterrupted(() => this.session.solve()) : this.session.solve();
  }

  [Symbol.dispose](): void {
    this.session[Symbol.dispose]();
  }
}

/** For the solvers that have no warm start. */
export class SolvedAfresh implements Directed {
  readonly leastSlip = 0.05;
  readonly #goal: Goal;
  readonly #context: MethodContext;
  readonly #model: Model;
  /** The most that a unit of change can be worth near each sensitive cell. */
  readonly #prices: Float64Array;
  /** The last solution, if nothing slipped: the next call often asks for just that. */
  #known: { sides: Uint8Array; outcome: Outcome } | undefined;
  readonly #spreads: readonly number[];
  /** Takes over for good once the solver has stalled. */
  #evener: SolvedAfresh | undefined;
  #work = 0;

  constructor(goal: Goal, context: MethodContext, spreads = SPREADS) {
    this.#spreads = spreads;
    const model = withSlips(goal);
    const widths = new Float64Array(goal.weight.length);
    for (const { variable, from, to } of goal.gaps) widths[variable] = to - from;
    const [dearest, widest] = [goal.weight, widths].map((figures) => largestNear(goal, figures));
    this.#goal = goal;
    this.#context = context;
    this.#prices = dearest.map((weight, gap) => weight * (goal.linear + goal.squared * widest[gap]));
    this.#model = {
      ...model,
      absolute:
        model.absolute &&
        joined(
          model.absolute,
          dearest.map(() => 0),
        ),
      quadratic: model.quadratic && joined(model.quadratic, picked(model.quadratic, cellsOf(goal))),
    };
  }

  get work(): number {
    return this.#work + (this.#evener?.work ?? 0);
  }

  get isEvened(): boolean {
    return this.#evener !== undefined;
  }

  solve(sides: Uint8Array, manner: Manner = {}): Outcome {
    if (!this.#evener) {
      const outcome = this.#solve(sides, manner);
      const hasStalled = outcome.status === 'limit' && (manner.isUnhurried || !this.#context.budget.isSpent());
      const at = hasStalled ? this.#spreads.findIndex((spread) => evened(this.#goal, spread)) : -1;
      if (at < 0) return outcome;
      const goal = evened(this.#goal, this.#spreads[at]) as Goal;
      this.#evener = new SolvedAfresh(goal, this.#context, this.#spreads.slice(at + 1));
    }
    const { point, ...outcome } = this.#evener.solve(sides, manner);
    return { ...outcome, bound: -Infinity, point: point && { ...point, objective: objectiveOf(this.#model, point.x) } };
  }

  #solve(sides: Uint8Array, { maySlip, isUnhurried, onProgress }: Manner): Outcome {
    if (this.#known?.sides.every((side, gap) => side === sides[gap])) return this.#known.outcome;
    const goal = this.#goal;
    const { highs, budget } = this.#context;
    const { lower, upper } = unboxed(goal, boundsFor(goal, sides));
    const slips = (side: number) =>
      this.#prices.map((_, gap) =>
        maySlip?.includes(side) && sides[gap] === side && canGo(goal, gap, 1 - side) ? (0.5 - side) * Infinity : 0,
      );
    const costs = this.#prices.map((price, gap) => price * (sides[gap] ? -SLIPPING.fromAbove : SLIPPING.fromBelow));
    const model = {
      ...this.#model,
      lower: joined(lower, slips(1)),
      upper: joined(upper, slips(0)),
      cost: joined(new Float64Array(lower.length), costs),
    };
    const outcome = solveModel(model, goal.solver, {
      ...goal.tuning,
      highs,
      onProgress,
      ...(!isUnhurried && { shouldStop: budget.isSpent, seconds: budget.secondsLeft }),
    });
    this.#work += (outcome.work ?? 0) + SETTING_UP * model.matrix.values.length;
    const isExact = outcome.point?.x.subarray(lower.length).every((slip) => Math.abs(slip) < 1e-4);
    this.#known = isExact ? { sides: sides.slice(), outcome } : undefined;
    return outcome;
  }

  [Symbol.dispose](): void {}
}
