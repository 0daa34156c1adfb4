import { EquationsBuilder } from './equations.ts';
import { type Problem, resized, Status } from './problem.ts';

/**
 * The problem with one more cell for the sum of each set of cells, so that a search can be asked
 * for a witness that changes that sum. The new cells are sensitive with levels of 0: each must move by one unit.
 */
export function withSums(problem: Problem, sets: readonly (readonly number[])[]): Problem {
  if (sets.length === 0) return problem;
  const equations = new EquationsBuilder();
  equations.addAll(problem.equations);
  for (const [i, set] of sets.entries()) equations.addSum(problem.cellCount + i, set);
  const extended = resized(problem, equations.build(problem.cellCount + sets.length));
  extended.status.fill(Status.sensitive, problem.cellCount);
  for (const [i, set] of sets.entries()) {
    for (const figure of ['value', 'lower', 'upper'] as const)
      extended[figure][problem.cellCount + i] = set.reduce((sum, cell) => sum + problem[figure][cell], 0);
  }
  return extended;
}
