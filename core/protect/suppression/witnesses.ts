import type { SparseVector } from '../../solve/sparse.ts';
import type { Room } from '../../table/problem.ts';
import type { Needs } from './needs.ts';

export interface Witness {
  readonly shift: SparseVector;
  /** Needs that have relied on it; `Witnesses.of` says which still do. */
  readonly needs: number[];
  reliance: number;
}

// Half of what the audit allows, so that nothing credited here is refused there.
const TOLERANCE = 5e-10;

/** Which witness proves each need, and which witnesses pass through each cell. */
export class Witnesses {
  readonly #of: (Witness | undefined)[];
  readonly #through: (Witness[] | undefined)[];
  readonly #needs: Needs;
  readonly #room: Room;

  constructor(needs: Needs, room: Room) {
    this.#needs = needs;
    this.#room = room;
    this.#of = new Array(needs.distance.length).fill(undefined);
    this.#through = new Array(room.above.length).fill(undefined);
  }

  of(need: number): Witness | undefined {
    return this.#of[need];
  }

  revoke(need: number): void {
    const witness = this.#of[need];
    if (witness) witness.reliance--;
    this.#of[need] = undefined;
  }

  /**
   * Scales a shift as far as the bounds allow, both ways, and credits it to every need that it
   * covers and that `wants` it in place of its present witness. Returns how many were credited.
   */
  credit(shift: SparseVector, residual: number, wants: (present: Witness | undefined) => boolean): number {
    const { indices, values } = shift;
    const { above, below } = this.#room;
    let forward = Infinity;
    let backward = Infinity;
    for (let i = 0; i < indices.length; i++) {
      const size = Math.abs(values[i]);
      forward = Math.min(forward, (values[i] > 0 ? above : below)[indices[i]] / size);
      backward = Math.min(backward, (values[i] > 0 ? below : above)[indices[i]] / size);
    }
    const witness: Witness = { shift, needs: [], reliance: 0 };
    const offer = (need: number, reach: number) => {
      const distance = this.#needs.distance[need];
      if (distance === 0 || reach < distance * (1 - TOLERANCE) || !wants(this.#of[need])) return;
      this.revoke(need);
      this.#of[need] = witness;
      witness.needs.push(need);
      witness.reliance++;
    };
    for (let i = 0; i < indices.length; i++) {
      const size = Math.abs(values[i]);
      if (residual > 1.5 * TOLERANCE * size) continue;
      offer(2 * indices[i], size * (values[i] > 0 ? forward : backward));
      offer(2 * indices[i] + 1, size * (values[i] > 0 ? backward : forward));
    }
    for (const cell of witness.reliance > 0 ? indices : []) {
      this.#through[cell] ??= [];
      this.#through[cell].push(witness);
    }
    return witness.reliance;
  }

  /** The witnesses in use that move `cell`. */
  through(cell: number): Witness[] {
    this.#through[cell] = this.#through[cell]?.filter((witness) => witness.reliance > 0);
    return this.#through[cell] ?? [];
  }

  relyingOn(witness: Witness): number[] {
    return witness.needs.filter((need) => this.#of[need] === witness);
  }

  inUse(): SparseVector[] {
    return [...new Set(this.#of)].filter((witness) => witness !== undefined).map((witness) => witness.shift);
  }
}
