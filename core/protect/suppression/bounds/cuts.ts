import { activityOf } from '../../../solve/covering/row.ts';
import { rayCapacity } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { type Room, Status } from '../../../table/problem.ts';
import type { Move } from '../../witnesses/move.ts';
import type { Decisions } from '../problem/decisions.ts';
import { CUTS } from '../tuning.ts';

/** Weights on decisions, such that every safe pattern x has Σ weight·x ≥ 1. */
export type Cut = SparseVector;

interface Cells extends Room {
  readonly status: Uint8Array;
  readonly decisions: Decisions;
}

/** Whether a solution of the master problem misses a cut by enough for the cut to be worth a row. */
export function isViolatedBy(cut: Cut, solution: Float64Array): boolean {
  return activityOf(cut, solution) < 1 - CUTS.leastViolation;
}

/** How far a cell can go one way during a move, given what the move's insider knows. */
function roomDuring({ held, limits }: Move, cell: number, sign: number, room: Room): number {
  if (held?.includes(cell)) return 0;
  const side = sign > 0 ? 'above' : 'below';
  return Math.min(room[side][cell], limits?.[side][limits.indices.indexOf(cell)] ?? Infinity);
}

/**
 * The cut of a move's Farkas certificate: Baena, Castro and Frangioni, "Stabilized Benders methods for large-scale
 * combinatorial optimization", eq. (18). With capacity[i] = |ray[i]|·room[i], and `missing` the part of the amount that
 * the cells hidden from the start cannot carry:
 *
 *     Σ over decisions d of   min(1, Σ over d's cells of capacity[i] / missing)·x[d]   ≥   1
 *
 * The cap at 1 is not in the paper. It loses no safe pattern, since x is binary. Undefined if every pattern meets the cut.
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
  const weights = { indices: new Int32Array(open.length), values: new Float64Array(open.length) };
  for (const [k, i] of open.entries()) {
    weights.indices[k] = indices[i];
    weights.values[k] = Math.min(1, capacityOf(i) / missing);
  }
  return cells.decisions.gather(weights);
}

/** The cut that asks for at least one of these safe cells to be hidden. */
export function atLeastOne(indices: Int32Array, decisions: Decisions): Cut {
  return decisions.gather({ indices, values: new Float64Array(indices.length).fill(1) });
}

/** A cover cut, for a duty that any of several moves would help: a closed cell that could carry one of them must be hidden. */
export function coverCut(rays: readonly SparseVector[], wasClosed: (cell: number) => boolean, cells: Cells): Cut {
  const wanted = new Set<number>();
  for (const { indices, values } of rays) {
    for (const [i, cell] of indices.entries()) {
      if (cells.status[cell] === Status.safe && wasClosed(cell) && rayCapacity(cells, cell, values[i]) > 0)
        wanted.add(cell);
    }
  }
  return atLeastOne(Int32Array.from(wanted), cells.decisions);
}
