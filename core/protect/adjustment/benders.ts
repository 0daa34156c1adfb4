import { MasterProgram } from '../../solve/model/master-program.ts';
import type { Session } from '../../solve/model/session.ts';
import { selectRows, times, transpose } from '../../solve/sparse.ts';
import type { Adjustment } from './adjustment.ts';
import type { DirectedLp } from './directed.ts';
import { boundsFor, canGo, changesOnSide, type Goal } from './goal.ts';

/** Σ over the turned cells of `gain` is at least `need`, less θ if it is an optimality cut. */
interface Cut {
  readonly need: number;
  readonly gain: Float64Array;
}

/**
 * Castro and Baena, "Using a mathematical programming modeling language for optimal CTA": a master chooses the
 * directions, and the directed LP answers with a cut from its duals or its ray. Unlike there, a cut's coefficients are
 * capped at what would satisfy it whatever the others do, which keeps the big Ms out of the master. The duals are HiGHS's.
 */
export function benders(run: Adjustment): void {
  if (!run.start() || !run.best) return;
  const { goal, context, limits } = run;
  const { session } = run.directed as DirectedLp;
  const unit = run.best.objective || 1;
  using master = new MasterProgram(context.highs, 1, context.budget.isSpent);
  const theta = goal.gaps.length;
  for (const gap of goal.gaps.keys())
    master.setColumnBounds(master.addColumn(0, 1, true), Number(!canGo(goal, gap, 0)), Number(canGo(goal, gap, 1)));
  master.setColumnBounds(master.addColumn(1, Infinity, false), run.lowerBound / unit, Infinity);
  for (let round = 0, sides: Uint8Array = run.best.sides; round < limits.rounds && run.isOpen; round++) {
    run.report('Closing the gap', run.lowerBound, run.best.objective);
    const outcome = run.judge(sides);
    if (!outcome || outcome.status === 'limit') return;
    const { need, gain } = outcome.point
      ? optimalityCut(goal, session, sides, outcome.point.objective)
      : feasibilityCut(goal, session, sides);
    const scale = outcome.point ? unit : need;
    const enough = gain.reduce((sum, own) => sum - Math.min(0, own), need - (outcome.point ? run.lowerBound : 0));
    const values = gain.map((own, gap) => ((sides[gap] ? -1 : 1) * Math.min(own, Math.max(0, enough))) / scale);
    const lower = values.reduce((sum, own, gap) => sum + own * sides[gap], need / scale);
    master.addRow(
      {
        indices: Int32Array.from([...sides.keys(), theta]),
        values: Float64Array.from([...values, outcome.point ? 1 : 0]),
      },
      lower,
    );
    const choice = master.solveInteger({ nodes: limits.nodes });
    if (!context.budget.takeStep() || !choice.values) return;
    run.raiseBound(choice.bound * unit * (1 + 1e-9));
    sides = Uint8Array.from(choice.values.subarray(0, theta), Math.round);
  }
}

function optimalityCut(goal: Goal, session: Session, sides: Uint8Array, objective: number): Cut {
  const gain = Float64Array.from(goal.gaps, ({ variable }, gap) =>
    canGo(goal, gap, 1 - sides[gap]) ? -session.leastChange(variable, ...changesOnSide(goal, gap, 1 - sides[gap])) : 0,
  );
  return { need: objective, gain };
}

/** Without a ray that proves it, the cut only rules out these very directions. */
function feasibilityCut(goal: Goal, session: Session, sides: Uint8Array): Cut {
  const { lattice, gaps } = goal;
  const rows = lattice.neededRows;
  const { lower, upper } = boundsFor(goal, sides);
  const ray = session.certificate()?.slice(0, rows.length) ?? new Float64Array(rows.length);
  const combined = times(transpose(selectRows(lattice.matrix, rows)), ray);
  for (const sign of [1, -1]) {
    const most = (cell: number, low: number, high: number) =>
      sign * combined[cell] * (sign * combined[cell] > 0 ? high : low);
    const right = rows.reduce((sum, row, i) => sum + sign * ray[i] * lattice.rhs[row], 0);
    const need = combined.reduce((rest, _, cell) => rest - most(cell, lower[cell], upper[cell]), right);
    const gain = Float64Array.from(gaps, ({ variable: cell }, gap) =>
      canGo(goal, gap, 1 - sides[gap])
        ? most(cell, ...changesOnSide(goal, gap, 1 - sides[gap])) - most(cell, lower[cell], upper[cell])
        : 0,
    );
    if (need > 1e-6) return { need, gain };
  }
  return { need: 1, gain: new Float64Array(gaps.length).fill(1) };
}
