// What the guard `full` asks beyond intervals. The methods and the audit both read it from here.
import { membersOf } from '../table/equations.ts';
import { Status } from '../table/problem.ts';
import type { Guard, MarkedTable } from './marked.ts';
import { Pooling } from './pooling.ts';

/**
 * An equation whose sensitive parts together fail the rules. No other can expose a union: the
 * rules are subadditive, so a pool that passes still does with safe cells added.
 */
export interface Union {
  readonly total: number;
  readonly parts: readonly number[];
  readonly sensitive: readonly number[];
  /** Whether some of its parts, pooled, pass the rules. */
  passes(parts: readonly number[]): boolean;
}

export interface Exposures {
  /** For each cell, a number for its sole contributor; −1 if it has several, or if that is of no concern. */
  readonly insider: Int32Array;
  /** 1 for a sensitive cell that no insider but its own may be able to work out. */
  readonly guarded: Uint8Array;
  readonly unions: readonly Union[];
}

/** The most that can be proved of a table. */
export function strongestGuard({ contributions }: MarkedTable): Guard {
  return contributions ? 'full' : 'intervals';
}

/** Those of a reader who holds no cell, and of whom only ranges are asked. */
export function noExposures(cellCount: number): Exposures & { unions: Union[] } {
  return { insider: new Int32Array(cellCount).fill(-1), guarded: new Uint8Array(cellCount), unions: [] };
}

/** The cells that each insider holds alone. */
export function cellsByInsider({ insider }: Exposures): Map<number, number[]> {
  return Map.groupBy(
    insider.keys().filter((cell) => insider[cell] >= 0),
    (cell) => insider[cell],
  );
}

/** Each other table keeps its own guard and rules. */
export function exposuresOf(whole: MarkedTable, guard: Guard): Exposures {
  const { cellCount, equations, status } = whole.problem;
  const exposures = noExposures(cellCount);
  const scopes = [{ firstCell: 0, table: whole, guard }, ...whole.others];
  if (scopes.every((scope) => scope.guard === 'intervals')) return exposures;

  const count = new Float64Array(cellCount).fill(Infinity);
  for (const { firstCell, table } of scopes) {
    exposures.insider.set(table.contributions?.sole ?? [], firstCell);
    count.set(table.contributions?.count ?? [], firstCell);
  }
  for (const { firstCell, table, guard } of scopes) {
    if (guard === 'intervals' || !table.contributions) continue;
    const end = firstCell + table.layout.keys.length;
    for (let cell = firstCell; cell < end; cell++) exposures.guarded[cell] = Number(status[cell] === Status.sensitive);
    const pooling = new Pooling(table, table.contributions);
    const hasShares = table.contributions.shares !== undefined;
    for (let row = 0; row < equations.rowCount; row++) {
      const [total, ...parts] = membersOf(equations, row);
      // A total with one part is the same number, and moves with it.
      if (parts.length < 2 || parts[0] < firstCell || parts[0] >= end) continue;
      const sensitive = parts.filter((part) => status[part] === Status.sensitive);
      if (sensitive.length === 0) continue;
      const isOwn = total >= firstCell && total < end;
      const excess = parts.reduce((sum, part) => sum + count[part], -count[total]);
      const overlap = hasShares && !isOwn ? Infinity : Math.max(0, excess);
      const passes = (cells: readonly number[]) =>
        pooling.passes(
          cells.map((cell) => cell - firstCell),
          overlap,
        );
      if (!passes(sensitive)) exposures.unions.push({ total, parts, sensitive, passes });
    }
  }
  return exposures;
}
