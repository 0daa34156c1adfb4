import { type Duties, Kind } from '../../witnesses/duties.ts';
import type { Move } from '../../witnesses/move.ts';

/**
 * The moves against insiders that have needed a secondary cell at some time. There are too many such moves for the
 * relaxation to ask for all, so it asks for these.
 */
export class CostlyMoves {
  readonly #duties: Duties;
  readonly #byUnit = new Map<string, Move>();
  readonly #byLevel = new Map<string, { duty: number; insider: number }>();

  constructor(duties: Duties) {
    this.#duties = duties;
  }

  /** Call when a move could not be made within the hidden cells. */
  note(duty: number, move: Move): void {
    if (this.#duties.kind(duty) === Kind.unit) this.#byUnit.set(`${move.cell} ${move.held?.[0]}`, move);
    if (move.insider !== undefined) this.#byLevel.set(`${duty} ${move.insider}`, { duty, insider: move.insider });
  }

  /** The moves by one unit. */
  byUnit(): Iterable<Move> {
    return this.#byUnit.values();
  }

  /** For each upward or downward duty, the insiders against whom it was costly. */
  byLevel(): Map<number, { insider: number }[]> {
    return Map.groupBy(this.#byLevel.values(), ({ duty }) => duty);
  }
}
