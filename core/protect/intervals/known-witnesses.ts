import { entryAt, type SparseVector, scaled } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, type Room, roomOf, Status } from '../../table/problem.ts';
import type { Move } from '../witnesses/move.ts';
import { mostOf, Widths } from './widths.ts';

/** The witnesses of a safe suppression pattern. Scaled down, they make every move, however dearly, and need no search. */
export class KnownWitnesses {
  readonly #problem: Problem;
  readonly #room: Room;
  /** For each sensitive cell, the witnesses that move it. */
  readonly #through: Map<number, SparseVector[]>;

  constructor(problem: Problem, witnesses: readonly SparseVector[]) {
    this.#problem = problem;
    this.#room = roomOf(problem);
    this.#through = new Map(cellsWithStatus(problem, Status.sensitive).map((cell) => [cell, []]));
    for (const witness of witnesses.map(ascending))
      for (const cell of witness.indices) this.#through.get(cell)?.push(witness);
  }

  through(cell: number): readonly SparseVector[] {
    return this.#through.get(cell) ?? [];
  }

  /** How far they prove that a cell can move: upward for a `sign` of 1, downward for −1. */
  reach(cell: number, sign: number): number {
    return this.through(cell).reduce((reach, witness) => {
      const entry = entryAt(witness, cell);
      return Math.max(reach, Math.abs(entry) * mostOf(witness, sign * Math.sign(entry), this.#room));
    }, 0);
  }

  /** A witness for each move in turn: the one that adds least to the widths that the earlier ones need. */
  forMoves(moves: readonly Move[]): SparseVector[] {
    const widths = new Widths(this.#problem);
    return moves.map((move) => {
      const witness = cheapestOf(this.through(move.cell), move, widths, this.#room);
      widths.hold(witness);
      return witness;
    });
  }
}

/** Scales each witness to make a move, and returns the one that keeps within the room and widens the widths least. */
export function cheapestOf(
  witnesses: readonly SparseVector[],
  { cell, amount }: Move,
  widths: Widths,
  room: Room,
): SparseVector {
  let best = { witness: witnesses[0], factor: 0, cost: Infinity };
  for (const witness of witnesses) {
    const wanted = amount / entryAt(witness, cell);
    const most = mostOf(witness, Math.sign(wanted), room);
    if (most < Math.abs(wanted) * (1 - 1e-9)) continue;
    const factor = Math.sign(wanted) * Math.min(most, Math.abs(wanted));
    const cost = widths.costOf(witness, factor);
    if (cost < best.cost) best = { witness, factor, cost };
  }
  return scaled(best.witness, best.factor);
}

function ascending({ indices, values }: SparseVector): SparseVector {
  const order = Int32Array.from(indices.keys()).sort((a, b) => indices[a] - indices[b]);
  return { indices: order.map((i) => indices[i]), values: Float64Array.from(order, (i) => values[i]) };
}
