import { type Message, message } from '../../messages/message.ts';
import { type MarkedTable, unpublishedCells } from '../../rules/marked.ts';
import type { Effort } from '../../solve/budget.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import { IntegerSearch } from '../../solve/integer/search.ts';
import type { Candidate } from '../../solve/integer/two-valued.ts';
import type { Bounds, Model } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { Session } from '../../solve/model/session.ts';
import { cellsWithStatus, isListedEmpty, Status } from '../../table/problem.ts';
import { type MethodContext, type MethodResult, randomFor } from '../method.ts';
import { networkOf } from '../network.ts';
import { Run } from '../run.ts';
import { roundByBeliefs } from './beliefs.ts';
import { roundByFlow } from './flow.ts';
import { Grid } from './grid.ts';
import type { Directions } from './levels.ts';
import { integerProgram, zeroRestricted } from './models.ts';
import { EFFORTS, type EffortLimits, MOST_CELLS_FOR_SIMPLEX, STEP_LIMITS, WIDENED_PATIENCE_DIVISOR } from './tuning.ts';

export interface RoundingOptions {
  /** In units of the last decimal. */
  readonly base: number;
  /** How many multiples beyond its two adjacent ones a cell may go. */
  readonly maxSteps: number;
  readonly effort: Effort;
  readonly directions?: Directions;
}

/** Controlled rounding: by minimum-cost flow where the table is a network, and otherwise by belief propagation, local search and branch-and-cut. */
export function roundTable(
  table: MarkedTable,
  options: RoundingOptions,
  context: MethodContext,
): { result: MethodResult; isOptimal: boolean } {
  const grid = new Grid(table, options.base, options.directions);
  const { lower, upper } = grid.hardBounds;
  const withoutMultiple = [...lower.keys()].filter((cell) => lower[cell] > upper[cell]);
  if (withoutMultiple.length > 0)
    return { result: { status: 'conflict', cells: withoutMultiple, blockers: [] }, isOptimal: false };
  const run = new Rounding(table, grid, options, context);
  run.solve();
  // The bound says nothing of a rounding that takes further steps.
  const isOptimal = run.isZeroRestricted && run.isOptimal;
  return { result: run.result(), isOptimal };
}

const areCrossed = ({ lower, upper }: Bounds) => lower.some((bound, cell) => bound > upper[cell]);

/** One run of controlled rounding. A solution gives each cell's multiple of the base, and losses are in bases. */
class Rounding extends Run<Float64Array> {
  readonly #table: MarkedTable;
  readonly #grid: Grid;
  readonly #options: RoundingOptions;
  readonly #stepLimits: number[];
  readonly #limits: EffortLimits;
  /** True once it is proved that no zero-restricted rounding exists. */
  #needsSteps: boolean;

  constructor(table: MarkedTable, grid: Grid, options: RoundingOptions, context: MethodContext) {
    super(context, cellsWithStatus(table.problem, Status.sensitive).length);
    this.#table = table;
    this.#grid = grid;
    this.#options = options;
    this.#stepLimits = [...STEP_LIMITS.filter((steps) => steps < options.maxSteps), options.maxSteps];
    this.#limits = EFFORTS[options.effort];
    this.#needsSteps = areCrossed(grid.boundsWithin(0));
    this.raiseBound(grid.leastLoss());
  }

  /** Whether there is an incumbent that takes no further steps. */
  get isZeroRestricted(): boolean {
    return this.best !== undefined && this.#grid.scoreOf(this.best)[0] === 0;
  }

