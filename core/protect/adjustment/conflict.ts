import { solveByInteriorPoint } from '../../solve/interior/solve.ts';
import { isListedEmpty } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { canGo, changesOnSide, type Goal, modelOf, unboxed } from './goal.ts';

/**
 * Asks only the cells that have no choice of direction to move. If even that fails, no table exists, and the interior-point
 * method's certificate names those cells, and the kept totals and bounds in their way.
 */
export function forcedConflict(
  goal: Goal,
  { budget }: MethodContext,
): { cells: number[]; blockers: number[] } | undefined {
  const [lower, upper] = [goal.lower.slice(), goal.upper.slice()];
  const forced = new Set<number>();
  for (const [gap, { variable }] of goal.gaps.entries()) {
    const sides = [0, 1].filter((side) => canGo(goal, gap, side));
    if (sides.length === 0) return undefined;
    if (sides.length > 1) continue;
    [lower[variable], upper[variable]] = changesOnSide(goal, gap, sides[0]);
    forced.add(variable);
  }
  const { matrix, rowLower, rowUpper, cost, linking } = modelOf(goal);
  const model = { matrix, rowLower, rowUpper, cost, linking, offset: 1, ...unboxed(goal, { lower, upper }) };
  const { conflict } = solveByInteriorPoint(model, {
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
