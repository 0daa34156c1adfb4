import type { Budget } from '../../../solve/budget.ts';
import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import { SearchPool } from '../../../solve/shift/pool/pool.ts';
import { type SparseMatrix, type SparseVector, transpose } from '../../../solve/sparse.ts';
import { cellsWithStatus, hiddenFromTheStart, type Problem, roomOf, Status } from '../../../table/problem.ts';
import type { MethodContext } from '../../method.ts';
import { randomFor } from '../../method.ts';
import { Allowances } from '../../witnesses/allowances.ts';
import { Duties, type Move } from '../../witnesses/duties.ts';
import type { Cells, Witness } from '../../witnesses/witness.ts';
import { CutPool } from '../bounds/cuts.ts';
import type { Reduction } from '../problem/reduction.ts';
import { Evidence } from './evidence.ts';

/** A piece of work that asks for searches, and is resumed with their answers. */
export type Task<Result = void> = Generator<Query, Result, Answer>;

export function* ask(query: Query): Task<Answer> {
  return yield query;
}
/** The work of keeping the books on one cell of a witness or a cut. */
export const WORK_AN_ENTRY = 3;
/** Sharing searches out pays once they have taken about half a second, at a third of a millisecond each. */
const SHARED_AFTER_WORK = 80e6;
const SHARED_MEAN_WORK = 50e3;
/** Tasks under way together cannot use each other's cells, which matters less the larger the table. */
const widthFor = (cellCount: number) => Math.min(24, 4 + Math.floor(cellCount / 4000));

/** A suppression pattern in the making, with its evidence and the searches that extend it. */
export class Pattern {
  readonly reduction: Reduction;
  readonly problem: Problem;
  /** For each cell, the lines that it is in. */
  readonly linesOf: SparseMatrix;
  readonly cells: Cells & { readonly status: Uint8Array };
  readonly duties: Duties;
  readonly evidence: Evidence;
  readonly cuts: CutPool;
  /** The moves against insiders that have needed a secondary cell. The relaxation asks for these, not for all. */
  readonly hardBudges = new Map<string, Move>();
  readonly hardLevels = new Map<string, { duty: number; insider: number }>();
  readonly budget: Budget;
  readonly random: () => number;
  /** Every cell that a witness in use moves is hidden. */
  readonly hidden: Uint8Array;
  /** Of the hidden cells, beyond the reduction's given loss. */
  loss = 0;
  /** The arithmetic done so far. Efforts are measured in it. */
  work = 0;
  /** About what a hidden cell costs a search: next to nothing. */
  readonly token: number;
  #searches = 0;
  readonly #tokens: Float64Array;
  readonly #prices: Float64Array;
  readonly #pool: SearchPool;
  readonly #allowances: Allowances;
  #undo: (() => void)[] | undefined;

