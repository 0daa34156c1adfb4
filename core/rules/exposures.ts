// What the guards ask beyond intervals. The methods and the audit both read it from here.

import { type Message, message, say } from '../messages/message.ts';
import { membersOf } from '../table/equations.ts';
import { isListedEmpty, Status } from '../table/problem.ts';
import type { Insiders } from './insiders.ts';
import { addFloors, dominantIn, noFloors } from './insiders.ts';
import type { Guard, MarkedTable } from './marked.ts';
import { Strength } from './marked.ts';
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

export interface Exposures extends Insiders {
  /** For each sensitive cell, the `Strength` of its guard; 0 for the other cells. */
  readonly guarded: Uint8Array;
  /** 1 for a cell that nothing can hide: an earlier release shows it, or it is known to be empty. */
  readonly isOut: Uint8Array;
  readonly unions: readonly Union[];
}

/** The guard of a job that names none. */
export function usualGuard({ contributions }: MarkedTable): Guard {
  return contributions ? 'full' : 'intervals';
}

/** What a guard needs to know that the table does not say, if anything. The message follows the words "needs to know". */
export function missingForGuard({ contributions, problem }: MarkedTable, guard: Guard): Message | undefined {
  if (guard !== 'intervals' && !contributions) return message('guard-needs.contributors');
  if (guard === 'strict' && !contributions?.leader && !problem.isCounts)
    return message('guard-needs.largest-contribution');
  return undefined;
}

// TRANSITIONAL: `missingForGuard` in words.
export function lackFor(table: MarkedTable, guard: Guard): string | undefined {
  const missing = missingForGuard(table, guard);
  return missing && say(missing);
}

/** Those of a reader who holds no cell, and of whom only ranges are asked. */
export function noExposures(cellCount: number): Exposures & { unions: Union[] } {
  const nobody = () => new Int32Array(cellCount).fill(-1);
  const [guarded, isOut] = [new Uint8Array(cellCount), new Uint8Array(cellCount)];
  return { insider: nobody(), dominant: nobody(), guarded, isOut, unions: [] };
}

/** Each other table keeps its own guard and rules. A new crossing has the guard of the table that makes it. */
export function exposuresOf(whole: MarkedTable, guard: Guard): Exposures {
  const { cellCount, equations, status } = whole.problem;
  const others = whole.others.map((other) => (other.isCrossing && !other.isOut ? { ...other, guard } : other));
  const scopes = [{ firstCell: 0, table: whole, guard, isOut: false }, ...others];
  const floors = scopes.some((scope) => scope.guard === 'strict') ? noFloors(cellCount) : undefined;
  const exposures = { ...noExposures(cellCount), floors };
  if (scopes.every((scope) => scope.guard === 'intervals')) return exposures;

  const count = new Float64Array(cellCount).fill(Infinity);
  for (const { firstCell, table, isOut } of scopes) {
    const { contributions, problem } = table;
    if (!contributions) continue;
    exposures.insider.set(contributions.sole, firstCell);
    count.set(contributions.count, firstCell);
    if (floors) addFloors(floors, problem, contributions, firstCell);
    for (const own of contributions.sole.keys()) {
      const cell = firstCell + own;
      exposures.dominant[cell] = dominantIn(contributions, own);
      exposures.isOut[cell] = Number(isOut ? status[cell] === Status.fixed : isListedEmpty(whole.problem, cell));
    }
  }
  for (const { firstCell, table, guard } of scopes) {
    if (guard === 'intervals' || !table.contributions) continue;
    const end = firstCell + table.layout.keys.length;
    for (let cell = firstCell; cell < end; cell++) {
      if (status[cell] === Status.sensitive)
        exposures.guarded[cell] = Math.min(Strength[guard], table.weakened?.get(cell - firstCell) ?? Infinity);
    }
    const pooling = new Pooling(table, table.contributions);
    const hasShares = table.contributions.shares !== undefined;
    for (let row = 0; row < equations.rowCount; row++) {
      const [total, ...parts] = membersOf(equations, row);
      // A total with one part is the same number, and moves with it.
      if (parts.length < 2 || parts[0] < firstCell || parts[0] >= end) continue;
      const sensitive = parts.filter((part) => status[part] === Status.sensitive);
      if (sensitive.length === 0 || sensitive.some((part) => !exposures.guarded[part])) continue;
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
