// Starts from the witnesses of an earlier edition, where those still hold.

import type { StartingWitness } from '../../../rules/marked.ts';
import { type SparseVector, scaled } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import { Witness } from '../../witnesses/witness.ts';
import type { Workspace } from '../workspace.ts';

/** Meets as many of the duties as these witnesses can, without any search. Returns how many that is. */
export function resumeFrom(workspace: Workspace, duties: readonly number[], given: readonly StartingWitness[]): number {
  const { reduction, problem, cells, evidence, prices } = workspace;
  const reduce = reduction.reducer();
  const through = new Map<number, Witness[]>();
  for (const { shift, residual } of given) {
    const reduced = reduce(shift);
    const scale = scaleWithinBounds(workspace, reduced);
    if (scale === 0 || reduced.indices.some((cell) => cell < 0 || problem.status[cell] === Status.fixed)) continue;
    const witness = new Witness({ shift: scaled(reduced, scale), residual: residual * Math.abs(scale) }, cells);
    for (const cell of reduced.indices) through.get(cell)?.push(witness) ?? through.set(cell, [witness]);
  }
  let met = 0;
  for (const duty of duties) {
    const { support } = workspace.duties.review(duty, (cell) => through.get(cell) ?? [], prices.ofCell);
    if (!support) continue;
    evidence.rely(duty, support);
    met++;
  }
  return met;
}

/** A factor of at most 1, of either sign, with which a shift keeps within the bounds. It is 0 if there is none. */
function scaleWithinBounds({ cells: { above, below } }: Workspace, { indices, values }: SparseVector): number {
  const furthest = (sign: number) =>
    values.reduce(
      (most, change, i) => Math.min(most, (change * sign > 0 ? above : below)[indices[i]] / Math.abs(change)),
      1,
    );
  return furthest(1) || -furthest(-1);
}
