// Writes τ-Argus a priori files, with semicolons between the fields.

import { fromUnits } from '../../../data/decimal.ts';
import { codesAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { isEmptyCell } from '../../../table/table.ts';
import type { Patterned } from './confidential.ts';
import { inQuotes } from './metadata.ts';

export const ACTIONS = { safe: 's', sensitive: 'u', publish: 'p', hide: 'ml' };

export const aprioriLine = (codes: readonly string[], action: string): string =>
  [...codes.map(inQuotes), action].join(';');

/** A pattern as an a priori file: its sensitive cells with their levels, its secondary cells, and the user's other overrides of a status. */
export function* patternLines({ table, hidden }: Patterned): Generator<string> {
  const { layout, problem, declaredSafe } = table;
  for (const [cell, key] of layout.keys.entries()) {
    const line = (action: string) => `${aprioriLine(codesAt(layout, key), action)}\n`;
    if (problem.status[cell] === Status.sensitive) {
      const levels = [problem.lowerLevel, problem.upperLevel].map((units) => fromUnits(units[cell], problem.decimals));
      yield line(ACTIONS.sensitive);
      yield line(`pl;${levels.join(';')}`);
      continue;
    }
    if (declaredSafe.has(cell)) yield line(ACTIONS.safe);
    if (hidden[cell]) yield line(ACTIONS.hide);
    else if (problem.status[cell] === Status.fixed && !isEmptyCell(table, cell)) yield line(ACTIONS.publish);
  }
}
