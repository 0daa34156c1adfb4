import { totalEntriesOf } from '../../solve/integer/lattice.ts';
import { bestLinking, familiesOf } from '../../solve/model/linking.ts';
import type { SolverName } from '../../solve/model/solvers.ts';
import type { Problem } from '../../table/problem.ts';
import { FOR_ADMM, MOST_ENTRIES_FOR_SIMPLEX } from './tuning.ts';

/** Chooses the solver by the table's shape and size. For the interior-point method and the ADMM, it finds the linking rows too. */
export function solverFor(
  { equations, cost, cellCount }: Problem,
  { solver = 'auto', distance }: { solver?: SolverName | 'auto' | undefined; distance: string },
  isLinear: boolean,
): { solver: SolverName; linking?: Uint8Array | undefined } {
  if (solver === 'highs' || (solver === 'auto' && distance === 'linf')) return { solver: 'highs' };
  const totalOf = totalEntriesOf(equations, equations.rhs).map((entry) => (entry < 0 ? -1 : equations.columns[entry]));
  const families = familiesOf(equations, totalOf);
  const dimensions = Math.min(families.length, MOST_ENTRIES_FOR_SIMPLEX.length - 1);
  if (solver === 'auto' && isLinear && equations.values.length <= MOST_ENTRIES_FOR_SIMPLEX[dimensions])
    return { solver: 'highs' };
  const { leastCells, leastMeanLineLength, mostCostRatio } = FOR_ADMM;
  const suitsAdmm =
    !isLinear &&
    cellCount >= leastCells &&
    equations.values.length >= leastMeanLineLength * equations.rowCount &&
    cost.every((cellCost) => cellCost <= mostCostRatio * cost[0] && cost[0] <= mostCostRatio * cellCost);
  return {
    solver: solver !== 'auto' ? solver : suitsAdmm ? 'admm' : 'ipm',
    linking: bestLinking(equations, totalOf, families),
  };
}
