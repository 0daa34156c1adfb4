// From the numbers in a JJ file to a table in units, checked for additivity.

import { decimalsOf, decimalsThatFit, fromUnits, shiftPoint, toUnits } from '../../data/decimal.ts';
import { errorAt, type InputError, inputError } from '../../data/errors.ts';
import { plainList } from '../../data/hierarchy.ts';
import { message } from '../../messages/message.ts';
import { noted } from '../../messages/noted.ts';
import type { Equations } from '../../table/equations.ts';
import { frameOf } from '../../table/layout.ts';
import type { Problem, Status } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';

/** The numbers on a cell's line, in order. */
export const JJ_FIELDS = ['value', 'cost', 'lower', 'upper', 'lowerLevel', 'upperLevel', 'slidingLevel'] as const;

/** The relative error that floating point may leave in a term whose coefficient is not an integer. */
const TERM_TOLERANCE = 1e-14;

/** What a JJ file says, in the file's own units. */
export interface JjContent {
  readonly file: string;
  /** For each of `JJ_FIELDS`, the numbers of all cells. */
  readonly columns: readonly (readonly number[])[];
  readonly statuses: readonly Status[];
  readonly equations: Equations;
  /** The line on which each equation stands. */
  readonly equationLines: readonly number[];
  readonly firstId: number;
  readonly flaw: InputError | undefined;
}

export function tableFromJj(content: JjContent): Table {
  const { file, columns, statuses, equations, firstId } = content;
  const [values, cost, ...amounts] = columns.map((column) => Float64Array.from(column));
  const wanted = values.reduce((most, value) => Math.max(most, decimalsOf(value)), 0);
  const decimals = decimalsThatFit(
    wanted,
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
  );
  if (decimals < 0) throw inputError('jj.values-too-large', { file });
  const inUnits = (column: Float64Array) => column.map((amount) => shiftPoint(amount, decimals));
  const [lower, upper, lowerLevel, upperLevel, slidingLevel] = amounts.map(inUnits);
  const value = values.map((amount) => toUnits(amount, decimals));
  const problem: Problem = {
    cellCount: statuses.length,
    decimals,
    isCounts: false,
    value,
    cost,
    status: Uint8Array.from(statuses),
    // Rounding may take a value just past its bound.
    lower: lower.map((bound, cell) => Math.min(bound, value[cell])),
    upper: upper.map((bound, cell) => Math.max(bound, value[cell])),
    lowerLevel,
    upperLevel,
    slidingLevel,
    equations: { ...equations, rhs: inUnits(equations.rhs) },
  };
  const flaw = content.flaw ?? firstUnmetEquation(problem, content, decimals < wanted);
  const ids = Array.from(value, (_, cell) => String(cell + firstId));
  return {
    problem,
    flaw: flaw?.message,
    flawMessage: flaw?.fault,
    layout: { ...frameOf([{ name: 'id', hierarchy: plainList(ids) }]), keys: value.map((_, cell) => cell) },
    ...noted([decimals < wanted && message('jj.values-rounded', { decimals })]),
  };
}

function firstUnmetEquation(
  { equations, value, decimals }: Problem,
  { file, equationLines, firstId }: JjContent,
  wasRounded: boolean,
): InputError | undefined {
  const { starts, columns, values, rhs } = equations;
  for (const [row, line] of equationLines.entries()) {
    let difference = -rhs[row];
    // Integer coefficients and values must add up exactly. Otherwise the sum may be out by what rounding can explain.
    let allowed = 0;
    // The message names the cell with the lowest coefficient, which is usually the total.
    let total = starts[row];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const term = values[k] * value[columns[k]];
      difference += term;
      allowed +=
        (wasRounded ? Math.abs(values[k]) : 0) + (Number.isInteger(values[k]) ? 0 : TERM_TOLERANCE * Math.abs(term));
      if (values[k] < values[total]) total = k;
    }
    if (Math.abs(difference) <= allowed) continue;
    const size = fromUnits(Math.abs(difference), decimals);
    const totalId = starts[row + 1] > starts[row] ? columns[total] + firstId : undefined;
    return errorAt(file, line, message('jj.not-additive', { total: totalId, difference: size }));
  }
  return undefined;
}
