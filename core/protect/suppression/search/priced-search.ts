import type { Answer, Circuits, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import { indicesWhere, type SparseVector } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import { Shortcut } from '../../witnesses/shortcut.ts';
import { PRICED, SURCHARGES } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { Surcharges } from './surcharges.ts';

/**
 * Looks for the witness that is cheapest to hide, during one pass over some duties. It searches among the circuits of the
 * entire table if they fit in memory. Otherwise it starts from the equations, or walks where that is slow.
 */
export class PricedSearch {
  /** Whether there are too many duties to be patient with a hard one. */
  readonly isHurried: boolean;
  readonly #workspace: Workspace;
  readonly #shortcut: Shortcut;
  /** The work that one search among the circuits may take. The fewer the duties, the more. */
  readonly #mostWork: number;
  #surcharges: Surcharges | undefined;
  #circuits: Circuits | undefined;

  constructor(workspace: Workspace, dutyCount: number) {
    const { inAll, least, most } = PRICED.work;
    this.isHurried = dutyCount > PRICED.hurriedFrom;
    this.#workspace = workspace;
    this.#shortcut = new Shortcut(workspace.prices, SURCHARGES.worth);
    this.#mostWork = Math.max(least, Math.min(most, inAll / dutyCount));
  }

  *search(query: Query): Task<Answer> {
    const { projections, circuits, problem } = this.#workspace;
    const mayUseCircuits = !projections.areUsed && problem.equations.values.length <= PRICED.mostEntries;
    if (mayUseCircuits && !circuits.areTooDense) {
      const answer = yield* this.#amongCircuits(query);
      if (answer.status === 'optimal') return answer;
    }
    // What the circuits could not settle, or would make too dense, is slow from the equations too.
    const isHard = mayUseCircuits && (this.isHurried || circuits.areTooDense);
    if (isHard) this.#shortcut.expect(this.#mostWork);
    const { usual, hurried, patient } = SURCHARGES.paces;
    this.#surcharges ??= new Surcharges(this.#workspace, isHard ? hurried : mayUseCircuits ? patient : usual);
    const surcharges = this.#surcharges;
    const bySimplex = (same: Query) => surcharges.search(same);
    return yield* projections.search(query, (projected) => this.#shortcut.search(projected, Infinity, bySimplex));
  }

  /**
   * The linear program charges a cell only for the share of the move that it carries, so a sliver may pass through a cell that is
   * very dear to hide. The search is then repeated without cells that dear, and the witness that costs least in full is kept.
   */
  *#amongCircuits(query: Query): Task<Answer> {
    const { circuits, prices } = this.#workspace;
    this.#circuits ??= this.#cheapestFirst();
    const terms = { pivots: PRICED.pivots, mostWork: this.#mostWork, needsNoCertificate: true };
    const first = yield* circuits.search({ ...query, ...terms }, this.#circuits);
    if (first.status !== 'optimal') return first;
    const mostCost = this.#costWithoutSlivers(first.shift, query);
    if (mostCost === undefined) return first;
    const second = yield* circuits.search({ ...query, ...terms, mostCost }, this.#circuits);
    return second.status === 'optimal' && prices.ofShift(second.shift) < prices.ofShift(first.shift) ? second : first;
  }

  /** If one cell costs far more than the linear program charged for the entire shift, a cost that rules it out. */
  #costWithoutSlivers({ indices, values }: SparseVector, { pinned, amount }: Query): number | undefined {
    const { prices, cells } = this.#workspace;
    let [charged, dearest] = [0, 0];
    for (let i = 0; i < indices.length; i++) {
      const price = indices[i] === pinned ? 0 : prices.ofCell(indices[i]);
      const room = (values[i] > 0 ? cells.above : cells.below)[indices[i]];
      charged += (price * Math.abs(values[i])) / Math.min(Math.abs(amount), room);
      dearest = Math.max(dearest, price);
    }
    return dearest > PRICED.sliverRatio * charged ? Math.min(dearest / 2, PRICED.sliverRatio * charged) : undefined;
  }

  #cheapestFirst(): Circuits {
    const { problem, pattern, prices, circuits } = this.#workspace;
    const published = indicesWhere(
      problem.cellCount,
      (cell) => problem.status[cell] === Status.safe && !pattern.hidesCell(cell),
    );
    return circuits.including(published.sort((a, b) => prices.ofCell(a) - prices.ofCell(b) || a - b));
  }
}
