import type { RoomLimits } from '../../solve/shift/model.ts';

/** Asks for a witness that moves a cell by an amount, which would bring a duty nearer to being met. */
export interface Move {
  readonly cell: number;
  readonly amount: number;
  /** The insider against whom a protection level must hold. `held` and `limits` are then what they know. */
  readonly insider?: number;
  /** Cells that must not move, and cells that have less room than their a priori bounds give. */
  readonly held?: readonly number[];
  readonly limits?: RoomLimits;
  /** The cells of other insiders. A witness that avoids them serves against those insiders too. */
  readonly avoided?: readonly number[];
  /** If this is present, less than the amount is welcome too, provided that it exceeds this distance. */
  readonly floor?: number;
}
