// Controlled tabular adjustment as an optimisation problem in the changes z to the cells' values:
//
//     minimise    Σ weight·(linear·|z| + squared·z²)
//     subject to  A·z = b − A·value,   lower ≤ z ≤ upper,
//                 z ≤ from  or  z ≥ to,  for each sensitive cell and its forbidden interval (from, to)
//
// The distance L∞ minimises instead the largest weight·|z| of a sensitive cell plus the largest of any other cell.
// Castro, "Minimum-distance controlled perturbation methods for large-scale tabular data protection".

import { ModelBuilder } from '../../solve/model/builder.ts';
import type { Model } from '../../solve/model/model.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import { type Problem, Status } from '../../table/problem.ts';
import { canGo, DOWN, type Goal, type GoalOptions, goalOf, safeChanges, UP } from './goal.ts';

/** The model without its forbidden intervals. A variable's number is its cell's, in every model built on this one. */
export function modelOf(goal: Goal, weight = goal.weight): Model {
  const { lower, upper } = goal;
  const weighted = (factor: number) => (factor > 0 ? weight.map((cellWeight) => factor * cellWeight) : undefined);
  const isMinimax = goal.distance === 'linf';
  // `absolute` is given even where it is 0, so that a `Session` splits every variable and can then change any bound.
  const terms = isMinimax
    ? { absolute: 0 }
    : { absolute: weighted(goal.linear), quadratic: weighted(2 * goal.squared) };
  const builder = new ModelBuilder();
  builder.addVariables('changes', weight.length, { lower, upper, ...terms });
  goal.lattice.addEquationsTo(builder, goal.linking);
  return builder.build({ maxima: isMinimax ? maximaOf(goal, weight) : undefined });
}

/** The two terms of L∞: one over the sensitive cells, and one over the others that can change. */
export function maximaOf({ problem, lower, upper }: Goal, weight: Float64Array): SparseVector[] {
  return [true, false].map((isSensitive) => {
    const indices = Int32Array.from(weight.keys()).filter(
      (cell) => (problem.status[cell] === Status.sensitive) === isSensitive && lower[cell] < upper[cell],
    );
    return { indices, values: Float64Array.from(indices, (cell) => weight[cell]) };
  });
}

/** The entire model, for an outside solver. A cell that has only one direction gets bounds in place of a forbidden interval. */
export function adjustmentModel(problem: Problem, options: GoalOptions): Model {
  const goal = goalOf(problem, { ...options, solver: 'highs' });
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  const forbiddenIntervals = goal.forbidden.filter(({ variable }, s) => {
    const canGoDown = canGo(goal, s, DOWN);
    if (canGoDown && canGo(goal, s, UP)) return true;
    [lower[variable], upper[variable]] = safeChanges(goal, s, canGoDown || options.directions === 'down' ? DOWN : UP);
    return false;
  });
  return { ...modelOf(goal), lower, upper, forbiddenIntervals };
}
