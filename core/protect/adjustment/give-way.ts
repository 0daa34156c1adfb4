// Finds which kept values and bounds must give way where no adjustment exists. After Castro and González, "A linear
// optimization based method for data privacy in statistical tabular data", it is a lexicographic LP with fixed directions.
// A cell's change is z + v + e, where v violates its bounds, and the elastic variable e violates its protection level:
//
//     first   minimise  Σ cost of v + Σ cost of e            (the costs are `VIOLATION_COSTS`)
//     then    minimise  Σ weight·(|z| + |v|),   with e = 0 and the first objective at its optimum
//
// Unlike in the paper, protection and additivity never give way: e only shows which directions to reverse.

import { keptCells } from '../../rules/standard.ts';
import { type Block, vectorOf } from '../../solve/model/block.ts';
import { ModelBuilder } from '../../solve/model/builder.ts';
import type { Model } from '../../solve/model/model.ts';
import { Session } from '../../solve/model/session.ts';
import { isListedEmpty } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import type { CellsInConflict } from './conflict.ts';
import { canGo, DOWN, type Goal, sensitiveCellsOf, UP } from './goal.ts';
import { VIOLATION_COSTS } from './tuning.ts';

export interface GivenWay extends CellsInConflict {
  /** The goal with its bounds just wide enough, and directions that are feasible for it. Absent if no widening would do. */
  readonly relaxed?: { readonly goal: Goal; readonly directions: Uint8Array };
}

interface ViolationModel {
  readonly model: Model;
  readonly changes: Block;
  readonly violations: Block;
  readonly elastic: Block;
}

/** Undefined if the run was stopped, or the solver could not finish. */
export function giveWay(goal: Goal, { highs, budget }: MethodContext): GivenWay | undefined {
  const { forbidden, weight, allowedDirections } = goal;
  const formulation = violationModel(goal);
  const { changes, violations, elastic } = formulation;
  using session = new Session(highs, formulation.model, budget.isSpent);
  const directions = Uint8Array.from(forbidden, (_, s) =>
    Number(allowedDirections === 'any' ? !canGo(goal, s, DOWN) : allowedDirections === 'up'),
  );
  const solve = () => {
    fixDirections(session, formulation, goal, directions);
    const { point, status } = session.solve();
    return budget.takeStep() && status !== 'limit' ? { point } : undefined;
  };

  // Cells start downward where they can, and are reversed if they then fall short of their levels.
  let solved = solve();
  const fallingShort = (direction: number) =>
    [...directions.keys()].filter(
      (s) => directions[s] === direction && Math.abs(solved?.point?.x[elastic.at(s)] ?? 0) > 1e-6,
    );
  for (let short = fallingShort(DOWN); short.length > 0; short = fallingShort(DOWN)) {
    for (const s of short) directions[s] = UP;
    solved = solve();
  }
  if (!solved) return undefined;
  const { point } = solved;
  const stuck = fallingShort(UP).map((s) => forbidden[s].variable);
  if (!point || stuck.length > 0) return { cells: stuck, blockers: [] };
  // By the reduced costs, less would have to give way if these cells did not need protecting.
  const causes = sensitiveCellsOf(goal).filter(
    (cell) => session.leastChange(cell, goal.lower[cell], goal.upper[cell]) < 0,
  );

  session.thenMinimise(
    point.objective * (1 + 1e-9) + 1e-7,
    vectorOf([changes, weight], [violations, weight], [elastic, 0]),
  );
  for (const s of forbidden.keys()) session.setBounds(elastic.at(s), 0, 0);
  const { x } = session.solve().point ?? point;
  if (!budget.takeStep()) return undefined;
  const entireChanges = changes.of(x).map((change, cell) => change + x[violations.at(cell)]);
  const { widened, blockers } = widenedToHold(goal, entireChanges);
  const outOfBounds = sensitiveCellsOf(goal).filter((_, s) => !canGo(goal, s, directions[s]));
  return { cells: [...new Set([...outOfBounds, ...causes])], blockers, relaxed: { goal: widened, directions } };
}

/** A variable that costs a for each unit above 0, and b for each unit below, has cost (a − b)/2 and absolute (a + b)/2. */
function violationModel(goal: Goal): ViolationModel {
  const { problem, lower, upper, maxChange } = goal;
  const { kept, upperBound, lowerBound, levelDown, levelUp } = VIOLATION_COSTS;
  const isKept = keptCells(problem, goal.fixTotals);
  const mostViolation = (cell: number) => (isListedEmpty(problem, cell) ? 0 : maxChange);
  const builder = new ModelBuilder();
  const changes = builder.addVariables('changes', problem.cellCount, { lower, upper });
  goal.lattice.addEquationsTo(builder, goal.linking);
  const violations = builder.addCopies('violations of bounds', changes, 1, {
    lower: (cell) => -mostViolation(cell),
    upper: mostViolation,
    cost: (cell) => (isKept[cell] ? 0 : (upperBound - lowerBound) / 2),
    absolute: (cell) => (isKept[cell] ? kept : (upperBound + lowerBound) / 2),
  });
  const elastic = builder.addCopies('elastic variables', sensitiveCellsOf(goal), 1, {
    lower: 0,
    upper: 0,
    cost: (levelDown - levelUp) / 2,
    absolute: (levelDown + levelUp) / 2,
  });
  return { model: builder.build(), changes, violations, elastic };
}

/** A sensitive cell's z reaches its level even if that is beyond its bounds, and its v may only take it further. */
function fixDirections(session: Session, { violations, elastic }: ViolationModel, goal: Goal, directions: Uint8Array) {
  const { lower, upper, maxChange } = goal;
  for (const [s, { variable: cell, from, to }] of goal.forbidden.entries()) {
    if (directions[s] === UP) {
      session.setBounds(cell, Math.max(lower[cell], to), Math.max(upper[cell], to));
      session.setBounds(violations.at(cell), 0, maxChange);
      session.setBounds(elastic.at(s), -maxChange, 0);
    } else {
      session.setBounds(cell, Math.min(lower[cell], from), Math.min(upper[cell], from));
      session.setBounds(violations.at(cell), -maxChange, 0);
      session.setBounds(elastic.at(s), 0, goal.allowedDirections === 'down' ? 0 : maxChange);
    }
  }
}

/** The goal with the least integer bounds that hold these changes too, and the cells whose bounds that widens. */
function widenedToHold(goal: Goal, z: Float64Array): { widened: Goal; blockers: number[] } {
  const lower = goal.lower.map((bound, cell) => Math.min(bound, Math.floor(z[cell] + 1e-4)));
  const upper = goal.upper.map((bound, cell) => Math.max(bound, Math.ceil(z[cell] - 1e-4)));
  const blockers = [...z.keys()].filter((cell) => lower[cell] < goal.lower[cell] || upper[cell] > goal.upper[cell]);
  return { widened: { ...goal, lower, upper }, blockers };
}
