import { SECOND } from '../../solve/budget.ts';
import { WholeSearch, type Windows } from '../../solve/integer/search.ts';
import { Session } from '../../solve/model/session.ts';
import { solveModel } from '../../solve/model/solvers.ts';
import { times } from '../../solve/sparse.ts';
import type { MethodContext } from '../method.ts';
import { type Goal, inL1, modelOf, unboxed } from './goal.ts';

const PATIENCE = 30_000;
const ROUNDS = 4;
const NODES = 2000;

/** Whole changes near an LP's: the inner cells are rounded, the totals follow, and what that breaks is mended. */
export function wholeChanges(
  goal: Goal,
  z: Float64Array,
  windows: Windows,
  context: MethodContext,
  random: () => number,
): Float64Array | undefined {
  const { lattice, weight } = goal;
  const { highs, budget } = context;
  const nearest = lattice.quantities(z.map(Math.round));
  const fits = (all: Float64Array) =>
    all.every((own, i) => (i < z.length ? own >= windows.lower[i] && own <= windows.upper[i] : Math.abs(own) < 1e-9));
  if (z.every((own, cell) => Math.abs(own - nearest[cell]) < 1e-5) && fits(nearest)) return nearest.slice(0, z.length);

  if (lattice.effects) {
    const search = new WholeSearch(
      lattice,
      lattice.effects,
      { ideal: new Float64Array(z.length), weight, linear: goal.linear, squared: goal.squared },
      random,
    );
    for (let round = 0, start: Float64Array | undefined = z; start && round < ROUNDS; round++) {
      search.startNear(start, windows);
      if (search.repairInTurn(PATIENCE) || search.repair(PATIENCE)) {
        if (goal.distance !== 'linf') search.improve(0.2 * SECOND);
        return search.solution;
      }
      start = nearestSolution(goal, search.solution, windows, context, random);
    }
  }
  for (const steps of [1, 8]) {
    const lower = z.map((own, cell) => Math.max(windows.lower[cell], Math.floor(own) - steps));
    const upper = z.map((own, cell) => Math.min(windows.upper[cell], Math.ceil(own) + steps));
    const model = { ...modelOf(inL1(goal)), lower, upper, integer: new Uint8Array(z.length).fill(1) };
    using session = new Session(highs, model, budget.isSpent);
    const { point } = session.solve({ nodes: NODES, optimalityGap: 0.01 });
    if (!budget.takeStep()) return undefined;
    const all = point && lattice.quantities(point.x.map(Math.round));
    if (all && fits(all)) return all.slice(0, z.length);
  }
  return undefined;
}

/** The real solution that differs least from a near miss. Uneven prices make it a vertex, which has few fractions, if any. */
function nearestSolution(
  goal: Goal,
  miss: Float64Array,
  windows: Windows,
  { highs, budget }: MethodContext,
  random: () => number,
): Float64Array | undefined {
  const model = modelOf(
    inL1(goal),
    miss.map(() => 1 + random()),
  );
  const lack = times(model.matrix, miss).map((sum, row) => model.rowLower[row] - sum);
  const free = unboxed(goal, windows);
  const [lower, upper] = [free.lower, free.upper].map((ends) => ends.map((end, cell) => end - miss[cell]));
  const options = { ...goal.tuning, highs, shouldStop: budget.isSpent };
  const { point } = solveModel({ ...model, rowLower: lack, rowUpper: lack, lower, upper }, goal.solver, options);
  return budget.takeStep() ? point?.x.map((change, cell) => miss[cell] + change) : undefined;
}
