import { rayCapacity } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { type Room, Status } from '../../../table/problem.ts';
import type { Move } from '../../witnesses/duties.ts';

/** Every safe pattern hides enough of these cells for their weights to add up to 1. */
export type Cut = SparseVector;

interface Cells extends Room {
  readonly status: Uint8Array;
}

/** How far a cell can go one way during a move, given what the move's insider knows. */
export function roomDuring({ held, limits }: Move, cell: number, sign: number, room: Room): number {
  if (held?.includes(cell)) return 0;
  const side = sign > 0 ? 'above' : 'below';
  return Math.min(room[side][cell], limits?.[side][limits.indices.indexOf(cell)] ?? Infinity);
}

/**
 * The cut of a ray along which a move must be made: Baena, Castro and Frangioni, "Stabilized
 * Benders methods for large-scale combinatorial optimization", eq. (18). Unlike there, a weight is capped
 * at 1: a cell is hidden wholly or not at all, so no safe pattern is lost. Undefined if every pattern meets it.
 */
export function capacityCut({ indices, values }: SparseVector, move: Move, cells: Cells): Cut | undefined {
  const capacityOf = (i: number) => Math.abs(values[i]) * roomDuring(move, indices[i], values[i], cells);
  let missing = Math.abs(move.amount) * (1 - 1e-9);
  const open: number[] = [];
  for (let i = 0; i < indices.length; i++) {
    const status = cells.status[indices[i]];
    const capacity = capacityOf(i);
    if (status === Status.safe && capacity > 0) open.push(i);
    else if (status !== Status.fixed) missing -= capacity;
  }
  if (missing <= 0) return undefined;
  const cut = { indices: new Int32Array(open.length), values: new Float64Array(open.length) };
  for (const [k, i] of open.entries()) {
    cut.indices[k] = indices[i];
    cut.values[k] = Math.min(1, capacityOf(i) / missing);
  }
  return cut;
}

/** For a duty that any of several moves would help: one more of the cells that could carry one of them must be hidden. */
export function coverCut(rays: readonly SparseVector[], isShut: (cell: number) => boolean, cells: Cells): Cut {
  const wanted = new Set<number>();
  for (const { indices, values } of rays) {
    for (const [i, cell] of indices.entries()) {
      if (cells.status[cell] === Status.safe && isShut(cell) && rayCapacity(cells, cell, values[i]) > 0)
        wanted.add(cell);
    }
  }
  return { indices: Int32Array.from(wanted), values: new Float64Array(wanted.size).fill(1) };
}

/** Longer cuts take much memory, and seldom decide anything. */
const LONGEST_KEPT = 1500;

interface Held {
  readonly cut: Cut;
  /** The weight of its hidden cells. */
  filled: number;
}

/** The cuts found so far, kept up with a pattern, so that they can refuse an attempt without a search. */
export class CutPool {
  readonly all: Cut[] = [];
  readonly #hidden: Uint8Array;
  readonly #of = new Map<number, { held: Held[]; weights: number[] }>();

  constructor(hidden: Uint8Array) {
    this.#hidden = hidden;
  }

  add(cut: Cut): void {
    if (cut.indices.length > LONGEST_KEPT) return;
    const held = { cut, filled: 0 };
    this.all.push(cut);
    for (let i = 0; i < cut.indices.length; i++) {
      const cell = cut.indices[i];
      const own = this.#of.get(cell) ?? { held: [], weights: [] };
      if (own.held.push(held) === 1) this.#of.set(cell, own);
      own.weights.push(cut.values[i]);
      held.filled += this.#hidden[cell] * cut.values[i];
    }
  }

  /** Call when a cell has been hidden (1) or published (−1). */
  count(cell: number, change: number): void {
    const own = this.#of.get(cell);
    for (let i = 0; own && i < own.held.length; i++) own.held[i].filled += change * own.weights[i];
  }

  /** Whether a cut shows that the pattern cannot do without this hidden cell. */
  requires(cell: number): boolean {
    const own = this.#of.get(cell);
    return own?.held.some(({ filled }, i) => filled - own.weights[i] < 1 - 1e-9) ?? false;
  }

  /** The cuts that have any of these cells. */
  with(cells: readonly number[]): Set<Cut> {
    const cuts = new Set<Cut>();
    for (const cell of cells) for (const { cut } of this.#of.get(cell)?.held ?? []) cuts.add(cut);
    return cuts;
  }
}
