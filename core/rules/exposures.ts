// What the guards ask beyond feasibility intervals for outsiders: protection against insiders, and of unions of cells.
// The methods and the audit both read it from here.

import { type Message, message } from '../messages/message.ts';
import type { Problem } from '../table/problem.ts';
import { isListedEmpty, Status } from '../table/problem.ts';
import type { Contributions } from '../table/table.ts';
import type { Insiders } from './insiders.ts';
import { addFloors, dominantIn, noFloors } from './insiders.ts';
import type { Guard, MarkedTable, OtherTable } from './marked.ts';
import { isUnpublished, Strength } from './marked.ts';
import { Pooling } from './pooling.ts';

/**
 * An equation whose sensitive parts, taken as one cell, fail the rules. A reader must not be able to work out their sum.
 * Other equations need no check: the rules are subadditive, so a union that passes still does with safe cells added.
 */
export interface Union {
  readonly total: number;
  readonly parts: readonly number[];
  readonly sensitive: readonly number[];
  /** Whether these parts, taken as one cell, pass the rules. */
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

/** The exposures under the guard `intervals`: no insiders and no unions. */
export function noExposures(cellCount: number): Exposures & { unions: Union[] } {
  const nobody = () => new Int32Array(cellCount).fill(-1);
  const [guarded, isOut] = [new Uint8Array(cellCount), new Uint8Array(cellCount)];
  return { insider: nobody(), dominant: nobody(), guarded, isOut, unions: [] };
}

/** One of the tables in a joint problem. */
type Scope = Pick<OtherTable, 'firstCell' | 'table' | 'guard' | 'isOut'>;

/** `guard` is for the first table, its measures and any new unpublished table. Every other table in the problem keeps its own guard and rules. */
export function exposuresOf(joint: MarkedTable, guard: Guard): Exposures {
  const { cellCount, status } = joint.problem;
  const followsFirst = (other: OtherTable) => !other.isOut && (other.isMeasure || isUnpublished(other));
  const others = joint.others.map((other) => (followsFirst(other) ? { ...other, guard } : other));
  const scopes: Scope[] = [{ firstCell: 0, table: joint, guard, isOut: false }, ...others];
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
    for (let local = 0; local < contributions.sole.length; local++) {
      const cell = firstCell + local;
      exposures.dominant[cell] = dominantIn(contributions, local);
      exposures.isOut[cell] = Number(isOut ? status[cell] === Status.fixed : isListedEmpty(joint.problem, cell));
    }
  }
  for (const scope of scopes) {
    const { firstCell, table, guard } = scope;
    if (guard === 'intervals' || !table.contributions) continue;
    for (let cell = firstCell; cell < firstCell + table.layout.keys.length; cell++) {
      if (status[cell] === Status.sensitive)
        exposures.guarded[cell] = Math.min(Strength[guard], table.weakened?.get(cell - firstCell) ?? Infinity);
    }
    for (const union of unionsIn(joint.problem, scope, table.contributions, exposures.guarded, count))
      exposures.unions.push(union);
  }
  return exposures;
}

/** The unions among one table's cells. `guarded` and `count`, the number of contributors, cover the joint problem. */
function* unionsIn(
  { equations, status }: Problem,
  { firstCell, table }: Scope,
  contributions: Contributions,
  guarded: Uint8Array,
  count: Float64Array,
): Generator<Union> {
  const end = firstCell + table.layout.keys.length;
  const pooling = new Pooling(table, contributions);
  const hasRepeatedContributors = contributions.shares !== undefined;
  for (let row = 0; row < equations.rowCount; row++) {
    const [start, next] = [equations.starts[row], equations.starts[row + 1]];
    // A total with one part is the same number, and moves with it.
    if (next - start < 3 || equations.columns[start + 1] < firstCell || equations.columns[start + 1] >= end) continue;
    const total = equations.columns[start];
    const parts: number[] = [];
    for (let k = start + 1; k < next; k++) parts.push(equations.columns[k]);
    // The terms of an identity are of different measures, and their sum is judged as a cell of the total's measure.
    if (parts.some((part) => part < firstCell || part >= end)) continue;
    const sensitive = parts.filter((part) => status[part] === Status.sensitive);
    if (sensitive.length === 0 || sensitive.some((part) => !guarded[part])) continue;
    // The count of a total outside this table does not tell how many contributors the parts share.
    const isTotalInTable = total >= firstCell && total < end;
    const excess = parts.reduce((sum, part) => sum + count[part], -count[total]);
    const overlap = hasRepeatedContributors && !isTotalInTable ? Infinity : Math.max(0, excess);
    const passes = (cells: readonly number[]) =>
      pooling.passes(
        cells.map((cell) => cell - firstCell),
        overlap,
      );
    if (!passes(sensitive)) yield { total, parts, sensitive, passes };
  }
}
