import type { MarkedTable } from '../../rules/marked.ts';
import { unpublishedCells } from '../../rules/marked.ts';
import { meetsBound } from '../../solve/bound.ts';
import { type Effort, SECOND } from '../../solve/budget.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import { WholeSearch } from '../../solve/integer/search.ts';
import type { Model } from '../../solve/model/model.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { Session } from '../../solve/model/session.ts';
import { cellsWithStatus, isListedEmpty, Status } from '../../table/problem.ts';
import type { MethodContext, MethodResult } from '../method.ts';
import { randomFor } from '../method.ts';
import { networkOf } from '../network.ts';
import { roundByFlow } from './flow.ts';
import { Grid } from './grid.ts';
import type { Directions } from './levels.ts';
import { widened, zeroRestricted } from './models.ts';

/** Moves without a gain that the search allows itself, its work on the loss, and the most entries for HiGHS's LP and its branch-and-cut. */
const EFFORTS = {
  fast: { patience: 30_000, improving: 0.2 * SECOND, relaxed: 0, whole: 300, nodes: 100 },
  normal: { patience: 400_000, improving: 2 * SECOND, relaxed: 60_000, whole: 1500, nodes: 500 },
  thorough: { patience: 10_000_000, improving: 30 * SECOND, relaxed: 600_000, whole: 60_000, nodes: 100_000 },
};
const WIDENINGS = [0, 1, 2, 3, 5, 10, 100];

export interface RoundingOptions {
  /** In units. */
  readonly base: number;
  readonly maxSteps: number;
  readonly effort: Effort;
  readonly directions?: Directions;
}

/** Controlled rounding: by flow where the table is a network, and otherwise by search and by HiGHS. */
export function roundTable(table: MarkedTable, options: RoundingOptions, context: MethodContext): MethodResult {
  const { problem } = table;
  const { base } = options;
  const grid = new Grid(table, base, options.directions);
  const { lower, upper } = grid.limits;
  const stuck = [...lower.keys()].filter((cell) => lower[cell] > upper[cell]);
  if (stuck.length > 0) return { status: 'conflict', cells: stuck, blockers: [] };
  const run = new Rounding(table, grid, options, context);
  run.work();
  if (!run.best) {
    const blockers = cellsWithStatus(problem, Status.fixed).filter((cell) => !isListedEmpty(problem, cell));
    return run.isImpossible ? { status: 'conflict', cells: [], blockers } : { status: 'unfinished' };
  }
  const [steps] = grid.scoreOf(run.best);
  const none = run.hasNoPlain ? 'No rounding exists' : 'No rounding was found';
  return {
    status: 'protected',
    kind: 'rounding',
    base,
    hidden: new Uint8Array(problem.cellCount),
    witnesses: [],
    published: run.best.map((multiple) => multiple * base + 0),
    lowerBound: run.inAmounts(steps === 0 ? run.bound : grid.lossOf(grid.nearest(grid.limits))),
    notes:
      steps === 0
        ? []
        : [
            `${none} that ${options.directions?.size ? 'keeps the levels and ' : ''}takes every cell to a multiple next to its value, so the steps were widened.`,
          ],
  };
}

class Rounding {
  best: Float64Array | undefined;
  /** On the loss of a zero-restricted rounding, in bases. */
  bound: number;
  /** Proved: there is no zero-restricted rounding, or none at all. */
  hasNoPlain = false;
  isImpossible = false;
  readonly #table: MarkedTable;
  readonly #grid: Grid;
  readonly #base: number;
  readonly #widenings: number[];
  readonly #limits: (typeof EFFORTS)[Effort];
  readonly #context: MethodContext;

  constructor(table: MarkedTable, grid: Grid, { base, maxSteps, effort }: RoundingOptions, context: MethodContext) {
    this.#table = table;
    this.#grid = grid;
    this.#base = base;
    this.#widenings = [...WIDENINGS.filter((steps) => steps < maxSteps), maxSteps];
    this.#limits = EFFORTS[effort];
    this.#context = context;
    this.bound = grid.lossOf(grid.nearest(grid.limits));
  }