  solve(): void {
    const { equations } = this.#table.problem;
    const grid = this.#grid;
    this.report(message('rounding.rounding'));
    if (this.#solveAsNetwork()) return;

    const lattice = new Lattice(equations, grid.rhs);
    const entries = equations.values.length;
    const nearest = this.#propagateBeliefs();
    const hasRounding = this.best !== undefined;
    if (!hasRounding) this.#searchLocally(lattice, nearest ?? grid.ideal);
    const fractional = entries <= this.#limits.entriesForLp ? this.#solveRelaxation(lattice) : undefined;
    if (fractional) this.#propagateBeliefs(fractional);
    const start = fractional ?? (hasRounding && !this.#needsSteps ? this.best : undefined);
    if (start && !this.isZeroRestricted) this.#searchLocally(lattice, start);
    if (this.best && (entries > this.#limits.entriesForBranching || this.isOptimal)) return;
    this.#branchAndCut(lattice);
  }

  result(): MethodResult {
    if (!this.best) return this.failure ?? { status: 'unfinished' };
    const { base, directions } = this.#options;
    const [steps] = this.#grid.scoreOf(this.best);
    const why = { isProved: this.#needsSteps, keepsLevels: Boolean(directions?.size) };
    return {
      status: 'protected',
      kind: 'rounding',
      base,
      hidden: new Uint8Array(this.#table.problem.cellCount),
      witnesses: [],
      // Adding 0 turns −0 into 0.
      published: this.best.map((multiple) => multiple * base + 0),
      lowerBound: this.shownLoss(steps === 0 ? this.lowerBound : this.#grid.leastLoss()),
      notes: steps === 0 ? [] : [message('rounding.steps-widened', why)],
    };
  }

  /** The bound is on zero-restricted roundings. An incumbent that takes further steps may lose less, so it sets no cap. */
  override raiseBound(bound: number): void {
    this.raiseBoundUncapped(bound);
  }

  protected override shownLoss(loss: number): number {
    return (loss * this.#options.base) / 10 ** this.#table.problem.decimals;
  }

  /** True if the table is a network and has a zero-restricted rounding. The flow's is then optimal. */
  #solveAsNetwork(): boolean {
    const grid = this.#grid;
    if (this.#needsSteps || grid.rhs.some((rhs) => rhs !== 0) || unpublishedCells(this.#table).includes(1))
      return false;
    const network = networkOf(this.#table.problem);
    const rounding = network && roundByFlow(network, grid, this.context.budget);
    if (!rounding) return false;
    this.keep(rounding, grid.lossOf(rounding));
    this.raiseBound(this.bestLoss);
    return true;
  }

  /** Raises the bound to that of the LP relaxation, and returns its fractional solution, if it has one. */
  #solveRelaxation(lattice: Lattice): Float64Array | undefined {
    if (this.#needsSteps) return undefined;
    const model = zeroRestricted(this.#grid, lattice);
    const { point, status } = this.#solveInHighs(message('rounding.finding-bound'), model);
    this.#needsSteps = status === 'infeasible';
    if (point) this.raiseBound(point.objective);
    return point?.x;
  }

  /** Offers each try that adds up. Returns the one that came nearest to that, as a start for the local search. */
  #propagateBeliefs(fractional?: Float64Array): Float64Array | undefined {
    const { problem } = this.#table;
    const { budget } = this.context;
    const random = randomFor(this.context, problem, 'beliefs');
    const terms = { ...this.#limits, maxSteps: this.#options.maxSteps, fractional };
    let nearest: Candidate | undefined;
    for (const candidate of roundByBeliefs(problem.equations, this.#grid, terms, random, budget.isSpent)) {
      if (!budget.takeStep()) break;
      if (candidate.violation === 0) this.#offer(candidate.x);
      if (candidate.violation < (nearest?.violation ?? Infinity)) nearest = candidate;
      if (this.isZeroRestricted && this.isOptimal) break;
    }
    return nearest?.x;
  }

  /** Looks for a rounding near a fractional solution, allowing ever more steps until there is one, and then lowers its loss. */
  #searchLocally(lattice: Lattice, start: Float64Array): void {
    const grid = this.#grid;
    const { budget } = this.context;
    const { patience, improvingWork } = this.#limits;
    if (!lattice.effects || budget.isSpent()) return;
    const random = randomFor(this.context, this.#table.problem, 'rounding');
    const search = new IntegerSearch(lattice, lattice.effects, grid, random, budget.isSpent);
    let isStarted = false;
    for (const steps of this.#stepLimits) {
      const bounds = grid.boundsWithin(steps);
      if (areCrossed(bounds)) continue;
      if (isStarted) search.setBounds(bounds);
      else search.startNear(start, bounds);
      const isFeasible = search.repair(isStarted ? patience / WIDENED_PATIENCE_DIVISOR : patience);
      isStarted = true;
      if (!budget.takeStep()) return;
      if (!isFeasible) continue;
      const found = search.solution;
      this.#offer(found);
      // While the loss is lowered, no cell may take more steps than it has taken already.
      const { lower, upper } = grid.boundsWithin(0);
      search.setBounds({
        lower: lower.map((bound, cell) => Math.min(bound, found[cell])),
        upper: upper.map((bound, cell) => Math.max(bound, found[cell])),
      });
      search.improve(improvingWork);
      if (budget.takeStep()) this.#offer(search.solution);
      return;
    }
  }

  /** Solves the integer program, allowing ever more steps until the incumbent takes no more than are allowed. */
  #branchAndCut(lattice: Lattice): void {
    const grid = this.#grid;
    let isInfeasible = false;
    for (const steps of this.#stepLimits) {
      isInfeasible = (steps === 0 && this.#needsSteps) || areCrossed(grid.boundsWithin(steps));
      if (isInfeasible) continue;
      const { model, roundingAt } = integerProgram(grid, lattice, steps);
      const { point, status, bound } = this.#solveInHighs(message('rounding.searching'), model);
      isInfeasible = status === 'infeasible';
      if (steps === 0 && isInfeasible) this.#needsSteps = true;
      else if (steps === 0) this.raiseBound(bound);
      if (point) this.#offer(roundingAt(point.x));
      if (this.best && grid.scoreOf(this.best)[0] <= steps) return;
    }
    if (!isInfeasible) return;
    const { problem } = this.#table;
    const blockers = cellsWithStatus(problem, Status.fixed).filter((cell) => !isListedEmpty(problem, cell));
    this.failure = { status: 'conflict', cells: [], blockers };
  }

  #solveInHighs(phase: Message, model: Model): Outcome {
    const { highs, budget } = this.context;
    const stopped = { status: 'limit', bound: -Infinity } as const;
    if (budget.isSpent()) return stopped;
    this.report(phase);
    using session = new Session(highs, model, budget.isSpent);
    const isInterior = !model.integer && model.cost.length > MOST_CELLS_FOR_SIMPLEX;
    const outcome = session.solve({ nodes: this.#limits.nodes, isInterior });
    return budget.takeStep() ? outcome : stopped;
  }

  /** Keeps a rounding whose score comes before the incumbent's in lexicographic order. */
  #offer(rounding: Float64Array): void {
    const incumbent = this.best && this.#grid.scoreOf(this.best);
    const differences = this.#grid.scoreOf(rounding).map((figure, i) => figure - (incumbent?.[i] ?? Infinity));
    if ((differences.find(Boolean) ?? 0) < 0) this.keep(rounding, this.#grid.lossOf(rounding));
    this.report(message('rounding.improving'));
  }
}
