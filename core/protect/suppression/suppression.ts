import { exposuresOf } from '../../rules/exposures.ts';
import type { Guard, MarkedTable } from '../../rules/marked.ts';
import { meetsBound } from '../../solve/bound.ts';
import type { Effort } from '../../solve/budget.ts';
import { cellsWithStatus, Status } from '../../table/problem.ts';
import type { MethodContext, MethodResult, Progress } from '../method.ts';
import type { Witness } from '../witnesses/witness.ts';
import { partnerBound } from './bounds/partner-bound.ts';
import { hideCheapestWitnesses } from './heuristics/cheapest-witness.ts';
import { cleanUp } from './heuristics/clean-up.ts';
import { LoneCells } from './heuristics/lone-cells.ts';
import { Pattern } from './pattern/pattern.ts';
import { Reduction } from './problem/reduction.ts';
import { failureOf } from './search/obstacles.ts';
import { EFFORTS, type EffortLimits } from './tuning.ts';

export interface SuppressionOptions {
  readonly effort: Effort;
  readonly guard: Guard;
}

/** The least that a cell costs a search, as a share of its cost, however much a relaxation wants it. */
const LEAST_PRICE = 0.02;

/** What all the algorithms share: a pattern to work on, the best safe one so far, and the lower bound. */
export class Suppression {
  readonly pattern: Pattern;
  readonly context: MethodContext;
  readonly limits: EffortLimits;
  /** Losses and bounds here leave out the reduction's given loss. */
  bestLoss = Infinity;
  lowerBound: number;
  /** Called while the pattern is the best yet. */
  onBetter: (() => void) | undefined;
  #best: Map<number, readonly Witness[]> | undefined;
  #failure: MethodResult | undefined;
  readonly #duties: number[];
  readonly #sensitive: number;
  /** With whole costs, a bound can be rounded up. */
  readonly #hasWholeCosts: boolean;

  private constructor(table: MarkedTable, { effort, guard }: SuppressionOptions, context: MethodContext) {
    this.context = context;
    this.limits = EFFORTS[effort];
    this.pattern = new Pattern(new Reduction(table.problem, exposuresOf(table, guard)), context);
    const { problem, reduction, hidden, duties } = this.pattern;
    this.lowerBound = partnerBound({ ...problem, equations: reduction.lines }, hidden);
    this.#duties = duties.largestFirst();
    this.#sensitive = cellsWithStatus(table.problem, Status.sensitive).length;
    this.#hasWholeCosts = problem.cost.every(Number.isInteger);
  }

  /** Lets an algorithm work, and hands over the best that it found, however it ended. */
  static run(
    table: MarkedTable,
    options: SuppressionOptions,
    context: MethodContext,
    algorithm: (run: Suppression) => void,
  ): MethodResult {
    const run = new Suppression(table, options, context);
    using _ = run.pattern;
    algorithm(run);
    return run.#result();
  }

  get isOptimal(): boolean {
    return meetsBound(this.bestLoss, this.lowerBound);
  }

  /** Whether there is any point in going on. */
  get isOpen(): boolean {
    return !this.isOptimal && !this.#failure && this.context.budget.stopped === 'done';
  }

  get unmetDuties(): number[] {
    return this.#duties.filter((duty) => !this.pattern.evidence.supportOf(duty));
  }

  raiseBound(bound: number): void {
    const rounded = this.#hasWholeCosts ? Math.ceil(bound * (1 - 1e-9) - 1e-6) : bound;
    this.lowerBound = Math.max(this.lowerBound, Math.min(rounded, this.bestLoss));
  }

  report(title: string, done: number, total: number): void {
    this.relay(() => ({ title, done, total }));
  }