  inAmounts(loss: number): number {
    return (loss * this.#base) / 10 ** this.#table.problem.decimals;
  }

  work(): void {
    const { problem } = this.#table;
    const grid = this.#grid;
    const { lower, upper } = grid.windows(0);
    this.hasNoPlain = lower.some((own, cell) => own > upper[cell]);
    this.#report('Rounding');
    const isFlow = !this.hasNoPlain && grid.rhs.every((own) => own === 0) && !unpublishedCells(this.#table).includes(1);
    const network = isFlow && networkOf(problem);
    this.best = network ? roundByFlow(network, grid, this.#context.budget) : undefined;
    if (this.best) {
      this.bound = grid.lossOf(this.best);
      return;
    }

    const lattice = new Lattice(problem.equations, grid.rhs);
    const size = problem.equations.values.length;
    this.#search(lattice, grid.ideal);
    if (size <= this.#limits.relaxed && !this.hasNoPlain) {
      const { point, status } = this.#solve('Finding a lower bound', zeroRestricted(grid, lattice), false);
      this.hasNoPlain = status === 'infeasible';
      if (point) {
        this.bound = Math.max(this.bound, point.objective);
        this.#search(lattice, point.x);
      }
    }
    if (this.best && (size > this.#limits.whole || meetsBound(grid.lossOf(this.best), this.bound))) return;
    this.#branch(lattice);
  }

  #search(lattice: Lattice, start: Float64Array): void {
    const grid = this.#grid;
    if (!lattice.effects || this.#context.budget.isSpent()) return;
    const search = new WholeSearch(
      lattice,
      lattice.effects,
      grid,
      randomFor(this.#context, this.#table.problem, 'rounding'),
      this.#context.budget.isSpent,
    );
    const windows = this.#widenings.values().map((steps) => grid.windows(steps));
    let isStarted = false;
    for (const window of windows.filter(({ lower, upper }) => lower.every((own, cell) => own <= upper[cell]))) {
      if (isStarted) search.setWindows(window);
      else search.startNear(start, window);
      const isWithin = search.repair(isStarted ? this.#limits.patience / 10 : this.#limits.patience);
      isStarted = true;
      if (!this.#context.budget.takeStep()) return;
      if (!isWithin) continue;
      const found = search.solution;
      this.#offer(found);
      // From here on, only the cells that are beyond their two multiples may be.
      const { lower, upper } = grid.windows(0);
      search.setWindows({
        lower: lower.map((own, cell) => Math.min(own, found[cell])),
        upper: upper.map((own, cell) => Math.max(own, found[cell])),
      });
      search.improve(this.#limits.improving);
      if (this.#context.budget.takeStep()) this.#offer(search.solution);
      return;
    }
  }

  #branch(lattice: Lattice): void {
    const grid = this.#grid;
    const count = grid.ideal.length;
    for (const steps of this.#widenings) {
      this.isImpossible = true;
      const { lower, upper } = grid.windows(steps);
      if ((steps === 0 && this.hasNoPlain) || lower.some((own, cell) => own > upper[cell])) continue;
      const model = steps === 0 ? zeroRestricted(grid, lattice) : widened(grid, lattice, steps);
      const { point, status, bound } = this.#solve('Searching for the best rounding', model, true);
      if (steps === 0 && status === 'infeasible') this.hasNoPlain = true;
      else if (steps === 0) this.bound = Math.max(this.bound, bound);
      this.isImpossible = status === 'infeasible';
      const x = point && grid.ideal.map((_, cell) => Math.round(point.x[cell] + (point.x[count + cell] ?? 0)));
      if (x) this.#offer(x);
      if (this.best && grid.scoreOf(this.best)[0] <= steps) return;
    }
  }

  #solve(title: string, model: Model, isWhole: boolean): Outcome {
    const { highs, budget } = this.#context;
    const stopped = { status: 'limit', bound: -Infinity } as const;
    if (budget.isSpent()) return stopped;
    this.#report(title);
    using session = new Session(
      highs,
      { ...model, integer: isWhole ? new Uint8Array(model.cost.length).fill(1) : undefined },
      budget.isSpent,
    );
    const outcome = session.solve({ nodes: this.#limits.nodes, isInterior: !isWhole && model.cost.length > 3000 });
    return budget.takeStep() ? outcome : stopped;
  }

  #offer(x: Float64Array): void {
    const old = this.best && this.#grid.scoreOf(this.best);
    const difference =
      this.#grid
        .scoreOf(x)
        .map((own, i) => own - (old?.[i] ?? Infinity))
        .find(Boolean) ?? 0;
    if (difference < 0) this.best = x;
    this.#report('Improving the rounding');
  }

  #report(title: string): void {
    const sensitive = cellsWithStatus(this.#table.problem, Status.sensitive).length;
    this.#context.onProgress?.(() => ({
      title,
      done: 0,
      total: 1,
      sensitive,
      proved: this.best ? sensitive : 0,
      hasResult: this.best !== undefined,
      loss: this.inAmounts(this.best ? this.#grid.lossOf(this.best) : 0),
      lowerBound: this.inAmounts(this.bound),
    }));
  }
}
