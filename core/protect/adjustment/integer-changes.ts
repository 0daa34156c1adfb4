// Turns fractional changes into integer ones that still add up, and still protect every sensitive cell.

import type { Elimination } from '../../solve/integer/elimination.ts';
import type { Lattice } from '../../solve/integer/lattice.ts';
import { IntegerSearch } from '../../solve/integer/search.ts';
import { allInteger, type Bounds } from '../../solve/model/model.ts';
import { Session } from '../../solve/model/session.ts';
import { solveModel } from '../../solve/model/solvers.ts';
import type { Random } from '../../solve/random.ts';
import { times } from '../../solve/sparse.ts';
import type { MethodContext } from '../method.ts';
import { type Goal, inL1, withoutMaxChange } from './goal.ts';
import { modelOf } from './models.ts';
import {
  INTEGER_BRANCHING,
  INTEGER_IMPROVING_WORK,
  INTEGER_PATIENCE,
  INTEGER_RADII,
  INTEGER_STARTS,
  QUICK_INTEGER_PATIENCE,
} from './tuning.ts';

/** Integer changes near `z` and within the bounds. Plain rounding is tried first, then a local search, then branch-and-cut. */
export function integerChanges(
  goal: Goal,
  z: Float64Array,
  bounds: Bounds,
  context: MethodContext,
  random: Random,
): Float64Array | undefined {
  const rounded = roundedIfFeasible(goal, z, bounds);
  if (rounded?.every((change, cell) => Math.abs(z[cell] - change) < 1e-5)) return rounded;
  return byLocalSearch(goal, z, bounds, context, random) ?? byBranchAndCut(goal, z, bounds, context);
}

/** Rounds the inner cells and sums the totals from them. Undefined if that breaks a bound or an equation. */
function roundedIfFeasible({ lattice }: Goal, z: Float64Array, { lower, upper }: Bounds): Float64Array | undefined {
  const quantities = lattice.quantities(z.map(Math.round));
  const rounded = lattice.variables.of(quantities);
  const isFeasible =
    rounded.every((change, cell) => change >= lower[cell] && change <= upper[cell]) &&
    lattice.residuals.of(quantities).every((residual) => Math.abs(residual) < 1e-9);
  return isFeasible ? rounded.slice() : undefined;
}

/** Like `integerChanges`, for changes that keep clear of their bounds. It makes one short try, and leaves the loss as it is. */
export function quickIntegerChanges(
  goal: Goal,
  z: Float64Array,
  bounds: Bounds,
  random: Random,
): Float64Array | undefined {
  const search = searchFor(goal, goal.lattice.withoutChecks ?? goal.lattice, random);
  search?.startNear(z, bounds);
  return search?.repair(QUICK_INTEGER_PATIENCE) ? search.solution : undefined;
}

function searchFor({ weight, linear, squared }: Goal, moves: Lattice | Elimination, random: Random) {
  const distance = { ideal: new Float64Array(weight.length), weight, linear, squared };
  return moves.effects && new IntegerSearch(moves, moves.effects, distance, random);
}

/**
 * Satisfying the checks of linked tables by search is slow, so the first try is made with them eliminated. That makes each
 * move change more cells, which suits tight bounds less well, so the later tries keep them.
 */
function byLocalSearch(goal: Goal, z: Float64Array, bounds: Bounds, context: MethodContext, random: Random) {
  const succeeds = (search: IntegerSearch, start: Float64Array) => {
    search.startNear(start, bounds);
    if (!search.repairInTurn(INTEGER_PATIENCE) && !search.repair(INTEGER_PATIENCE)) return false;
    // The search lowers a sum, which could raise the largest change.
    if (goal.distance !== 'linf') search.improve(INTEGER_IMPROVING_WORK);
    return true;
  };
  const { lattice } = goal;
  const withoutChecks = lattice.withoutChecks && searchFor(goal, lattice.withoutChecks, random);
  if (withoutChecks && succeeds(withoutChecks, z)) return withoutChecks.solution;
  const search = searchFor(goal, lattice, random);
  if (!search) return undefined;
  for (let round = 0, start: Float64Array | undefined = z; start && round < INTEGER_STARTS; round++) {
    if (succeeds(search, start)) return search.solution;
    start = nearestFractional(goal, search.solution, bounds, context, random);
  }
  return undefined;
}

function byBranchAndCut(goal: Goal, z: Float64Array, bounds: Bounds, { highs, budget }: MethodContext) {
  for (const radius of INTEGER_RADII) {
    const lower = z.map((change, cell) => Math.max(bounds.lower[cell], Math.floor(change) - radius));
    const upper = z.map((change, cell) => Math.min(bounds.upper[cell], Math.ceil(change) + radius));
    using session = new Session(highs, allInteger(modelOf({ ...inL1(goal), lower, upper })), budget.isSpent);
    const { point } = session.solve(INTEGER_BRANCHING);
    if (!budget.takeStep()) return undefined;
    const rounded = point && roundedIfFeasible(goal, point.x, bounds);
    if (rounded) return rounded;
  }
  return undefined;
}

/**
 * The feasible fractional solution nearest to an infeasible integer one, as in a feasibility pump. Random weights make the
 * optimum unique and so a vertex, which has few fractional entries, if any.
 */
function nearestFractional(
  goal: Goal,
  infeasible: Float64Array,
  bounds: Bounds,
  { highs, budget }: MethodContext,
  random: Random,
): Float64Array | undefined {
  const weights = infeasible.map(() => 1 + random());
  // The variables are the differences from the integer solution.
  const model = modelOf(inL1(goal), weights);
  const rhs = times(model.matrix, infeasible).map((sum, row) => model.rowLower[row] - sum);
  const free = withoutMaxChange(goal, bounds);
  const [lower, upper] = [free.lower, free.upper].map((ends) => ends.map((end, cell) => end - infeasible[cell]));
  const options = { ...goal.tuning, highs, shouldStop: budget.isSpent };
  const { point } = solveModel({ ...model, rowLower: rhs, rowUpper: rhs, lower, upper }, goal.solver, options);
  return budget.takeStep() ? point?.x.map((difference, cell) => infeasible[cell] + difference) : undefined;
}
