import type { Budget } from '../../solve/budget.ts';
import { SearchPool } from '../../solve/shift/pool/pool.ts';
import { Scheduler } from '../../solve/shift/pool/scheduler.ts';
import { WorkCounter } from '../../solve/shift/work-counter.ts';
import { type SparseMatrix, transpose } from '../../solve/sparse.ts';
import { hiddenFromTheStart, type Problem, roomOf, Status } from '../../table/problem.ts';
import { type MethodContext, randomFor } from '../method.ts';
import { Allowances } from '../witnesses/allowances.ts';
import { Duties } from '../witnesses/duties.ts';
import type { Cells } from '../witnesses/witness.ts';
import { CostlyMoves } from './bounds/costly-moves.ts';
import { CutPool } from './bounds/cut-pool.ts';
import { Evidence } from './pattern/evidence.ts';
import { Pattern } from './pattern/pattern.ts';
import { Prices } from './pattern/prices.ts';
import type { Decisions } from './problem/decisions.ts';
import type { Reduction } from './problem/reduction.ts';
import { ConfinedSearch } from './search/confined-search.ts';
import { PatternCircuits } from './search/pattern-circuits.ts';
import { Projections } from './search/projections.ts';

/** Makes the parts that the steps of suppression work with, connects them, and frees them. It has no behaviour of its own. */
export class Workspace {
  readonly reduction: Reduction;
  readonly problem: Problem;
  readonly decisions: Decisions;
  /** For each cell, the lines that it is in. */
  readonly linesOf: SparseMatrix;
  readonly cells: Cells & { readonly status: Uint8Array; readonly decisions: Decisions };
  readonly duties: Duties;

  readonly pattern: Pattern;
  readonly prices: Prices;
  readonly projections: Projections;
  readonly evidence: Evidence;
  readonly cuts: CutPool;
  readonly costlyMoves: CostlyMoves;
  readonly circuits: PatternCircuits;
  readonly confined: ConfinedSearch;

  readonly work = new WorkCounter();
  readonly scheduler: Scheduler;
  readonly budget: Budget;
  readonly random: () => number;
  readonly #pool: SearchPool;
  readonly #allowances: Allowances;

  constructor(reduction: Reduction, context: MethodContext) {
    const { problem, decisions, exposures } = reduction;
    const { insider, floors } = exposures;
    const room = roomOf(problem);
    this.reduction = reduction;
    this.problem = problem;
    this.decisions = decisions;
    this.linesOf = transpose({ ...reduction.lines, columnCount: problem.cellCount });
    this.cells = { ...room, costOfHiding: decisions.costOfHiding, status: problem.status, decisions, insider, floors };
    this.#allowances = new Allowances(problem, exposures, context);
    this.duties = new Duties(problem, room, exposures, this.#allowances);
    this.budget = context.budget;
    this.random = randomFor(context, problem, 'suppression');

    this.pattern = new Pattern(decisions);
    this.prices = new Prices(this.pattern, this.random, (update) => {
      this.#pool.update(update);
      for (const further of this.projections.updatesFor(update[0])) this.#pool.update(further);
    });
    this.projections = new Projections(reduction, this.linesOf, this.prices);
    this.evidence = new Evidence(this.pattern, this.work);
    this.cuts = new CutPool(this.pattern);
    this.costlyMoves = new CostlyMoves(this.duties);
    this.circuits = new PatternCircuits(this.pattern, this.cells, this.work);
    this.confined = new ConfinedSearch(this.circuits, this.prices);

    const cost = problem.cost.map((_, cell) => this.prices.searchCost(cell));
    this.#pool = new SearchPool(
      this.projections.extended({
        model: { matrix: problem.equations, ...room, cost },
        usable: problem.status.map((status, cell) => Number(status !== Status.fixed && !reduction.heldBy.has(cell))),
        inner: hiddenFromTheStart(problem),
      }),
      { ...context, shouldStop: context.budget.isSpent },
      (context.threads ?? 1) - 1,
    );
    this.scheduler = new Scheduler(this.#pool, this.work, context.budget);
  }

  [Symbol.dispose](): void {
    this.#pool[Symbol.dispose]();
    this.#allowances[Symbol.dispose]();
  }
}
