import { maximumAt } from '../../solve/model/model.ts';
import { solveModel } from '../../solve/model/solvers.ts';
import type { MethodContext } from '../method.ts';
import { boundsFor, type Goal, inL1 } from './goal.ts';
import { maximaOf, modelOf } from './models.ts';

/**
 * L∞ has many optima, since it ignores all but the largest changes. Among the tables with these directions whose largest
 * changes are no larger than those of `z`, this finds the one with the least sum of changes.
 */
export function leastTotalChange(
  goal: Goal,
  directions: Uint8Array,
  z: Float64Array,
  { highs }: MethodContext,
): Float64Array {
  const { lower, upper } = boundsFor(goal, directions);
  for (const maximum of maximaOf(goal, goal.weight)) {
    const most = maximumAt(maximum, z) * (1 + 1e-8);
    for (const [i, cell] of maximum.indices.entries()) {
      lower[cell] = Math.max(lower[cell], -most / maximum.values[i]);
      upper[cell] = Math.min(upper[cell], most / maximum.values[i]);
    }
  }
  return solveModel(modelOf({ ...inL1(goal), lower, upper }), goal.solver, { ...goal.tuning, highs }).point?.x ?? z;
}
