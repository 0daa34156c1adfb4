// What contributors know of a table's cells from their own figures. An insider is a contributor in the role of attacker.

import type { Problem } from '../table/problem.ts';
import type { Contributions } from '../table/table.ts';

/**
 * A floor is the bound that a cell's largest contributor knows: the cell holds at least their own amount.
 * Only the guard `strict` takes floors into account.
 */
export interface Floors {
  /** For each cell, the number of the contributor who knows such a bound; −1 if nobody does. */
  readonly holder: Int32Array;
  /** How far the cell can then still move, in units. In a table of negative amounts, the bound is above it. */
  readonly above: Float64Array;
  readonly below: Float64Array;
}

export interface Insiders {
  /** For each cell, a number for its sole contributor; −1 if it has several, or if that is of no concern. */
  readonly insider: Int32Array;
  /** The contributor whom the cell's levels are there to protect: the one who is larger than any other without a waiver; or −1. */
  readonly dominant: Int32Array;
  readonly floors?: Floors | undefined;
}

/** What one contributor knows. */
export interface Knowledge {
  /** The cells to which they alone contribute, and whose values they therefore know. */
  readonly held: readonly number[];
  /** The cells in which they are the largest of several, with the room that their floors leave each. */
  readonly limits?: { readonly indices: Int32Array; readonly above: Float64Array; readonly below: Float64Array };
}

/** Of two equal contributors, each must be protected from the other, so neither is dominant. */
export function dominantIn({ sole, leader, target, largest, totalSize, depth }: Contributions, cell: number): number {
  // A contributor with a waiver needs no protection, but is an intruder like any other.
  if (target && sole[cell] < 0) return target[cell];
  if (sole[cell] >= 0 || !leader || depth === 0) return sole[cell];
  const first = largest[cell * depth];
  return (depth > 1 ? first > largest[cell * depth + 1] : 2 * first > totalSize[cell]) ? leader[cell] : -1;
}

export function noFloors(cellCount: number): Floors {
  const open = new Float64Array(cellCount).fill(Infinity);
  return { holder: new Int32Array(cellCount).fill(-1), above: open, below: open.slice() };
}

/** Adds a table's floors. Where amounts have both signs, the others can offset anyone's own, and there is no floor. */
export function addFloors(
  floors: Floors,
  { value, lower, upper }: Problem,
  all: Contributions,
  firstCell: number,
): void {
  const { leader, leaderValue, sole } = all;
  if (!leader || !leaderValue) return;
  for (const [cell, who] of leader.entries()) {
    const side = lower[cell] >= 0 ? floors.below : upper[cell] <= 0 ? floors.above : undefined;
    if (!side || who < 0 || sole[cell] >= 0) continue;
    floors.holder[firstCell + cell] = who;
    side[firstCell + cell] = Math.max(0, Math.abs(value[cell]) - Math.abs(leaderValue[cell]));
  }
}

/** Looks up what a contributor knows. */
export function knowledgeFinder({ insider, floors }: Insiders): (who: number, withFloors: boolean) => Knowledge {
  const cellsBy = (owners: Int32Array) =>
    Map.groupBy(
      owners.keys().filter((cell) => owners[cell] >= 0),
      (cell) => owners[cell],
    );
  const [alone, leading] = [cellsBy(insider), floors && cellsBy(floors.holder)];
  return (who, withFloors) => {
    const held = alone.get(who) ?? [];
    const led = withFloors ? leading?.get(who) : undefined;
    if (!floors || !led) return { held };
    const [above, below] = [floors.above, floors.below].map((room) => Float64Array.from(led, (cell) => room[cell]));
    return { held, limits: { indices: Int32Array.from(led), above, below } };
  };
}
