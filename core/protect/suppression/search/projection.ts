// An identity is one more dimension of a table, and makes every search many times slower. But most witnesses need not use
// that dimension. With costs = wages + other, any shift of the wages alone becomes a witness if the costs make the same shift.
//
// A projection is therefore a copy of one measure's cells and equations, in which each variable stands for the cell and for
// the cells of other measures that follow it. What a search finds there is lifted back to the entire problem.

import type { Query } from '../../../solve/shift/pool/answerer.ts';
import type { SparseMatrix, SparseVector } from '../../../solve/sparse.ts';
import { coefficientsOf, type EquationsBuilder, membersOf } from '../../../table/equations.ts';
import type { Room } from '../../../table/problem.ts';
import type { Reduction } from '../problem/reduction.ts';

/** A cell, and how far it moves when its variable moves by 1. */
type Follower = readonly [cell: number, ratio: number];

export class Projection {
  /** For each of its variables, the cells that it stands for. The first is the leading measure's. */
  readonly followers: Follower[][];
  /** Its variables are numbered from here in the searches' model. */
  readonly firstVariable: number;
  /** For each cell, the variables that move it, each with its ratio. */
  readonly #leaders = new Map<number, Follower[]>();
  readonly #variableOf = new Map<number, number>();

  /** `moving` lists the measures that move, and `measureOf` gives each cell's. */
  constructor(
    { lines }: Reduction,
    linesOf: SparseMatrix,
    measureOf: Int32Array,
    moving: readonly number[],
    firstVariable: number,
  ) {
    const cells = Array.from(measureOf.keys()).filter((cell) => measureOf[cell] === moving[0]);
    this.firstVariable = firstVariable;
    this.followers = cells.map((cell) => followersOf(cell, lines, linesOf, measureOf, moving));
    for (const [place, followers] of this.followers.entries()) {
      this.#variableOf.set(followers[0][0], firstVariable + place);
      for (const [cell, ratio] of followers)
        this.#leaders.set(cell, [...this.leadersOf(cell), [firstVariable + place, ratio]]);
    }
  }

  leadersOf(cell: number): readonly Follower[] {
    return this.#leaders.get(cell) ?? [];
  }

  leads(cell: number): boolean {
    return this.#variableOf.has(cell);
  }

  /** Adds a copy of each equation that lies within the leading measure. */
  addRows(equations: Reduction['lines'], to: EquationsBuilder): void {
    for (let row = 0; row < equations.rowCount; row++) {
      const [cells, coefficients] = [membersOf(equations, row), coefficientsOf(equations, row)];
      if (!cells.every((cell) => this.leads(cell))) continue;
      for (const [i, cell] of cells.entries()) to.addTerm(this.#variableOf.get(cell) as number, coefficients[i]);
      to.endRow(0);
    }
  }

  /** How far a variable can move up (for a `sign` of 1) or down, so that all its cells keep within their room. */
  static room(followers: readonly Follower[], { above, below }: Room, sign: number): number {
    return Math.min(...followers.map(([cell, ratio]) => (sign * ratio > 0 ? above : below)[cell] / Math.abs(ratio)));
  }

  /** The same query about this projection's variables. */
  projected({ pinned, closed, limits, extraCosts, ...rest }: Query): Query {
    const spread = (cells: Int32Array) =>
      Array.from(cells).flatMap((cell, place) =>
        this.leadersOf(cell).map(([variable, ratio]) => ({ variable, ratio, place })),
      );
    const [limited, dearer] = [limits, extraCosts].map((some) => (some ? spread(some.indices) : []));
    const variablesOf = (list: typeof limited) => Int32Array.from(list, ({ variable }) => variable);
    const room = (same: Float64Array, opposite: Float64Array) =>
      Float64Array.from(limited, ({ ratio, place }) => (ratio > 0 ? same : opposite)[place] / Math.abs(ratio));
    return {
      ...rest,
      pinned: this.#variableOf.get(pinned) as number,
      closed: closed?.flatMap((cell) => this.leadersOf(cell).map(([variable]) => variable)),
      limits: limits && {
        indices: variablesOf(limited),
        above: room(limits.above, limits.below),
        below: room(limits.below, limits.above),
      },
      extraCosts: extraCosts && {
        indices: variablesOf(dearer),
        values: Float64Array.from(dearer, ({ place }) => extraCosts.values[place]),
      },
    };
  }

  /** The change of every cell that a shift of this projection's variables moves. */
  lifted({ indices, values }: SparseVector): Map<number, number> {
    const changes = new Map<number, number>();
    for (const [i, variable] of indices.entries())
      for (const [cell, ratio] of this.followers[variable - this.firstVariable]) changes.set(cell, ratio * values[i]);
    return changes;
  }
}

/** Follows the equations between measures from one cell. Each is balanced by a cell of a moving measure, or else by its slack. */
function followersOf(
  start: number,
  lines: Reduction['lines'],
  linesOf: SparseMatrix,
  measureOf: Int32Array,
  moving: readonly number[],
): Follower[] {
  const ratios = new Map([[start, 1]]);
  const isSlack = (cell: number) => measureOf[cell] < 0;
  for (const takesSlack of [false, true]) {
    // A map's iterator also visits the entries that are added on the way.
    for (const cell of ratios.keys()) {
      for (const line of cell < linesOf.rowCount ? membersOf(linesOf, cell) : []) {
        const [members, coefficients] = [membersOf(lines, line), coefficientsOf(lines, line)];
        if (
          members.length < 2 ||
          measureOf[members[0]] === measureOf[members[1]] ||
          members.some(isSlack) !== takesSlack
        )
          continue;
        const excess = members.reduce((sum, member, i) => sum + coefficients[i] * (ratios.get(member) ?? 0), 0);
        const follows = (other: number) => (takesSlack ? isSlack(other) : moving.indexOf(measureOf[other]) > 0);
        const place = members.findIndex((member) => !ratios.has(member) && follows(member));
        if (excess !== 0 && place >= 0) ratios.set(members[place], -excess / coefficients[place]);
      }
    }
  }
  return [...ratios];
}
