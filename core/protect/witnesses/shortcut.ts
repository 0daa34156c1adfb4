import type { Answer, Query } from '../../solve/shift/pool/answerer.ts';
import type { Task } from '../../solve/shift/pool/scheduler.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import { SHORTCUT } from './tuning.ts';

const { slowSearchWork, walkWork, walkShare, cheapEnough, smoothing, leastGain } = SHORTCUT;

/** What a method tells a shortcut about its costs. */
export interface Pricing {
  /** What it would add to the loss to rely on a shift. */
  ofShift(shift: SparseVector): number;
  /** The loss of the solution that is being built. */
  readonly loss: number;
  /** About what a search pays for a cell that adds nothing to the loss. */
  readonly negligible: number;
}

/**
 * Where the simplex is slow, a walk goes first. The simplex is then asked only if it is likely to pay:
 *
 *     expected saving / loss  >  the simplex's mean work / worth
 *
 * Here `worth` is the work that one would spend to save the entire loss.
 */
export class Shortcut {
  readonly #pricing: Pricing;
  readonly #worth: number;
  #meanWork = 0;
  /** The share of the cost of a walk's answer that the simplex has saved of late. */
  #meanGain = 1;

  constructor(pricing: Pricing, worth: number) {
    this.#pricing = pricing;
    this.#worth = worth;
  }

  /** Says that the simplex will take at least about this much work. */
  expect(work: number): void {
    this.#meanWork = Math.max(this.#meanWork, work);
  }

  /** `costOfFailure` is what is lost if no witness is found. */
  *search(query: Query, costOfFailure: number, bySimplex: (query: Query) => Task<Answer>): Task<Answer> {
    const pricing = this.#pricing;
    const costOf = (answer: Answer) => (answer.status === 'optimal' ? pricing.ofShift(answer.shift) : costOfFailure);
    const walk = { work: Math.min(walkWork, this.#meanWork * walkShare), enough: cheapEnough * pricing.negligible };
    const walked = this.#meanWork > slowSearchWork ? yield { ...query, pivots: 0, walk } : undefined;
    const walkCost = walked ? costOf(walked) : Infinity;
    const expectedSaving = walkCost * Math.max(leastGain, this.#meanGain);
    if (walked && expectedSaving * this.#worth <= this.#meanWork * pricing.loss) return walked;

    const answer = yield* bySimplex(query);
    this.#meanWork += smoothing * (answer.work - this.#meanWork);
    if (walkCost < Infinity)
      this.#meanGain += smoothing * (Math.max(0, 1 - costOf(answer) / walkCost) - this.#meanGain);
    return walked?.status === 'optimal' && (answer.status !== 'optimal' || costOf(walked) < costOf(answer))
      ? walked
      : answer;
  }
}
