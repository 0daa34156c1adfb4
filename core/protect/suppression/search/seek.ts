import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import type { Move } from '../../witnesses/move.ts';
import { Witness } from '../../witnesses/witness.ts';
import { type Cut, capacityCut, coverCut } from '../bounds/cuts.ts';
import type { Support } from '../pattern/evidence.ts';
import { PRICES } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/** How one step of an algorithm looks for witnesses. */
export interface Seeker {
  /** The witnesses at hand that may move a cell, for a duty. */
  witnessesOf(cell: number, duty: number): readonly Witness[];
  search(query: Query, duty: number): Task<Answer>;
  /** Is told of each new witness, which `witnessesOf` must list from then on. */
  found(witness: Witness): void;
}

/** A Farkas certificate that a move is impossible. */
export interface Certificate {
  readonly move: Move;
  readonly ray: SparseVector;
  /** How far the cell can go at most. */
  readonly limit: number;
}

/** A duty's support or, if there is none, a certificate for each move. If both are absent, a search gave up. */
export type Sought =
  | { readonly support: Support; readonly certificates?: undefined }
  | { readonly support?: undefined; readonly certificates?: readonly Certificate[] };

/** Searches for new witnesses until those at hand meet a duty, or none can be found. */
export function* seek(workspace: Workspace, duty: number, seeker: Seeker): Task<Sought> {
  const { duties, prices, costlyMoves } = workspace;
  for (;;) {
    const review = duties.review(duty, (cell) => seeker.witnessesOf(cell, duty), prices.ofCell);
    if (review.support) return review;
    const certificates: Certificate[] = [];
    const found: { witness: Witness; price: number }[] = [];
    for (const move of review.moves) {
      // No witness through a cell can cost less than the cell.
      if (found.some(({ price }) => price <= prices.ofCell(move.cell))) continue;
      const outcome = yield* makeMove(workspace, duty, move, seeker);
      if (!outcome) continue;
      const price = outcome instanceof Witness ? prices.ofShift(outcome.shift) : Infinity;
      if (price > 0) costlyMoves.note(duty, move);
      if (!(outcome instanceof Witness)) certificates.push(outcome);
      else if (found.push({ witness: outcome, price }) === review.compare) break;
    }
    if (found.length > 0)
      seeker.found(found.reduce((best, other) => (other.price < best.price ? other : best)).witness);
    else if (!duties.owesLess(duty, review.moves[0]))
      return certificates.length === review.moves.length ? { certificates } : {};
  }
}

/**
 * Finds a witness for one move, or a certificate that there is none. Undefined if a search gave up. If the move has a
 * floor, each certificate gives a smaller distance to try, so the first witness goes as far as any can.
 */
export function* makeMove(
  { duties, prices, cells }: Workspace,
  duty: number,
  move: Move,
  seeker: Pick<Seeker, 'search'>,
): Task<Witness | Certificate | undefined> {
  const { cell, held, limits, avoided, floor = Infinity } = move;
  const sign = Math.sign(move.amount);
  const extraCosts = avoided && {
    indices: Int32Array.from(avoided),
    values: new Float64Array(avoided.length).fill(PRICES.avoidedMultiple * prices.negligible),
  };
  for (let distance = Math.abs(move.amount); ; ) {
    const answer = yield* seeker.search(
      { pinned: cell, amount: sign * distance, closed: held, limits, extraCosts },
      duty,
    );
    if (answer.status === 'limit') return undefined;
    if (answer.status === 'optimal') {
      const witness = new Witness(answer, cells);
      return duties.isMadeBy(witness, { ...move, amount: sign * distance }) ? witness : undefined;
    }
    if (!(answer.limit > floor * (1 + 1e-9))) return { move, ray: answer.ray, limit: answer.limit };
    distance = answer.limit;
  }
}

/** The cut that follows from the certificates for a duty's moves. `wasClosed` tells the cells that the searches could not use. */
export function cutFrom(
  { duties, cells }: Workspace,
  duty: number,
  certificates: readonly Certificate[],
  wasClosed: (cell: number) => boolean,
): Cut | undefined {
  const { move, ray } = certificates[certificates.length - 1];
  if (duties.amount(duty) !== 0) return capacityCut(ray, move, cells);
  // A held cell is no help even if it is hidden.
  const held = new Set(certificates.flatMap(({ move }) => move.held ?? []));
  return coverCut(
    certificates.map(({ ray }) => ray),
    (cell) => wasClosed(cell) && !held.has(cell),
    cells,
  );
}
