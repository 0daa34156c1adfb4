// Castro, Nasini and Saldanha-da-Gama, "A cutting-plane approach for large-scale capacitated multi-period facility location using a
// specialized interior-point method": any multipliers give a valid cut, so a subproblem need not be finished.
import { standardForm } from '../model/standard-form.ts';
import { refusalBy } from '../shift/certifier.ts';
import type { ShiftModel, ShiftOutcome } from '../shift/model.ts';
import { indicesWhere, picked, timesTransposed } from '../sparse.ts';
import { interiorPoint } from './interior-point.ts';
import { equationsFor, workOf } from './solve.ts';

/** The multipliers are rounded to these, coarsest first: an interior point gives every row some, and a short cut is worth more. */
const GRAINS = [1, 1 / 12, 2 ** -10, 2 ** -30];

/**
 * Pushes a variable as far as it goes, until the gap is small enough. It can prove that the amount is out of reach, but never that it
 * is within; `isSettled` says that a closer look would prove no more.
 */
export function refusalByInteriorPoint(
  { model, open }: { model: ShiftModel; open: Uint8Array },
  pinned: number,
  amount: number,
  gap: number,
  shouldStop: () => boolean,
): { refusal?: ShiftOutcome | undefined; isSettled: boolean; work: number } {
  const { matrix } = model;
  const size = Math.abs(amount);
  const [lower, upper] = [model.below, model.above].map((room, side) =>
    room.map((own, j) => (j === pinned ? 2 : open[j] ? own / size : 0) * (side ? 1 : -1)),
  );
  const [rhs, cost] = [new Float64Array(matrix.rowCount), new Float64Array(matrix.columnCount)];
  cost[pinned] = -Math.sign(amount);
  const form = standardForm({ matrix, rowLower: rhs, rowUpper: rhs, lower, upper, cost });
  const equations = equationsFor(form, { shouldStop });
  if (!equations) return { isSettled: true, work: 0 };

  const refusalAt = (y: Float64Array, grain: number) => {
    const relation = timesTransposed(
      matrix,
      y.map((own) => grain * Math.round(own / grain)),
    );
    const indices = indicesWhere(relation.length, (j) => Math.abs(relation[j]) > 1e-12);
    return refusalBy({ indices, values: picked(relation, indices) }, pinned, amount, model, open);
  };
  let refusal: ShiftOutcome | undefined;
  let isReached = false;
  const { steps } = interiorPoint(form, equations, {
    tolerance: 0,
    corrections: 0,
    onStep(error, { y }, { primal, primalError }) {
      isReached = primalError < 1e-3 && -primal * form.unit > 1;
      const multipliers = form.multipliers(y);
      const found = GRAINS.values().map((grain) => refusalAt(multipliers, grain));
      refusal = found.find(({ status }) => status === 'infeasible') ?? refusal;
      return error > gap && !isReached && !shouldStop();
    },
  });
  return {
    refusal,
    isSettled: isReached || refusal !== undefined,
    work: workOf(form, equations, steps) + 5 * steps * matrix.values.length,
  };
}
