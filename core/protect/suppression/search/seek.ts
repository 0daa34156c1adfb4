import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { Kind, type Move, type WitnessesOf } from '../../witnesses/duties.ts';
import { Witness } from '../../witnesses/witness.ts';
import { type Cut, capacityCut, coverCut } from '../bounds/cuts.ts';
import type { Pattern, Task } from '../pattern/pattern.ts';

/** How one pass looks for witnesses. */
export interface Seeker {
  readonly witnessesOf: WitnessesOf;
  search(query: Query, duty: number): Task<Answer>;
  /** From now on, `witnessesOf` must know it. */
  found(witness: Witness): void;
}

export interface Refusal {
  readonly move: Move;
  readonly ray: SparseVector;
  /** How far the cell can go at most. */
  readonly limit: number;
}

/** A duty's support or, if there is none, why each move is impossible. With neither, a search gave up. */
export type Sought =
  | { readonly support: readonly Witness[]; readonly refusals?: undefined }
  | { readonly support?: undefined; readonly refusals?: readonly Refusal[] };

/** Searches until the witnesses at hand meet a duty, or cannot. */
export function* seek(pattern: Pattern, duty: number, seeker: Seeker): Task<Sought> {
  for (;;) {
    const review = pattern.duties.review(duty, seeker.witnessesOf, pattern.priceOf);
    if (review.support) return review;
    const refusals: Refusal[] = [];
    const found: { witness: Witness; price: number }[] = [];
    for (const move of review.moves) {
      // No witness through a cell can cost less than the cell.
      if (found.some(({ price }) => price <= pattern.priceOf(move.cell))) continue;
      const outcome = yield* make(pattern, duty, move, seeker);
      if (!outcome) continue;
      const price = outcome instanceof Witness ? pattern.priceOfAll(outcome.shift) : Infinity;
      if (price > 0 && pattern.duties.kind(duty) === Kind.budge)
        pattern.hardBudges.set(`${move.cell} ${move.held?.[0]}`, move);
      if (price > 0 && move.insider !== undefined)
        pattern.hardLevels.set(`${duty} ${move.insider}`, { duty, insider: move.insider });
      if (!(outcome instanceof Witness)) refusals.push(outcome);
      else if (found.push({ witness: outcome, price }) === review.compare) break;
    }
    if (found.length > 0)
      seeker.found(found.reduce((best, other) => (other.price < best.price ? other : best)).witness);
    else if (!pattern.duties.owesLess(duty, review.moves[0]))
      return refusals.length === review.moves.length ? { refusals } : {};
  }
}

/** Each refusal of a move with a floor gives a smaller distance to try, so the first success is the furthest. */
export function* make(
  pattern: Pattern,
  duty: number,
  move: Move,
  seeker: Pick<Seeker, 'search'>,
): Task<Witness | Refusal | undefined> {
  const { cell, held, limits, shunned, floor = Infinity } = move;
  const sign = Math.sign(move.amount);
  const surcharge = shunned && {
    indices: Int32Array.from(shunned),
    values: new Float64Array(shunned.length).fill(20 * pattern.token),
  };
  for (let distance = Math.abs(move.amount); ; ) {
    const answer = yield* seeker.search(
      { pinned: cell, amount: sign * distance, closed: held, limits, extraCosts: surcharge },
      duty,
    );
    if (answer.status === 'limit') return undefined;
    if (answer.status === 'optimal') {
      const witness = new Witness(answer, pattern.cells);
      return pattern.duties.isMadeBy(witness, { ...move, amount: sign * distance }) ? witness : undefined;
    }
    if (!(answer.limit > floor * (1 + 1e-9))) return { move, ray: answer.ray, limit: answer.limit };
    distance = answer.limit;
  }
}

/** What the refusals of a duty's moves, made while some cells were shut, say of every safe pattern. */
export function cutFrom(
  pattern: Pattern,
  duty: number,
  refusals: readonly Refusal[],
  isShut: (cell: number) => boolean,
): Cut | undefined {
  const { move, ray } = refusals[refusals.length - 1];
  if (pattern.duties.amount(duty) !== 0) return capacityCut(ray, move, pattern.cells);
  // A held cell is no help even if it is hidden.
  const held = new Set(refusals.flatMap(({ move }) => move.held ?? []));
  return coverCut(
    refusals.map(({ ray }) => ray),
    (cell) => isShut(cell) && !held.has(cell),
    pattern.cells,
  );
}
