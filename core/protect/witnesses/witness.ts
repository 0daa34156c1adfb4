import type { Floors } from '../../rules/insiders.ts';
import { entryAt, placeOf, type SparseVector, scaled } from '../../solve/sparse.ts';
import type { Room } from '../../table/problem.ts';

/** Half of what the audit allows, so that the audit accepts every witness that is relied on here. */
const TOLERANCE = 5e-10;

export const reaches = (distance: number, level: number): boolean => distance >= level * (1 - TOLERANCE);

/** What a witness needs to know of the cells that it moves. */
export interface Cells extends Room {
  /** The cost of hiding all these cells. */
  costOfHiding(cells: Int32Array): number;
  readonly insider: Int32Array;
  readonly floors?: Floors | undefined;
}

/**
 * A shift z with A z = 0, and what it proves. Every multiple t·z with −backward ≤ t ≤ forward keeps within the a priori
 * bounds. So if all the cells that it moves are hidden, a reader cannot rule out any of those tables.
 */
export class Witness {
  readonly shift: SparseVector;
  /** The cost of hiding all the secondary cells that it moves. */
  readonly cost: number;
  /** The sole contributors whose cells it moves, ascending. */
  readonly insiders: Int32Array;
  /** The duties that rely on it. `Evidence` keeps this list up to date. */
  readonly duties: number[] = [];
  readonly #floors: Floors | undefined;
  readonly #residual: number;
  readonly #forward: number = Infinity;
  readonly #backward: number = Infinity;

  constructor(
    { shift, residual }: { shift: SparseVector; residual: number },
    { above, below, costOfHiding, insider, floors }: Cells,
  ) {
    const { indices, values } = shift;
    const insiders: number[] = [];
    for (let i = 0; i < indices.length; i++) {
      const cell = indices[i];
      const size = Math.abs(values[i]);
      this.#forward = Math.min(this.#forward, (values[i] > 0 ? above : below)[cell] / size);
      this.#backward = Math.min(this.#backward, (values[i] > 0 ? below : above)[cell] / size);
      if (insider[cell] >= 0) insiders.push(insider[cell]);
    }
    this.shift = shift;
    this.cost = costOfHiding(indices);
    this.insiders = new Int32Array(insiders).sort();
    this.#floors = floors;
    this.#residual = residual;
  }

  /** How far it proves that a cell can move: upward for a `sign` of 1, downward for −1. */
  reach(cell: number, sign: number): number {
    const change = entryAt(this.shift, cell) * sign;
    if (change === 0 || this.#residual > 1.5 * TOLERANCE * Math.abs(change)) return 0;
    return change > 0 ? change * this.#forward : -change * this.#backward;
  }

  /** The contributors who can tell that it is false, when it is scaled to move a cell by `amount`. They ascend, and some may be there twice. */
  refutedBy(cell: number, amount: number, withFloors: boolean): Int32Array {
    const floors = this.#floors;
    if (!floors || !withFloors) return this.insiders;
    const { indices, values } = this.shift;
    const scale = amount / entryAt(this.shift, cell);
    const holders = [...this.insiders];
    for (let i = 0; i < indices.length; i++) {
      const change = values[i] * scale;
      const room = (change > 0 ? floors.above : floors.below)[indices[i]];
      if (!reaches(room, Math.abs(change))) holders.push(floors.holder[indices[i]]);
    }
    return Int32Array.from(holders).sort();
  }

  /** Whether it moves a cell by `amount` in a way that one contributor cannot rule out. */
  deceives(who: number, cell: number, amount: number, withFloors: boolean): boolean {
    if (placeOf(this.insiders, who) >= 0 || !reaches(this.reach(cell, Math.sign(amount)), Math.abs(amount)))
      return false;
    return !withFloors || placeOf(this.refutedBy(cell, amount, true), who) < 0;
  }

  /** Whether it moves a cell by a unit, one way or the other. */
  movesByUnit(cell: number): boolean {
    return reaches(this.reach(cell, 1), 1) || reaches(this.reach(cell, -1), 1);
  }

  moves(cell: number): boolean {
    return entryAt(this.shift, cell) !== 0;
  }

  /** The shift, scaled to move a cell by `amount`. */
  scaledTo(cell: number, amount: number): SparseVector {
    return scaled(this.shift, amount / entryAt(this.shift, cell));
  }
}