  /** Reports a phase, which may be another run's, with this run's figures. */
  relay(phase: () => Pick<Progress, 'title' | 'done' | 'total'>): void {
    this.context.onProgress?.(() => {
      const { loss, evidence, reduction } = this.pattern;
      const share = this.#best ? 1 : evidence.size / Math.max(1, this.#duties.length);
      return {
        ...phase(),
        proved: Math.floor(share * this.#sensitive),
        sensitive: this.#sensitive,
        loss:
          reduction.givenLoss +
          (this.#best && evidence.size < this.#duties.length ? this.bestLoss : Math.min(loss, this.bestLoss)),
        lowerBound: reduction.givenLoss + this.lowerBound,
        hasResult: this.#best !== undefined,
      };
    });
  }

  /** Publishes every secondary cell, and forgets all witnesses. */
  clear(): void {
    for (const duty of this.#duties) this.pattern.rely(duty, undefined);
    this.pattern.sweep();
  }

  /** Hides just the secondary cells that are wanted. The duties that relied on any other are unmet again. */
  moveTo(isWanted: (cell: number) => boolean): void {
    const { pattern } = this;
    for (const cell of cellsWithStatus(pattern.problem, Status.safe)) {
      if (!isWanted(cell)) for (const duty of pattern.evidence.relyingOn(cell)) pattern.rely(duty, undefined);
      pattern.setHidden(cell, isWanted(cell));
    }
  }

  /**
   * Hides whatever the unmet duties still need. A relaxation's `shares` discount the cells that it
   * would hide. False if that gave no safe pattern.
   */
  complete(title: string, shares?: Float64Array, limits = this.limits): boolean {
    const { pattern } = this;
    const { cost } = pattern.problem;
    const duties = this.unmetDuties;
    const lone = shares ? undefined : new LoneCells(pattern);
    for (const [cell, share] of shares?.entries() ?? [])
      pattern.setPrice(cell, cost[cell] * Math.max(LEAST_PRICE, 1 - share));
    const unmet = hideCheapestWitnesses(pattern, duties, limits, {
      onHide: (cell) => lone?.partnerFound(cell),
      onTurn: (done) => this.report(title, done, duties.length),
    });
    for (const [cell, price] of cost.entries()) pattern.setPrice(cell, price);
    if (unmet?.length === 0) this.keepIfBest();
    else if (unmet && !this.#best) this.#failure = failureOf(pattern, unmet);
    return unmet?.length === 0;
  }

  /** The quickest way to a first safe pattern. False if there is none. */
  start(): boolean {
    return this.complete('Hiding cells', undefined, EFFORTS.fast);
  }

  cleanUp(): void {
    if (this.limits.cleanUpWork > 0)
      cleanUp(this.pattern, this.limits, (done, total) => this.report('Publishing what it can', done, total));
    this.pattern.sweep();
    this.keepIfBest();
  }

  /** Call only when every duty is met. */
  keepIfBest(): void {
    const { evidence, problem } = this.pattern;
    let loss = 0;
    for (let cell = 0; cell < problem.cellCount; cell++)
      if (evidence.through(cell).length > 0) loss += problem.cost[cell];
    if (loss >= this.bestLoss) return;
    this.bestLoss = loss;
    this.#best = evidence.copy();
    this.onBetter?.();
  }

  goBackToBest(): void {
    for (const [duty, support] of this.#best ?? []) this.pattern.rely(duty, support);
    this.pattern.sweep();
  }

  /** 1 for each secondary cell of the best pattern. */
  bestCells(): Uint8Array {
    const cells = new Uint8Array(this.pattern.problem.cellCount);
    for (const { shift } of this.#bestWitnesses()) for (const cell of shift.indices) cells[cell] = 1;
    return cells;
  }

  #bestWitnesses(): Witness[] {
    return [...new Set([...(this.#best?.values() ?? [])].flat())];
  }

  #result(): MethodResult {
    const { reduction, duties } = this.pattern;
    if (!this.#best) {
      const [duty = this.#duties[0] ?? 0] = this.unmetDuties;
      return this.#failure ?? { status: 'unfinished', cell: reduction.original(duties.cell(duty)) };
    }
    return {
      status: 'protected',
      kind: 'suppression',
      ...reduction.expand(this.#bestWitnesses().map(({ shift }) => shift)),
      lowerBound: reduction.givenLoss + Math.min(this.lowerBound, this.bestLoss),
    };
  }
}
