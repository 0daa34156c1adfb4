// The model of models.ts with every direction fixed. Protection is then just a bound on z, and needs no big M.
//
// Each sensitive cell also has an elastic variable e, and its change in the equations is z + e. Normally e = 0. To find out
// which directions are infeasible, e is freed, at a high cost, to take the cell back towards its true value:
//
//     up:    z ≥ to,     e ≤ 0
//     down:  z ≤ from,   e ≥ 0

import type { Block } from '../../solve/model/block.ts';
import type { Outcome } from '../../solve/model/outcome.ts';
import { transpose } from '../../solve/sparse.ts';
import { membersOf } from '../../table/equations.ts';
import { canGo, type Goal } from './goal.ts';

export interface FixedSolveOptions {
  /** The cells that have one of these directions get their elastic variables freed. */
  readonly elasticDirections?: readonly number[];
  /** Solves to the end, even if the run is asked to stop. */
  readonly isUninterrupted?: boolean;
  readonly onProgress?: ((done: number) => void) | undefined;
}

export interface FixedDirectionsModel extends Disposable {
  readonly changes: Block;
  readonly elastic: Block;
  /** The arithmetic done so far, on the scale of `SECOND`. */
  readonly work: number;
  /** An elastic variable that is smaller than this is only the solver's imprecision. */
  readonly elasticTolerance: number;
  /** Whether the extreme weights had to be brought nearer to the others. */
  readonly hasModeratedWeights: boolean;
  solve(directions: Uint8Array, options?: FixedSolveOptions): Outcome;
}

/** A cell that has no other direction to take is never elastic, since nothing could be done about it. */
export function isElastic(goal: Goal, s: number, direction: number, options: FixedSolveOptions): boolean {
  return options.elasticDirections?.includes(direction) === true && canGo(goal, s, 1 - direction);
}

/** For each sensitive cell, the largest figure of any cell that shares an equation with it. */
export function largestAmongNeighbours(goal: Goal, figures: Float64Array): Float64Array {
  const { matrix, rhs } = goal.lattice;
  const rowsOf = transpose(matrix);
  const largestIn = rhs.map((_, row) =>
    membersOf(matrix, row).reduce((most, cell) => Math.max(most, figures[cell]), 0),
  );
  return Float64Array.from(goal.forbidden, ({ variable: cell }) =>
    membersOf(rowsOf, cell).reduce((most, row) => Math.max(most, largestIn[row]), figures[cell]),
  );
}
