import { solveModel } from '../../solve/model/solvers.ts';
import type { MethodContext } from '../method.ts';
import { boundsFor, type Goal, inL1, modelOf } from './goal.ts';

/** Many tables share their largest changes. Of those, this is the one that changes least in all. */
export function calmed(goal: Goal, sides: Uint8Array, z: Float64Array, { highs }: MethodContext): Float64Array {
  const { lower, upper } = boundsFor(goal, sides);
  for (const { indices, values } of modelOf(goal).maxima ?? []) {
    const most = indices.reduce((all, cell, i) => Math.max(all, values[i] * Math.abs(z[cell])), 0) * (1 + 1e-8);
    for (const [i, cell] of indices.entries()) {
      lower[cell] = Math.max(lower[cell], -most / values[i]);
      upper[cell] = Math.min(upper[cell], most / values[i]);
    }
  }
  const model = { ...modelOf(inL1(goal)), lower, upper };
  return solveModel(model, goal.solver, { ...goal.tuning, highs }).point?.x ?? z;
}