  constructor(reduction: Reduction, context: MethodContext) {
    const { problem, exposures } = reduction;
    const room = roomOf(problem);
    this.reduction = reduction;
    this.problem = problem;
    this.linesOf = transpose({ ...reduction.lines, columnCount: problem.cellCount });
    this.cells = {
      ...room,
      cost: problem.cost,
      status: problem.status,
      insider: exposures.insider,
      floors: exposures.floors,
    };
    this.#allowances = new Allowances(problem, exposures, context);
    this.duties = new Duties(problem, room, exposures, this.#allowances);
    this.evidence = new Evidence(problem.cellCount);
    this.hidden = hiddenFromTheStart(problem);
    this.cuts = new CutPool(this.hidden);
    this.budget = context.budget;
    this.random = randomFor(context, problem, 'suppression');
    const costs = problem.cost.filter((cost) => cost > 0).sort();
    this.token = 1e-3 * (costs[Math.floor(costs.length / 20)] ?? 1);
    // Varied, so that routes seldom tie.
    this.#tokens = problem.cost.map(() => this.token * (1 + this.random()));
    this.#prices = problem.cost.slice();
    this.#pool = new SearchPool(
      {
        model: { matrix: problem.equations, ...room, cost: problem.cost.map((_, cell) => this.#searchCost(cell)) },
        usable: problem.status.map((status) => Number(status !== Status.fixed)),
        inner: this.hidden,
      },
      { ...context, shouldStop: context.budget.isSpent },
      (context.threads ?? 1) - 1,
    );
  }

  /** What a search pays for hiding a cell. */
  readonly priceOf = (cell: number): number => (this.hidden[cell] ? 0 : this.#prices[cell]);

  priceOfAll({ indices }: SparseVector): number {
    return indices.reduce((sum, cell) => sum + this.priceOf(cell), 0);
  }

  setPrice(cell: number, price: number): void {
    if (this.#prices[cell] === price) return;
    this.#prices[cell] = price;
    if (!this.hidden[cell]) this.#pool.update([cell, this.#searchCost(cell), false]);
  }

  /** The hidden cells that need not be, dearest first. */
  secondaries(among: Iterable<number> = cellsWithStatus(this.problem, Status.safe)): number[] {
    const { status, cost } = this.problem;
    return [...among]
      .filter((cell) => this.hidden[cell] && status[cell] === Status.safe)
      .sort((a, b) => cost[b] - cost[a] || a - b);
  }

  setHidden(cell: number, isHidden: boolean): void {
    if (this.hidden[cell] === Number(isHidden)) return;
    const change = isHidden ? 1 : -1;
    this.hidden[cell] += change;
    this.loss += change * this.problem.cost[cell];
    this.cuts.count(cell, change);
    this.#pool.update([cell, this.#searchCost(cell), isHidden]);
    this.#undo?.push(() => this.setHidden(cell, !isHidden));
  }

  /** Hides the cells that a witness moves, and returns those that were published. */
  hideAll({ shift }: Witness): number[] {
    const added: number[] = [];
    for (const cell of shift.indices) if (!this.hidden[cell]) added.push(cell);
    for (const cell of added) this.setHidden(cell, true);
    return added;
  }

  /** Makes a duty rely on these witnesses, and hides what they move. Without them, the duty is unmet again. */
  rely(duty: number, support: readonly Witness[] | undefined): void {
    const before = this.evidence.supportOf(duty);
    for (const witness of support ?? []) if (witness.duties.length === 0) this.hideAll(witness);
    for (const { shift } of [...(before ?? []), ...(support ?? [])]) this.work += WORK_AN_ENTRY * shift.indices.length;
    this.evidence.assign(duty, support);
    this.#undo?.push(() => this.evidence.assign(duty, before));
  }

  /** Publishes the secondary cells that no witness in use moves. */
  sweep(among?: Iterable<number>): void {
    for (const cell of this.secondaries(among))
      if (this.evidence.through(cell).length === 0) this.setHidden(cell, false);
  }

  /** Keeps what `change` does to the pattern and its evidence only if it returns true. */
  attempt(change: () => boolean): boolean {
    const undo: (() => void)[] = [];
    this.#undo = undo;
    const isKept = change();
    this.#undo = undefined;
    if (!isKept) for (const step of undo.reverse()) step();
    return isKept;
  }

  /**
   * Runs tasks in turns; several at a time where that pays, unless they must go `oneByOne`. Their number and order
   * follow from the problem, never from the machine. Each turn is a step of the budget. False if that ran out first.
   */
  run(tasks: Iterable<Task>, oneByOne = false): boolean {
    const unstarted = tasks[Symbol.iterator]();
    const waiting: { task: Task; ticket: number }[] = [];
    for (;;) {
      const isShared = !oneByOne && this.work > Math.max(SHARED_AFTER_WORK, SHARED_MEAN_WORK * this.#searches);
      const width = isShared ? widthFor(this.problem.cellCount) : 1;
      const fresh = waiting.length < width ? unstarted.next().value : undefined;
      const turn: { task: Task; ticket?: number } | undefined = fresh ? { task: fresh } : waiting.shift();
      if (!turn) return true;
      const answer = turn.ticket === undefined ? undefined : this.#pool.take(turn.ticket);
      if (!this.budget.takeStep()) return false;
      this.work += answer?.work ?? 0;
      if (answer) this.#searches++;
      const next = answer ? turn.task.next(answer) : turn.task.next();
      if (!next.done) waiting.push({ task: turn.task, ticket: this.#pool.submit(next.value, isShared) });
    }
  }

  [Symbol.dispose](): void {
    this.#pool[Symbol.dispose]();
    this.#allowances[Symbol.dispose]();
  }

  #searchCost(cell: number): number {
    return this.#tokens[cell] + this.priceOf(cell);
  }
}
