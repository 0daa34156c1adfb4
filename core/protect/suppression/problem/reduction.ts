import type { Exposures, Union } from '../../../rules/exposures.ts';
import { exposuresOf, noExposures } from '../../../rules/exposures.ts';
import { noFloors } from '../../../rules/insiders.ts';
import type { Ties } from '../../../rules/marked.ts';
import { type Guard, type MarkedTable, nameOf, Strength } from '../../../rules/marked.ts';
import { TOLERANCE } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { largestSize } from '../../../solve/sparse.ts';
import { type Equations, EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { hiddenFromTheStart, isListedEmpty, type Problem, resized, Status } from '../../../table/problem.ts';
import { withSums } from '../../../table/sums.ts';
import { findTwins } from '../../../table/twins.ts';
import { Decisions } from './decisions.ts';
import { groupsOf, imposeStatus, kindsOfTwins, mergedGroups, statusOfGroup } from './groups.ts';
import { withoutCostlyImpliedRows } from './implied-rows.ts';

/**
 * The problem as the algorithms see it, after presolve. Empty cells are gone. Cells that the equations make the same
 * number are merged into one. Each sum that a witness must change is one more sensitive cell.
 * Only cells of status `safe` have a cost.
 */
export class Reduction {
  readonly problem: Problem;
  readonly decisions: Decisions;
  /** The table's own equations, here called lines. The problem's equations lack some that are implied, and add those of the sums. */
  readonly lines: Equations;
  readonly exposures: Exposures;
  /** By the original cells. */
  readonly ties: Ties | undefined;
  /** The cost of the secondary cells that are hidden whatever happens. */
  readonly givenLoss: number;
  /** For each original cell, the cell of `problem` that stands for it, or −1 if it is empty. */
  readonly cellOf: Int32Array;
  /** The cells that cannot move because each equals one that must be published, with that cell. No search need try them. */
  readonly heldBy: ReadonlyMap<number, number>;
  readonly #original: Problem;
  readonly #members: number[][] = [];
  readonly #summed: readonly Union[];

  constructor(table: MarkedTable, guard: Guard, decisionOf?: Int32Array) {
    const original = table.problem;
    const exposures = exposuresOf(table, guard);
    const stated = groupsOf(table, decisionOf);
    const insider = exposures.insider.map((who, cell) => Math.max(who, exposures.floors?.holder[cell] ?? -1));
    const { twins, rows } = findTwins(original, insider, kindsOfTwins(original, insider, stated));
    const cellOf = new Int32Array(original.cellCount).fill(-1);
    for (let cell = 0; cell < original.cellCount; cell++) {
      if (isListedEmpty(original, cell)) continue;
      const first = twins.find(cell);
      cellOf[cell] = first === cell ? this.#members.push([]) - 1 : cellOf[first];
      this.#members[cellOf[cell]].push(cell);
    }
    const lines = new EquationsBuilder();
    for (const row of rows) {
      for (const [cell, coefficient] of row) lines.addTerm(cellOf[cell], coefficient);
      lines.endRow(0);
    }
    this.#original = original;
    this.ties = table.ties;
    this.cellOf = cellOf;
    this.lines = lines.build(this.#members.length);
    const { merged, givenLoss } = merge(original, this.#members, this.lines);
    const inHere = (cells: readonly number[]) => cells.map((cell) => cellOf[cell]);
    this.givenLoss = givenLoss;
    this.heldBy = heldCells(merged);
    const groups = mergedGroups(stated, cellOf, merged.cellCount);
    const name = (cell: number) => nameOf(table, this.original(cell));
    for (const group of groups) this.givenLoss += imposeStatus(merged, group, statusOfGroup(merged, group, name));

    const distinct = new Map(
      exposures.unions.map((union) => [[union.total, ...union.parts].map((cell) => cellOf[cell]).join(), union]),
    );
    this.#summed = [...distinct.values()].filter(({ sensitive }) => sensitive.length > 1);
    this.problem = withSums(
      { ...merged, equations: withoutCostlyImpliedRows(this.lines, hiddenFromTheStart(merged)) },
      this.#summed.map(({ sensitive }) => inHere(sensitive)),
    );
    this.decisions = new Decisions(this.problem, groups);
    const unions = [...distinct.values()].map(({ total, parts, sensitive, passes }): Union => {
      const here = inHere(parts);
      return {
        total: cellOf[total],
        parts: here,
        sensitive: inHere(sensitive),
        passes: (some) => passes(some.map((cell) => parts[here.indexOf(cell)])),
      };
    });
    this.exposures = { ...mergeInsiders(exposures, this.#members, this.problem.cellCount), unions };
  }

  /** Whether any cell's protection levels must hold against insiders too. */
  get hasLevelsAgainstInsiders(): boolean {
    return this.exposures.guarded.some((strength) => strength >= Strength.full);
  }

  isSum(cell: number): boolean {
    return cell >= this.#members.length;
  }

  /** The original cell by which to name one: a sensitive one, if it stands for any. */
  original(cell: number): number {
    const members = this.isSum(cell) ? this.#summed[cell - this.#members.length].sensitive : this.#members[cell];
    return members.find((member) => this.#original.status[member] === Status.sensitive) ?? members[0];
  }

  /** Turns witnesses of the original problem into witnesses of this one. */
  reducer(): (shift: SparseVector) => SparseVector {
    const sumsWith = new Map<number, number[]>();
    for (const [i, { sensitive }] of this.#summed.entries())
      for (const cell of sensitive) sumsWith.set(cell, [...(sumsWith.get(cell) ?? []), this.#members.length + i]);
    return ({ indices, values }) => {
      const changes = new Map<number, number>();
      for (const [i, cell] of indices.entries()) {
        changes.set(this.cellOf[cell], values[i]);
        for (const sum of sumsWith.get(cell) ?? []) changes.set(sum, (changes.get(sum) ?? 0) + values[i]);
      }
      // Changes that cancel leave a rounding error in a sum, which must not count as a move.
      const noise = TOLERANCE.residual * largestSize(values);
      const moves = (cell: number) => !this.isSum(cell) || Math.abs(changes.get(cell) as number) > noise;
      const moved = Int32Array.from(changes.keys().filter(moves)).sort();
      return { indices: moved, values: Float64Array.from(moved, (cell) => changes.get(cell) as number) };
    };
  }

  /** Witnesses of the original problem, and the pattern that hides only what is given and the decisions that they move. */
  expand(shifts: readonly SparseVector[]): { hidden: Uint8Array; witnesses: SparseVector[] } {
    const { decisions } = this;
    const chosen = decisions.hiddenFromTheStart();
    for (const { indices } of shifts) for (const cell of indices) chosen[decisions.of[cell]] = 1;
    const hidden = hiddenFromTheStart(this.#original);
    for (const [cell, here] of this.cellOf.entries()) if (here >= 0 && chosen[decisions.of[here]]) hidden[cell] = 1;
    const witnesses = shifts.map((shift) => {
      const indices: number[] = [];
      const values: number[] = [];
      for (const [i, cell] of shift.indices.entries()) {
        for (const member of this.#members[cell] ?? []) {
          indices.push(member);
          values.push(shift.values[i]);
        }
      }
      return { indices: Int32Array.from(indices), values: Float64Array.from(values) };
    });
    return { hidden, witnesses };
  }
}

function heldCells({ equations, status }: Problem): Map<number, number> {
  const held = new Map<number, number>();
  for (let row = 0; row < equations.rowCount; row++) {
    const pair = membersOf(equations, row);
    for (const [cell, other] of pair.length === 2 ? [pair, pair.toReversed()] : [])
      if (status[other] === Status.fixed && status[cell] !== Status.fixed && status[cell] !== Status.sensitive)
        held.set(cell, other);
  }
  return held;
}

/** A merged cell has the strongest guard among its members, and is known as well as any of them is. */
function mergeInsiders(original: Exposures, groups: readonly number[][], cellCount: number): Exposures {
  const merged = noExposures(cellCount);
  const floors = original.floors && noFloors(cellCount);
  for (const [cell, members] of groups.entries()) {
    const guardedMembers = members.filter((member) => original.guarded[member] >= Strength.full);
    const dominant = original.dominant[guardedMembers[0]] ?? -1;
    if (guardedMembers.every((member) => original.dominant[member] === dominant)) merged.dominant[cell] = dominant;
    for (const member of members) {
      for (const figure of ['insider', 'guarded', 'isOut'] as const)
        merged[figure][cell] = Math.max(merged[figure][cell], original[figure][member]);
      if (!floors || !original.floors) continue;
      floors.holder[cell] = Math.max(floors.holder[cell], original.floors.holder[member]);
      for (const side of ['above', 'below'] as const)
        floors[side][cell] = Math.min(floors[side][cell], original.floors[side][member]);
    }
  }
  return { ...merged, floors };
}

/** A merged cell takes the first of these statuses that any of its members has. */
const PRECEDENCE = [Status.sensitive, Status.hidden, Status.fixed, Status.safe];

/** A merged cell has the tightest bounds and the largest protection levels of its members, and the sum of their costs. */
function merge(original: Problem, groups: readonly number[][], lines: Equations) {
  const ofFirsts = (list: Uint8Array) => Uint8Array.from(groups, ([first]) => list[first]);
  const byCell = original.byCell && {
    decimals: ofFirsts(original.byCell.decimals),
    isCount: ofFirsts(original.byCell.isCount),
  };
  const merged = { ...resized(original, lines), byCell };
  let givenLoss = 0;
  for (const [cell, members] of groups.entries()) {
    const most = (figure: (member: number) => number) => members.reduce((a, b) => Math.max(a, figure(b)), -Infinity);
    const value = original.value[members[0]];
    const status = PRECEDENCE.find((wanted) => members.some((member) => original.status[member] === wanted));
    merged.status[cell] = status ?? Status.hidden;
    merged.value[cell] = value;
    merged.lower[cell] = most((member) => original.lower[member] + (value - original.value[member]));
    merged.upper[cell] = -most((member) => -original.upper[member] - (value - original.value[member]));
    for (const level of ['lowerLevel', 'upperLevel', 'slidingLevel'] as const)
      merged[level][cell] = most((member) =>
        original.status[member] === Status.sensitive ? original[level][member] : 0,
      );
    let cost = 0;
    for (const member of members) {
      if (original.status[member] === Status.safe || original.status[member] === Status.hidden)
        cost += original.cost[member];
    }
    merged.cost[cell] = status === Status.safe ? cost : 0;
    if (status !== Status.safe) givenLoss += cost;
  }
  return { merged, givenLoss };
}
