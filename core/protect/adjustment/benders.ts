// Benders decomposition, after Castro and Baena, "Using a mathematical programming modeling language for optimal CTA".
// The master problem chooses the directions y, and the subproblem is the LP with those directions fixed:
//
//     minimise θ   subject to the cuts,   y binary
//
// A cut comes from the subproblem at some directions ŷ. With flip(s) = 1 where y(s) differs from ŷ(s), and 0 elsewhere:
//
//     optimality cut:    Σ gain(s)·flip(s) + θ ≥ need     from the reduced costs; need is the subproblem's optimum
//     feasibility cut:   Σ gain(s)·flip(s)     ≥ need     from a Farkas certificate; need is the infeasibility that it proves

import { message } from '../../messages/message.ts';
import { MasterProgram } from '../../solve/model/master-program.ts';
import type { Session } from '../../solve/model/session.ts';
import { selectRows, times, transpose } from '../../solve/sparse.ts';
import type { Adjustment } from './adjustment.ts';
import { boundsFor, canGo, DOWN, type Goal, safeChanges, UP } from './goal.ts';
import type { WarmModel } from './warm-model.ts';

interface Cut {
  readonly need: number;
  readonly gain: Float64Array;
}

/** The solver must be HiGHS and the distance linear, since the cuts come from the simplex's duals. */
export function benders(run: Adjustment): void {
  if (!run.start() || !run.best) return;
  const { goal, context, limits } = run;
  const { session } = run.fixedModel as WarmModel;
  // θ is measured in the first incumbent's loss, so that it is near 1.
  const unit = run.bestLoss || 1;
  using master = new MasterProgram(context.highs, 1, context.budget.isSpent);
  const binaries = goal.forbidden.map((_, s) => {
    const column = master.addColumn(0, 1, true);
    master.setColumnBounds(column, Number(!canGo(goal, s, DOWN)), Number(canGo(goal, s, UP)));
    return column;
  });
  const theta = master.addColumn(1, Infinity, false);
  master.setColumnBounds(theta, run.lowerBound / unit, Infinity);
  const indices = Int32Array.from([...binaries, theta]);

  let { directions } = run.best;
  for (let round = 0; round < limits.bendersRounds && run.isOpen; round++) {
    run.report(message('adjustment.closing-optimality-gap'), run.lowerBound, run.bestLoss);
    const outcome = run.evaluate(directions);
    if (!outcome || outcome.status === 'limit') return;
    const { point } = outcome;
    const cut = point
      ? optimalityCut(goal, session, directions, point.objective)
      : feasibilityCut(goal, session, directions);
    const row = point ? rowOf(cut, directions, unit, run.lowerBound) : rowOf(cut, directions, cut.need, 0);
    master.addRow({ indices, values: Float64Array.from([...row.coefficients, point ? 1 : 0]) }, row.lower);
    const { values, bound } = master.solveInteger({ nodes: limits.nodes });
    if (!context.budget.takeStep() || !values) return;
    run.raiseBound(bound * unit * (1 + 1e-9));
    directions = Uint8Array.from(binaries, (column) => Math.round(values[column]));
  }
}

/**
 * A cut in terms of y, divided by `scale`. Unlike in the paper, each gain is capped at what satisfies the cut whatever the
 * other cells do, given that θ is at least `leastTheta`. That keeps the big Ms out of the master problem.
 */
function rowOf({ need, gain }: Cut, directions: Uint8Array, scale: number, leastTheta: number) {
  const enough = gain.reduce((sum, cellGain) => sum - Math.min(0, cellGain), need - leastTheta);
  const coefficients = gain.map(
    (cellGain, s) => ((directions[s] === UP ? -1 : 1) * Math.min(cellGain, Math.max(0, enough))) / scale,
  );
  const lower = coefficients.reduce((sum, coefficient, s) => sum + coefficient * directions[s], need / scale);
  return { coefficients, lower };
}

function optimalityCut(goal: Goal, session: Session, directions: Uint8Array, objective: number): Cut {
  const gain = Float64Array.from(goal.forbidden, ({ variable }, s) => {
    const opposite = 1 - directions[s];
    return canGo(goal, s, opposite) ? -session.leastChange(variable, ...safeChanges(goal, s, opposite)) : 0;
  });
  return { need: objective, gain };
}

/** Both signs of HiGHS's certificate are tried. If neither proves infeasibility, the cut rules out only these very directions. */
function feasibilityCut(goal: Goal, session: Session, directions: Uint8Array): Cut {
  const { lattice, forbidden } = goal;
  const rows = lattice.neededRows;
  const { lower, upper } = boundsFor(goal, directions);
  const multipliers = session.certificate()?.slice(0, rows.length) ?? new Float64Array(rows.length);
  const combined = times(transpose(selectRows(lattice.matrix, rows)), multipliers);
  for (const sign of [1, -1]) {
    /** The most that a cell within these bounds adds to the combined equation. */
    const most = (cell: number, low: number, high: number) =>
      sign * combined[cell] * (sign * combined[cell] > 0 ? high : low);
    const rhs = rows.reduce((sum, row, i) => sum + sign * multipliers[i] * lattice.rhs[row], 0);
    const need = combined.reduce((rest, _, cell) => rest - most(cell, lower[cell], upper[cell]), rhs);
    const gain = Float64Array.from(forbidden, ({ variable: cell }, s) => {
      const opposite = 1 - directions[s];
      return canGo(goal, s, opposite)
        ? most(cell, ...safeChanges(goal, s, opposite)) - most(cell, lower[cell], upper[cell])
        : 0;
    });
    if (need > 1e-6) return { need, gain };
  }
  return { need: 1, gain: new Float64Array(forbidden.length).fill(1) };
}
