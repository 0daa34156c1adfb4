// Checks that the audits of changed values share. They work on the very units that will be written.

import { type Message, message } from '../messages/message.ts';
import { type MarkedTable, nameOf } from '../rules/marked.ts';
import type { Equations } from '../table/equations.ts';
import type { Problem } from '../table/problem.ts';

export interface ChangeFindings {
  /** Each names a cell and no value. With none, the table meets the standard. */
  readonly faults: Message[];
  /** The sensitive cells that are published too near their true values. */
  readonly tooNear: number[];
}

/** Checks that every cell has an integer number of units, which all the other checks assume. */
export function faultOfUnits({ cellCount }: Problem, published: Float64Array): Message | undefined {
  const fits = published.length === cellCount && published.every(Number.isSafeInteger);
  return fits ? undefined : message('audit.not-units');
}

export interface CellLimits extends Pick<Problem, 'lower' | 'upper'> {
  /** 1 for the cells that must keep their values. */
  readonly kept: Uint8Array;
}

/** The fault, if a cell's published value lies outside its bounds, or differs from a value that must be kept. */
export function breachOfLimits(
  table: MarkedTable,
  { kept, lower, upper }: CellLimits,
  cell: number,
  shown: number,
): Message | undefined {
  if (kept[cell] && shown !== table.problem.value[cell])
    return message('audit.kept-value-changed', { cell: nameOf(table, cell) });
  if (shown < lower[cell] || shown > upper[cell]) return message('audit.outside-bounds', { cell: nameOf(table, cell) });
  return undefined;
}

/** One fault for each equation that the published values break. A method whose tables need not add up leaves this out. */
export function faultsOfAdditivity(table: MarkedTable, published: Float64Array): Message[] {
  const { equations } = table.problem;
  const faults: Message[] = [];
  for (let row = 0; row < equations.rowCount; row++) {
    if (addsUp(equations, row, published)) continue;
    faults.push(message('audit.not-additive', { cell: nameOf(table, equations.columns[equations.starts[row]] ?? 0) }));
  }
  return faults;
}

/** Terms with integer coefficients are summed exactly. Only a JJ problem can have others. */
function addsUp({ starts, columns, values, rhs }: Equations, row: number, published: Float64Array): boolean {
  let [exact, rest, size] = [0n, -rhs[row], 0];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    if (Number.isInteger(values[k])) exact += BigInt(values[k]) * BigInt(published[columns[k]]);
    else [rest, size] = [rest + values[k] * published[columns[k]], size + Math.abs(values[k] * published[columns[k]])];
  }
  return Math.abs(Number(exact) + rest) <= 1e-14 * size;
}
