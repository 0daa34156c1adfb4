import { type Duties, Kind } from '../../witnesses/duties.ts';
import type { Move } from '../../witnesses/move.ts';

/**
 * The moves against insiders that have needed a secondary cell at some time. There are too many such moves for the
 * relaxation to ask for all, so it asks for these.
 */
export class CostlyMoves {
  /** The moves by one unit. */
  readonly byUnit = new Map<string, Move>();
  /** The upward and downward duties, each with an insider against whom it was costly. */
  readonly byLevel = new Map<string, { duty: number; insider: number }>();
  readonly #duties: Duties;

  constructor(duties: Duties) {
    this.#duties = duties;
  }

  /** Call when a move could not be made within the hidden cells. */
  note(duty: number, move: Move): void {
    if (this.#duties.kind(duty) === Kind.unit) this.byUnit.set(`${move.cell} ${move.held?.[0]}`, move);
    if (move.insider !== undefined) this.byLevel.set(`${duty} ${move.insider}`, { duty, insider: move.insider });
  }
}
