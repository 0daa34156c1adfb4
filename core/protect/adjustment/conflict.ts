import { solveByInteriorPoint } from '../../solve/interior/solve.ts';
import { ModelBuilder } from '../../solve/model/builder.ts';
import { isListedEmpty } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { type Goal, possibleDirections, safeChanges, withoutMaxChange } from './goal.ts';

/** The sensitive `cells` cannot change as they must while the `blockers` keep their values or bounds. */
export interface CellsInConflict {
  readonly cells: number[];
  readonly blockers: number[];
}

/**
 * Solves a relaxation in which only the cells that have no choice of direction must move. If even that is infeasible, no
 * table exists, and the interior-point method's Farkas certificate names the cells in conflict.
 */
export function forcedConflict(goal: Goal, { budget }: MethodContext): CellsInConflict | undefined {
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  const forced = new Set<number>();
  for (const [s, { variable }] of goal.forbidden.entries()) {
    const directions = possibleDirections(goal, s);
    if (directions.length === 0) return undefined;
    if (directions.length > 1) continue;
    [lower[variable], upper[variable]] = safeChanges(goal, s, directions[0]);
    forced.add(variable);
  }
  const builder = new ModelBuilder();
  builder.addVariables('changes', lower.length, withoutMaxChange(goal, { lower, upper }));
  goal.lattice.addEquationsTo(builder, goal.linking);
  // Only feasibility matters, so the objective is a constant. It is not 0, since the duality gap is measured against it.
  const { conflict } = solveByInteriorPoint(builder.build({ offset: 1 }), {
    ...goal.tuning,
    shouldStop: budget.isSpent,
    startsHomogeneous: true,
  });
  if (!conflict || !budget.takeStep()) return undefined;
  return {
    cells: conflict.variables.filter((cell) => forced.has(cell)),
    blockers: conflict.variables.filter((cell) => !forced.has(cell) && !isListedEmpty(goal.problem, cell)),
  };
}
