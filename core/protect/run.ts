import { type Message, say } from '../messages/message.ts';
import { meetsBound } from '../solve/bound.ts';
import type { Failure, MethodContext, Progress } from './method.ts';

/** The figures of a run that its progress shows, with losses as the user sees them. */
export type Standing = Pick<Progress, 'proved' | 'sensitive' | 'loss' | 'lowerBound' | 'hasResult'>;

/**
 * One run of a method on one table. It holds the incumbent, which is the best safe solution so far, and a lower bound
 * on the loss of any safe solution, and it reports both. Each method extends it with the steps that its algorithms share.
 */
export abstract class Run<Solution> {
  readonly context: MethodContext;
  #best: Solution | undefined;
  #bestLoss = Infinity;
  #lowerBound = 0;
  /** Set once it is known that the run can find no solution. */
  protected failure: Failure | undefined;
  readonly #sensitive: number;

  protected constructor(context: MethodContext, sensitiveCells: number) {
    this.context = context;
    this.#sensitive = sensitiveCells;
  }

  get best(): Solution | undefined {
    return this.#best;
  }

  /** On the scale that the method works in, as is `lowerBound`. Infinite until there is a solution. */
  get bestLoss(): number {
    return this.#bestLoss;
  }

  get lowerBound(): number {
    return this.#lowerBound;
  }

  get isOptimal(): boolean {
    return meetsBound(this.#bestLoss, this.#lowerBound);
  }

  /** Whether there is any point in going on. */
  get isOpen(): boolean {
    return !this.isOptimal && !this.failure && this.context.budget.stopped === 'done';
  }

  raiseBound(bound: number): void {
    this.raiseBoundUncapped(Math.min(bound, this.#bestLoss));
  }

  report(phase: Message, done = 0, total = 1): void {
    this.context.onProgress?.(() => ({ phase, title: say(phase), done, total, ...this.standing() }));
  }

  /** For a bound that holds for only some solutions, and may therefore exceed the incumbent's loss. */
  protected raiseBoundUncapped(bound: number): void {
    this.#lowerBound = Math.max(this.#lowerBound, bound);
  }

  /** Makes a solution the incumbent. The caller has judged that it is the better one. */
  protected keep(solution: Solution, loss: number): void {
    this.#best = solution;
    this.#bestLoss = loss;
  }

  /** Turns a loss on the method's scale into the one that the report will show. */
  protected abstract shownLoss(loss: number): number;

  protected standing(): Standing {
    const hasResult = this.#best !== undefined;
    return {
      sensitive: this.#sensitive,
      proved: hasResult ? this.#sensitive : 0,
      loss: this.shownLoss(hasResult ? this.#bestLoss : 0),
      lowerBound: this.shownLoss(this.#lowerBound),
      hasResult,
    };
  }
}
