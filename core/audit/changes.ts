// The audit of a table in which every cell is published, but changed. It works on the very units that will be written.

import type { MarkedTable } from '../rules/marked.ts';
import { nameOf, unpublishedCells } from '../rules/marked.ts';
import { adjustmentBounds, keptCells, leastBase, roundingBounds, type Standard, stepsOf } from '../rules/standard.ts';
import type { Equations } from '../table/equations.ts';
import { isListedEmpty, type Problem, Status } from '../table/problem.ts';

export type ChangeStandard = Extract<Standard, { method: 'cta' | 'round' }>;

export interface ChangeFindings {
  /** Each names a cell and no value. With none, the table meets the standard. */
  readonly faults: string[];
  /** Sensitive cells that an adjustment left too near their values. */
  readonly underProtected: number[];
  /** The cells whose bounds or kept values gave way, where the standard lets them. */
  readonly relaxed: number[];
  /** Of a rounding: the most steps that a cell took beyond its two multiples, and how many cells took any. */
  readonly steps: number;
  readonly beyondAdjacent: number;
}

/** Outside the open interval that its levels forbid; and changed at all, unless a negative level shifts that interval. */
function isFarEnough({ lowerLevel, upperLevel, slidingLevel }: Problem, cell: number, change: number): boolean {
  const [down, up] = [lowerLevel[cell], upperLevel[cell]];
  if (change < up && -change < down) return false;
  if (down < 0 || up < 0) return true;
  return change !== 0 && (down + up >= slidingLevel[cell] || 2 * Math.abs(change) >= slidingLevel[cell]);
}

/** Exactly, where the coefficients are whole. */
function addsUp({ starts, columns, values, rhs }: Equations, row: number, published: Float64Array): boolean {
  let [exact, rest, size] = [0n, -rhs[row], 0];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    if (Number.isInteger(values[k])) exact += BigInt(values[k]) * BigInt(published[columns[k]]);
    else [rest, size] = [rest + values[k] * published[columns[k]], size + Math.abs(values[k] * published[columns[k]])];
  }
  return Math.abs(Number(exact) + rest) <= 1e-14 * size;
}

export function checkChanges(table: MarkedTable, published: Float64Array, standard: ChangeStandard): ChangeFindings {
  const { problem } = table;
  const { value, status, equations } = problem;
  const found = {
    faults: [] as string[],
    underProtected: [] as number[],
    relaxed: [] as number[],
    steps: 0,
    beyondAdjacent: 0,
  };
  const fault = (cell: number, what: string) => found.faults.push(`${nameOf(table, cell)} ${what}`);
  if (published.length !== problem.cellCount || !published.every(Number.isSafeInteger))
    return { ...found, faults: ['the values are not whole units of this table'] };
  if (standard.method === 'round' && !(Number.isInteger(standard.base) && standard.base >= leastBase(table)))
    found.faults.push('the base is below the largest protection level');
  const { lower, upper } =
    standard.method === 'round' ? roundingBounds(table, standard.base) : adjustmentBounds(problem);
  const kept = keptCells(problem, standard.method === 'cta' && standard.fixTotals);
  const unpublished = unpublishedCells(table);
  for (const [cell, shown] of published.entries()) {
    const change = shown - value[cell];
    const breach =
      kept[cell] && change !== 0
        ? 'must keep its value'
        : (shown < lower[cell] || shown > upper[cell]) && 'is outside its bounds';
    if (breach && standard.method === 'cta' && standard.relax && !isListedEmpty(problem, cell))
      found.relaxed.push(cell);
    else if (breach) fault(cell, breach);
    if (standard.method === 'cta') {
      if (status[cell] !== Status.sensitive || isFarEnough(problem, cell, change)) continue;
      found.underProtected.push(cell);
      fault(cell, 'is too near its true value');
    } else if (shown % standard.base !== 0) fault(cell, 'is no multiple of the base');
    else if (!unpublished[cell]) {
      const steps = stepsOf(value[cell], shown, standard.base);
      if (steps > standard.maxSteps) fault(cell, 'is more steps from its value than are allowed');
      found.steps = Math.max(found.steps, steps);
      found.beyondAdjacent += Number(steps > 0);
    }
  }
  for (let row = 0; row < equations.rowCount; row++) {
    if (!addsUp(equations, row, published))
      fault(equations.columns[equations.starts[row]] ?? 0, 'is in a sum that does not add up');
  }
  return found;
}
