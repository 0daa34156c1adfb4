import type { Answer, Circuits, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import type { WorkCounter } from '../../../solve/shift/work-counter.ts';
import type { Cells } from '../../witnesses/witness.ts';
import type { Pattern } from '../pattern/pattern.ts';
import { CIRCUITS, WORK } from '../tuning.ts';

/**
 * Decides when the searches eliminate the pattern's cells afresh, and in what order. Old circuits stay valid, but they miss
 * the cells hidden since, and need pivots to avoid those published since.
 */
export class PatternCircuits {
  /** How much a cell is preferred as a basic one: by its room, but less so if an insider knows it. */
  readonly preference: Float64Array;
  /** All cells, the most preferred first. */
  readonly order: Int32Array;
  /** Whether an elimination has had to give up. One of the entire table would then do so too. */
  areTooDense = false;
  readonly #pattern: Pattern;
  readonly #work: WorkCounter;
  readonly #paidFor = new WeakSet<Circuits>();
  #circuits: Circuits | undefined;
  #versions = 0;
  #hasChanged = true;
  /** Then the searches start from the equations for the rest of the run. */
  #areHiddenTooDense = false;
  /** The work at which the next elimination is due. */
  #dueAt = 0;

  constructor(pattern: Pattern, { above, below, insider }: Cells, work: WorkCounter) {
    this.#pattern = pattern;
    this.#work = work;
    this.preference = above.map(
      (room, cell) => Math.min(room, below[cell]) * (insider[cell] >= 0 ? CIRCUITS.insiderPreference : 1),
    );
    this.order = mostPreferredFirst(Int32Array.from(above.keys()), this.preference);
    pattern.onChange(() => {
      this.#hasChanged = true;
    });
  }

  /** Brings the circuits of the hidden cells up to date. */
  renew(): void {
    if (!this.#hasChanged || this.#areHiddenTooDense) return;
    this.#circuits = this.#circuitsOf(this.#hidden());
    this.#hasChanged = false;
    this.#dueAt = Infinity;
  }

  /** Searches among the circuits of the hidden cells. */
  *searchWithin(query: Query): Task<Answer> {
    if (this.#work.total >= this.#dueAt) this.renew();
    return yield* this.search({ ...query, confined: true }, this.#circuits as Circuits);
  }

  /** The circuits of the hidden cells and then of these published ones, for searches that may pay for a cell. */
  including(published: Int32Array): Circuits {
    return this.#circuitsOf(this.#hidden(), published);
  }

  /** Each thread eliminates for itself, but the work is counted once, so that it does not depend on their number. */
  *search(query: Query, circuits: Circuits): Task<Answer> {
    const answer = yield { ...query, circuits };
    if (this.#paidFor.has(circuits)) return answer;
    this.#paidFor.add(circuits);
    const work = (answer.elimination?.work ?? 0) + WORK.perCell * this.order.length;
    this.#work.add(work);
    this.areTooDense ||= answer.elimination?.isComplete === false;
    if (circuits !== this.#circuits) return answer;
    this.#areHiddenTooDense = answer.elimination?.isComplete === false;
    this.#dueAt = this.#work.total + CIRCUITS.renewalInterval * work;
    return answer;
  }

  #hidden(): Int32Array {
    return this.order.filter((cell) => this.#pattern.hidesCell(cell));
  }

  #circuitsOf(first: Int32Array, second: Int32Array = new Int32Array()): Circuits {
    // Every query names the order, and a shared buffer is not copied on its way to another thread.
    const order = new Int32Array(new SharedArrayBuffer(first.byteLength + second.byteLength));
    order.set(first);
    order.set(second, first.length);
    return { version: ++this.#versions, order };
  }
}

export function mostPreferredFirst(cells: Int32Array, preference: Float64Array): Int32Array {
  return cells.sort((a, b) => preference[b] - preference[a] || a - b);
}
