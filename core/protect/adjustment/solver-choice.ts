import { totalEntriesOf } from '../../solve/integer/lattice.ts';
import { bestLinking, familiesOf } from '../../solve/model/linking.ts';
import type { SolverName } from '../../solve/model/solvers.ts';
import type { Problem } from '../../table/problem.ts';
import type { GoalOptions } from './goal.ts';

/** The entries beyond which HiGHS's simplex falls behind on the sum of changes, by the number of dimensions. */
const MOST_FOR_SIMPLEX = [Infinity, Infinity, 500_000, 60_000, 16_000];

/** The ADMM is the quicker on large tables with long lines and even costs. */
const FOR_ADMM = { cells: 100_000, lineLength: 20, spread: 3 };

/** The solver for a table's shape and size and, for our own, the rows that link its blocks. */
export function solverFor(
  { equations, cost, cellCount }: Problem,
  { solver = 'auto', distance }: GoalOptions,
  isLinear: boolean,
): { solver: SolverName; linking?: Uint8Array | undefined } {
  if (solver === 'highs' || (solver === 'auto' && distance === 'linf')) return { solver: 'highs' };
  const totalOf = totalEntriesOf(equations, equations.rhs).map((entry) => (entry < 0 ? -1 : equations.columns[entry]));
  const families = familiesOf(equations, totalOf);
  if (solver === 'auto' && isLinear && equations.values.length <= MOST_FOR_SIMPLEX[Math.min(4, families.length)])
    return { solver: 'highs' };
  const suitsAdmm =
    !isLinear &&
    cellCount >= FOR_ADMM.cells &&
    equations.values.length >= FOR_ADMM.lineLength * equations.rowCount &&
    cost.every((own) => own <= FOR_ADMM.spread * cost[0] && cost[0] <= FOR_ADMM.spread * own);
  return {
    solver: solver !== 'auto' ? solver : suitsAdmm ? 'admm' : 'ipm',
    linking: bestLinking(equations, totalOf, families),
  };
}
