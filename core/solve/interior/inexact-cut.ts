// Castro, Nasini and Saldanha-da-Gama, "A cutting-plane approach for large-scale capacitated multi-period facility
// location using a specialized interior-point method". Any multipliers give a valid cut, so a subproblem need not be
// solved to optimality.
import { standardForm } from '../model/standard-form.ts';
import { infeasibilityFrom } from '../shift/certifier.ts';
import type { ShiftModel, ShiftOutcome } from '../shift/model.ts';
import { indicesWhere, picked, timesTransposed } from '../sparse.ts';
import { interiorPoint } from './interior-point.ts';
import { equationsFor, workOf } from './solve.ts';
import { INEXACT_CUT, WORK } from './tuning.ts';

/**
 * Looks for a Farkas certificate that the pinned variable cannot shift by the amount. With the amount scaled to 1, it
 * solves
 *
 *     maximise   sign(amount)·z[pinned]
 *     subject to A·z = 0,   −below ≤ z ≤ above,   |z[pinned]| ≤ 2,   z[j] = 0 for each closed j
 *
 * as far as the relative `dualityGap`, and tries the multipliers of every iterate. It never proves that the shift is
 * possible. `isSettled` says that a smaller duality gap would prove nothing more.
 */
export function infeasibilityByInteriorPoint(
  { model, open }: { model: ShiftModel; open: Uint8Array },
  pinned: number,
  amount: number,
  dualityGap: number,
  shouldStop: () => boolean,
): { certificate?: ShiftOutcome | undefined; isSettled: boolean; work: number } {
  const { matrix } = model;
  const size = Math.abs(amount);
  const [lower, upper] = [model.below, model.above].map((room, side) =>
    room.map((limit, j) => (j === pinned ? 2 : open[j] ? limit / size : 0) * (side ? 1 : -1)),
  );
  const [rhs, cost] = [new Float64Array(matrix.rowCount), new Float64Array(matrix.columnCount)];
  cost[pinned] = -Math.sign(amount);
  const form = standardForm({ matrix, rowLower: rhs, rowUpper: rhs, lower, upper, cost });
  const equations = equationsFor(form, { shouldStop });
  if (!equations) return { isSettled: true, work: 0 };

  const outcomeWhenRounded = (y: Float64Array, unit: number) => {
    const relation = timesTransposed(
      matrix,
      y.map((multiplier) => unit * Math.round(multiplier / unit)),
    );
    const indices = indicesWhere(relation.length, (j) => Math.abs(relation[j]) > INEXACT_CUT.zero);
    return infeasibilityFrom({ indices, values: picked(relation, indices) }, pinned, amount, model, open);
  };
  let certificate: ShiftOutcome | undefined;
  let isReached = false;
  const { steps } = interiorPoint(form, equations, {
    tolerance: 0,
    corrections: 0,
    onStep(error, { y }, { primalObjective, primalError }) {
      isReached = primalError < INEXACT_CUT.feasibility && -primalObjective * form.unit > 1;
      const multipliers = form.multipliers(y);
      const outcomes = INEXACT_CUT.roundingUnits.values().map((unit) => outcomeWhenRounded(multipliers, unit));
      certificate = outcomes.find(({ status }) => status === 'infeasible') ?? certificate;
      return error > dualityGap && !isReached && !shouldStop();
    },
  });
  return {
    certificate,
    isSettled: isReached || certificate !== undefined,
    work: workOf(form, equations, steps) + WORK.cutPerEntry * steps * matrix.values.length,
  };
}
