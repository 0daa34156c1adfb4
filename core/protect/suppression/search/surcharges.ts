import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Pattern, Task } from '../pattern/pattern.ts';
import type { EffortLimits } from '../tuning.ts';

/** Each toll, as a share of what a cell that can carry the move tends to cost. */
const RUNGS = [0.001, 0.01, 0.1, 1, 30];
/** The first rung drifts until about one search in ten has to climb from it. */
const RISE = 0.2;
const FALL = 0.02;
/** The first searches have the largest levels, and shape the pattern. They get this many times the pivots. */
const GENEROUS = 4;
const NEIGHBOURS = 25;

/**
 * Hidden cells are almost free, so a search may have to sift very many of them before it can be sure
 * of the cheapest witness. A toll on every cell keeps it near home, for a dearer but shorter one.
 * A search that runs out of pivots starts again with a higher toll, and the last goes to HiGHS.
 */
export class Tolls {
  readonly #pivots: () => number;
  readonly #rooms: Float64Array;
  readonly #costs: Float64Array;
  readonly #least: number;
  #rung = 0;

  constructor(pattern: Pattern, { searchPivots, generousWork }: EffortLimits) {
    const { problem, cells, token } = pattern;
    const generousUntil = pattern.work + generousWork;
    const room = (cell: number) => Math.min(cells.above[cell], cells.below[cell]);
    const byRoom = cellsWithStatus(problem, Status.safe).sort((a, b) => room(a) - room(b));
    const batches = Math.ceil(byRoom.length / NEIGHBOURS);
    const batch = (i: number) => byRoom.slice(i * NEIGHBOURS, (i + 1) * NEIGHBOURS);
    this.#pivots = () => (pattern.work < generousUntil ? GENEROUS : 1) * searchPivots;
    this.#least = 1000 * token;
    this.#rooms = new Float64Array(batches).map((_, i) => room(batch(i)[0]));
    this.#costs = this.#rooms.map((_, i) => {
      const costs = Float64Array.from(batch(i), (cell) => problem.cost[cell]).sort();
      return costs[costs.length >> 2];
    });
  }

  *search(query: Query): Task<Answer> {
    const typical = Math.max(this.#least, this.#typicalCost(Math.abs(query.amount)));
    const first = Math.floor(this.#rung);
    let work = 0;
    for (let rung = first; rung < RUNGS.length; rung++) {
      const pivots = this.#pivots() * (rung === RUNGS.length - 1 ? 4 : 1);
      const answer = yield { ...query, pivots, surcharge: RUNGS[rung] * typical };
      const isDone = answer.status !== 'limit';
      if (rung === first) this.#rung = Math.max(0, Math.min(RUNGS.length - 1, this.#rung + (isDone ? -FALL : RISE)));
      work += answer.work;
      if (isDone) return { ...answer, work };
    }
    return yield { ...query, surcharge: RUNGS[RUNGS.length - 1] * typical };
  }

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
