// The combinations of directions that a single equation rules out, as clauses for a SAT solver. González and Castro,
// "Block coordinate descent decomposition for statistical data protection using controlled tabular adjustment", §3.1.

import type { Clause } from '../../solve/sat.ts';
import { canGo, DOWN, type Goal, safeChanges, UP } from './goal.ts';
import { MOST_CELLS_IN_CLAUSES, MOST_CLAUSES_A_ROW } from './tuning.ts';

/** The literal which says that a sensitive cell does not take this direction. Its variable is s + 1, and true is up. */
const isNot = (s: number, direction: number) => (direction === UP ? -s - 1 : s + 1);

/** Feasible directions satisfy all these clauses, but directions that satisfy them need not be feasible. */
export function directionClauses(goal: Goal): Clause[] {
  const placeOf = new Map(goal.forbidden.map(({ variable }, s) => [variable, s]));
  const clauses: Clause[] = goal.forbidden.flatMap((_, s) =>
    [DOWN, UP].filter((direction) => !canGo(goal, s, direction)).map((direction) => [isNot(s, direction)]),
  );
  for (let row = 0; row < goal.lattice.matrix.rowCount; row++) {
    for (const sign of [1, -1]) clauses.push(...clausesOfInequality(goal, placeOf, row, sign));
  }
  return clauses;
}

/**
 * Half of an equation, sign·a·z ≤ sign·b, is a knapsack constraint on the directions. Its capacity is the slack that is left
 * when every term is at its least, and a sensitive cell uses some of it by taking the direction that raises its term.
 * Each minimal cover of the knapsack gives a clause, and those imply the clauses of the larger covers.
 */
function clausesOfInequality(goal: Goal, placeOf: ReadonlyMap<number, number>, row: number, sign: number): Clause[] {
  const { lattice, lower, upper } = goal;
  const { starts, columns, values } = lattice.matrix;
  let slack = sign * lattice.rhs[row];
  const items: { size: number; literal: number }[] = [];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    const [coefficient, cell] = [sign * values[k], columns[k]];
    const leastTerm = ([low, high]: number[]) => coefficient * (coefficient > 0 ? low : high);
    const least = leastTerm([lower[cell], upper[cell]]);
    slack -= least;
    const s = placeOf.get(cell);
    const raising = coefficient > 0 ? UP : DOWN;
    if (s !== undefined)
      items.push({ size: leastTerm(safeChanges(goal, s, raising)) - least, literal: isNot(s, raising) });
  }
  const largest = items.sort((a, b) => b.size - a.size).slice(0, MOST_CELLS_IN_CLAUSES);
  const sizes = largest.map(({ size }) => size);
  return minimalCovers(sizes, slack + 1e-9)
    .take(MOST_CLAUSES_A_ROW)
    .map((cover) => cover.map((i) => largest[i].literal))
    .toArray();
}

/** The minimal sets of items, from `first` on, whose sizes add up to more than the capacity. The sizes must descend. */
function* minimalCovers(sizes: readonly number[], capacity: number, first = 0): Generator<number[]> {
  if (capacity < 0) return yield [];
  let rest = sizes.slice(first).reduce((sum, size) => sum + size, 0);
  for (let i = first; rest > capacity && i < sizes.length; rest -= sizes[i++])
    for (const others of minimalCovers(sizes, capacity - sizes[i], i + 1)) yield [i, ...others];
}
