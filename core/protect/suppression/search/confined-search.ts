import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import type { Prices } from '../pattern/prices.ts';
import { CONFINED, WORK } from '../tuning.ts';
import type { PatternCircuits } from './pattern-circuits.ts';

const { walkWork, cheapEnough, shortWorth, smoothing, probeEvery } = CONFINED;

/** What has been seen of late, for moves of about one size. */
interface Experience {
  /** The share of the walks that found a witness, and their mean work. */
  walkSuccess: number;
  walkWork: number;
  /** The mean work of finding a witness among the circuits and taking it up. */
  circuitWork: number;
  searches: number;
}

/**
 * Looks for a witness that moves only hidden cells. The circuits always settle that, but their witnesses have hundreds of cells.
 * A walk often fails, but its witnesses have about ten. Those pass few insiders, and outlast most changes to the pattern. So
 * a walk goes first wherever it has lately been worth its work.
 */
export class ConfinedSearch {
  readonly #circuits: PatternCircuits;
  readonly #prices: Prices;
  readonly #bySize = new Map<number, Experience>();

  constructor(circuits: PatternCircuits, prices: Prices) {
    this.#circuits = circuits;
    this.#prices = prices;
  }

  *search(query: Query): Task<Answer> {
    const seen = this.#experienceOf(query);
    if (
      seen.searches++ % probeEvery === probeEvery - 1 ||
      shortWorth * seen.walkSuccess * seen.circuitWork > seen.walkWork
    ) {
      const walk = { work: walkWork, enough: cheapEnough * this.#prices.negligible };
      const walked = yield { ...query, start: undefined, confined: true, pivots: 0, walk };
      seen.walkSuccess += smoothing * (Number(walked.status === 'optimal') - seen.walkSuccess);
      seen.walkWork += smoothing * (walked.work - seen.walkWork);
      if (walked.status === 'optimal') return walked;
    }
    const answer = yield* this.#circuits.searchWithin({ ...query, avoided: query.extraCosts?.indices });
    if (answer.status === 'optimal')
      seen.circuitWork += smoothing * (answer.work + WORK.perTakenUp * answer.shift.indices.length - seen.circuitWork);
    return answer;
  }

  #experienceOf({ amount }: Query): Experience {
    const size = Math.clz32(Math.min(Math.abs(amount), 2 ** 31)) >> 1;
    const seen = this.#bySize.get(size) ?? { walkSuccess: 0.5, walkWork: walkWork / 2, circuitWork: 0, searches: 0 };
    this.#bySize.set(size, seen);
    return seen;
  }
}
