import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import { SURCHARGES } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

const { steps, searchPivots, rise, fall, earlyPivots, lastPivots, batchSize } = SURCHARGES;
const LAST_STEP = steps.length - 1;

/** The step at which the first search starts, and the work for which searches get more pivots. */
interface Pace {
  readonly firstStep: number;
  readonly generousWork: number;
}

/**
 * Hidden cells are almost free, so a search may have to explore very many of them before it can be sure of the cheapest
 * witness. A surcharge on every cell keeps it close to the sensitive cell, for a dearer but shorter witness.
 * A search that runs out of pivots starts again with a higher surcharge, and the last attempt may go to HiGHS.
 */
export class Surcharges {
  readonly #pivots: () => number;
  /** The safe cells are put in batches by their room. These are each batch's least room, and its typical cost. */
  readonly #rooms: Float64Array;
  readonly #costs: Float64Array;
  readonly #leastCost: number;
  /** The step at which a search starts, before it is rounded down. */
  #firstStep: number;

  constructor({ problem, cells, decisions, prices, work }: Workspace, pace: Pace) {
    const generousUntil = work.total + pace.generousWork;
    this.#firstStep = pace.firstStep;
    const room = (cell: number) => Math.min(cells.above[cell], cells.below[cell]);
    const byRoom = cellsWithStatus(problem, Status.safe).sort((a, b) => room(a) - room(b));
    const batches = Math.ceil(byRoom.length / batchSize);
    const batch = (i: number) => byRoom.slice(i * batchSize, (i + 1) * batchSize);
    this.#pivots = () => (work.total < generousUntil ? earlyPivots : 1) * searchPivots;
    this.#leastCost = prices.typical;
    this.#rooms = new Float64Array(batches).map((_, i) => room(batch(i)[0]));
    this.#costs = this.#rooms.map((_, i) => {
      const costs = Float64Array.from(batch(i), (cell) => decisions.cost[decisions.of[cell]]).sort();
      return costs[costs.length >> 2];
    });
  }

  *search(query: Query): Task<Answer> {
    const typical = Math.max(this.#leastCost, this.#typicalCost(Math.abs(query.amount)));
    const first = Math.floor(this.#firstStep);
    let work = 0;
    for (let step = first; step <= LAST_STEP; step++) {
      const pivots = this.#pivots() * (step === LAST_STEP ? lastPivots : 1);
      const answer = yield { ...query, pivots, surcharge: steps[step] * typical };
      const isDone = answer.status !== 'limit';
      if (step === first) this.#firstStep = Math.max(0, Math.min(LAST_STEP, this.#firstStep + (isDone ? -fall : rise)));
      work += answer.work;
      if (isDone) return { ...answer, work };
    }
    return yield { ...query, surcharge: steps[LAST_STEP] * typical };
  }

  /** What a cell tends to cost if it has about enough room for this distance. */
  #typicalCost(distance: number): number {
    let [low, high] = [0, this.#rooms.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#rooms[middle] <= distance) low = middle;
      else high = middle - 1;
    }
    return this.#costs[low] ?? 0;
  }
}
