import { largestSize, RowCombiner, type SparseVector, transpose } from '../solve/sparse.ts';
import { type Problem, Status } from '../table/problem.ts';

/** The audit's tolerance. It is relative to the distance that a witness proves, never to the table's values. */
export const TOLERANCE = 1e-9;

export type WitnessFlaw = 'malformed' | 'moves-published-cell' | 'beyond-bounds' | 'breaks-equation';

/** A witness that passed, with the largest multiples that its bounds allow: as it is, and in reverse. */
export interface SoundWitness extends SparseVector {
  readonly forward: number;
  readonly backward: number;
  /** The largest entry of |A·z|. */
  readonly residual: number;
}

/**
 * Checks witnesses against a pattern, and gathers how far they prove that each cell can move.
 *
 * A witness is a change z to the table with A·z = 0, lower ≤ value + z ≤ upper, and z = 0 on every published cell.
 * A reader cannot tell value + z from the true table, nor value + t·z for any t that keeps within the bounds.
 * The check trusts nothing that a method or a solver says: its only tool is a sparse product.
 */
export class WitnessCheck {
  /** How far above and below its value each cell's feasibility interval is proved to reach, in units. */
  readonly provedAbove: Float64Array;
  readonly provedBelow: Float64Array;
  readonly #problem: Problem;
  readonly #hidden: Uint8Array;
  readonly #columns: RowCombiner;
  readonly #integersOnly: boolean;

  /** With `integersOnly`, a witness is scaled only in ways that make all its entries integers. */
  constructor(problem: Problem, hidden: Uint8Array, integersOnly = false) {
    this.#integersOnly = integersOnly;
    this.#problem = problem;
    this.#hidden = hidden;
    this.#columns = new RowCombiner(transpose(problem.equations));
    this.provedAbove = new Float64Array(problem.cellCount);
    this.provedBelow = new Float64Array(problem.cellCount);
  }

  /** Credits a sound witness, scaled as far as the bounds allow. Otherwise says what is wrong with it. */
  admit(witness: SparseVector): SoundWitness | WitnessFlaw {
    const { value, lower, upper, status } = this.#problem;
    const { indices, values } = witness;
    if (indices.length !== values.length || new Set(indices).size !== indices.length) return 'malformed';
    let forward = Infinity;
    let backward = Infinity;
    for (let i = 0; i < indices.length; i++) {
      const cell = indices[i];
      if (!Number.isFinite(values[i]) || values[i] === 0) return 'malformed';
      if (!this.#hidden[cell] || status[cell] === Status.fixed) return 'moves-published-cell';
      const rise = (upper[cell] - value[cell]) / Math.abs(values[i]);
      const fall = (value[cell] - lower[cell]) / Math.abs(values[i]);
      forward = Math.min(forward, values[i] > 0 ? rise : fall);
      backward = Math.min(backward, values[i] > 0 ? fall : rise);
    }
    if (!(forward >= 1 - TOLERANCE && backward >= 0)) return 'beyond-bounds';
    const residual = largestSize(this.#columns.combine(witness).values);
    if (!(residual <= TOLERANCE * largestSize(values))) return 'breaks-equation';
    if (this.#integersOnly) [forward, backward] = [forward, backward].map((scale) => integerScale(values, scale));

    for (let i = 0; i < indices.length; i++) {
      const cell = indices[i];
      const size = Math.abs(values[i]);
      // An entry that the residual could explain proves nothing.
      if (residual > TOLERANCE * size) continue;
      this.provedAbove[cell] = Math.max(this.provedAbove[cell], size * (values[i] > 0 ? forward : backward));
      this.provedBelow[cell] = Math.max(this.provedBelow[cell], size * (values[i] > 0 ? backward : forward));
    }
    return { indices, values, forward, backward, residual };
  }

  /** Whether the witnesses so far give a sensitive cell its levels, and one unit in some direction. */
  protects(cell: number): boolean {
    const { lowerLevel, upperLevel, slidingLevel } = this.#problem;
    const above = this.provedAbove[cell];
    const below = this.provedBelow[cell];
    return (
      reaches(above, upperLevel[cell]) &&
      reaches(below, lowerLevel[cell]) &&
      reaches(above + below, slidingLevel[cell]) &&
      reaches(Math.max(above, below), 1)
    );
  }
}

/** The largest scale up to `most` that we can find to make every entry an integer; 0 if none. */
function integerScale(values: Float64Array, most: number): number {
  const smallest = values.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity);
  const step = [1 / smallest, 1].find((scale) =>
    values.every((value) => Math.abs(value * scale - Math.round(value * scale)) < TOLERANCE),
  );
  return step ? step * Math.floor(most / step + TOLERANCE) : 0;
}

export function reaches(distance: number, level: number): boolean {
  return distance >= level * (1 - TOLERANCE);
}
