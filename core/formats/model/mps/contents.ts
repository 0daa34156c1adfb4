// What an MPS file states, and the model that it stands for.

import { inputError } from '../../../data/errors.ts';
import type { Model } from '../../../solve/model/model.ts';
import { transpose } from '../../../solve/sparse.ts';

export interface MpsRow {
  /** E for =, L for ≤, G for ≥, and N for a free row such as the objective. */
  readonly kind: string;
  /** Its row in the model's matrix, or −1 if it is free. */
  readonly index: number;
  rhs: number;
  range?: number;
}

export interface MpsVariable {
  readonly entries: Map<MpsRow, number>;
  lower?: number;
  upper?: number;
  quadratic: number;
  isInteger: boolean;
}

export interface MpsContents {
  readonly rows: ReadonlyMap<string, MpsRow>;
  readonly variables: ReadonlyMap<string, MpsVariable>;
  /** The first free row. */
  readonly objective: MpsRow | undefined;
  /** 1 to minimise, and −1 to maximise. */
  readonly sense: number;
}

export interface NamedModel {
  /** Always to be minimised. */
  readonly model: Model;
  readonly variables: readonly string[];
  readonly rows: readonly string[];
  /** −1 if the file asked for a maximum, in which case the model's objective is the negative of the file's. */
  readonly sense: number;
}

export function modelOf(contents: MpsContents, file: string): NamedModel {
  const { objective, sense } = contents;
  const constraints = [...contents.rows].filter(([, { kind }]) => kind !== 'N');
  const variables = [...contents.variables.values()];
  const perVariable = (figure: (variable: MpsVariable) => number) => Float64Array.from(variables, figure);
  const rowBounds = constraints.map(([, row]) => boundsOf(row));
  // Adding 0 turns −0 into 0.
  const quadratic = perVariable((variable) => sense * variable.quadratic + 0);
  if (quadratic.some((coefficient) => coefficient < 0)) throw inputError('mps.not-convex', { file });
  const model: Model = {
    matrix: matrixOf(variables, constraints.length),
    rowLower: Float64Array.from(rowBounds, ([lower]) => lower),
    rowUpper: Float64Array.from(rowBounds, ([, upper]) => upper),
    // By convention, a variable with a negative upper bound and no stated lower bound is unbounded below.
    lower: perVariable(({ lower, upper = 0 }) => lower ?? (upper < 0 ? -Infinity : 0)),
    upper: perVariable(({ upper = Infinity }) => upper),
    cost: perVariable(({ entries }) => sense * (entries.get(objective as MpsRow) ?? 0) + 0),
    offset: 0 - sense * (objective?.rhs ?? 0),
    quadratic: quadratic.some(Boolean) ? quadratic : undefined,
    integer: variables.some(({ isInteger }) => isInteger)
      ? Uint8Array.from(variables, ({ isInteger }) => Number(isInteger))
      : undefined,
  };
  return { model, variables: [...contents.variables.keys()], rows: constraints.map(([name]) => name), sense };
}

/** The file lists the matrix by columns, and a model holds it by rows. */
function matrixOf(variables: readonly MpsVariable[], constraintCount: number): Model['matrix'] {
  const byVariable = variables.map(({ entries }) => [...entries].filter(([{ kind }]) => kind !== 'N'));
  const starts = new Int32Array(variables.length + 1);
  for (const [j, { length }] of byVariable.entries()) starts[j + 1] = starts[j] + length;
  const entries = byVariable.flat();
  return transpose({
    rowCount: variables.length,
    columnCount: constraintCount,
    starts,
    columns: Int32Array.from(entries, ([{ index }]) => index),
    values: Float64Array.from(entries, ([, value]) => value),
  });
}

/**
 * A row's lower and upper bound. With a range r, an L row lies in [rhs − |r|, rhs] and a G row in [rhs, rhs + |r|].
 * An E row takes the first form if r is negative, and otherwise the second.
 */
function boundsOf({ kind, rhs, range }: MpsRow): number[] {
  const width = Math.abs(range ?? (kind === 'E' ? 0 : Infinity));
  const rhsIsUpper = kind === 'L' || (kind === 'E' && (range ?? 0) < 0);
  const otherBound = Number.isFinite(rhs) ? rhs + (rhsIsUpper ? -width : width) : -rhs;
  return rhsIsUpper ? [otherBound, rhs] : [rhs, otherBound];
}
