import type { Answer, Query } from '../../solve/shift/pool/answerer.ts';
import type { Pattern, Task } from '../suppression/pattern/pattern.ts';

/** Below this mean work, the simplex is about as quick as a walk. */
const SLOW_SEARCH = 20e3;
const WALK_WORK = 200e3;
/** The weight of the latest search in the running means. */
const MEMORY = 0.05;
/** However little the simplex has gained of late, it is still asked when the stake is high. */
const LEAST_GAIN = 0.05;

/**
 * Where searches are slow, a walk goes first. The simplex is then asked only if it is likely to pay:
 * `worth` is the work that one would spend to save the whole loss.
 */
export class Shortcut {
  readonly #pattern: Pattern;
  readonly #worth: number;
  #meanWork = 0;
  /** The share of the stake that the simplex saves. */
  #meanGain = 1;

  constructor(pattern: Pattern, worth: number) {
    this.#pattern = pattern;
    this.#worth = worth;
  }

  /** `stakeIfNone` is what a failure costs. Where the walk succeeds, the stake is what its witness costs. */
  *search(query: Query, stakeIfNone: number, bySimplex: (query: Query) => Task<Answer>): Task<Answer> {
    const pattern = this.#pattern;
    const costOf = (answer: Answer) => (answer.status === 'optimal' ? pattern.priceOfAll(answer.shift) : stakeIfNone);
    const walk = { work: Math.min(WALK_WORK, this.#meanWork / 4), enough: 100 * pattern.token };
    const walked = this.#meanWork > SLOW_SEARCH ? yield { ...query, pivots: 0, walk } : undefined;
    const stake = walked ? costOf(walked) : Infinity;
    const hope = stake * Math.max(LEAST_GAIN, this.#meanGain);
    if (walked && hope * this.#worth <= this.#meanWork * pattern.loss) return walked;

    const answer = yield* bySimplex(query);
    this.#meanWork += MEMORY * (answer.work - this.#meanWork);
    if (stake < Infinity) this.#meanGain += MEMORY * (Math.max(0, 1 - costOf(answer) / stake) - this.#meanGain);
    return walked?.status === 'optimal' && (answer.status !== 'optimal' || costOf(walked) < costOf(answer))
      ? walked
      : answer;
  }
}
