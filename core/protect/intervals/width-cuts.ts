import { type SparseMatrix, type SparseVector, transpose } from '../../solve/sparse.ts';
import { coefficientsOf, membersOf } from '../../table/equations.ts';
import { type Problem, type Room, roomOf, Status } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { Master } from '../witnesses/master.ts';
import type { Move } from '../witnesses/move.ts';
import { BENDERS } from './tuning.ts';
import { isUnshown, Widths } from './widths.ts';

/** The master problem has a variable for each side of each cell: its width above the value, and its width below. */
const sideOf = (cell: number, sign: number) => 2 * cell + Number(sign < 0);
const cellOf = (side: number) => side >> 1;
const isDownward = (side: number) => (side & 1) === 1;

/**
 * States the cuts of interval protection as rows of a master problem. The Farkas certificate of a move by an amount a gives
 *
 *     Σ where ray[i] > 0 of ray[i]·above[i]  +  Σ where ray[i] < 0 of |ray[i]|·below[i]  ≥  |a|
 *
 * Unlike in suppression, the weights are not capped, because widths are continuous.
 */
export class WidthCuts {
  readonly #master: Master;
  readonly #problem: Problem;
  readonly #room: Room;
  readonly #linesOf: SparseMatrix;
  /** The master problem's unit of width. */
  readonly #unit: number;
  /** Names for the rows that have been added, so that none is added twice. */
  readonly #known = new Set<string>();

  /** Starts from the width that each move needs of its own cell, and from what each of that cell's equations asks. */
  constructor(problem: Problem, moves: readonly Move[], context: MethodContext) {
    const costs = problem.cost.filter(Boolean).sort();
    this.#problem = problem;
    this.#room = roomOf(problem);
    this.#linesOf = transpose(problem.equations);
    this.#unit = Math.max(1, Math.abs(moves[0]?.amount ?? 0) / BENDERS.largestLevel);
    const upperBoundOf = (side: number) => this.#roomOf(side) / this.#unit;
    const master = new Master(
      {
        count: 2 * problem.cellCount,
        areIntegers: false,
        costOf: (side) => problem.cost[cellOf(side)],
        upperBoundOf,
        costUnit: costs[costs.length >> 1] ?? 1,
        noise: 1e-7,
      },
      context,
    );
    this.#master = master;
    for (const { cell, amount } of moves) {
      const side = sideOf(cell, amount);
      const width = Math.abs(amount) / this.#unit;
      master.program.setColumnBounds(master.column(side), width, Math.max(width, upperBoundOf(side)));
      for (const line of membersOf(this.#linesOf, cell)) this.addCut(this.#offsetting(side, line), Math.abs(amount));
    }
  }

  get work(): number {
    return this.#master.work;
  }

  /** Returns false if the cut is known already, or if all widths meet it. */
  addCut(ray: SparseVector, amount: number): boolean {
    const name = `${amount} ${ray.indices} ${ray.values}`;
    if (this.#known.has(name)) return false;
    this.#known.add(name);
    return this.#addRow(ray, amount);
  }

  /**
   * No side can be used beyond what the rest of a line can offset, so in some optimum none is wider than that. Adds such
   * rows where these widths violate them, and returns their number.
   */
  addPartners({ above, below }: Room): number {
    const violation = BENDERS.leastPartnerViolation;
    const widthOf = (cell: number, weight: number) => (weight > 0 ? weight * above[cell] : -weight * below[cell]);
    let added = 0;
    for (const side of this.#master.variablesInUse()) {
      const width = widthOf(cellOf(side), isDownward(side) ? -1 : 1);
      if (width === 0) continue;
      for (const line of membersOf(this.#linesOf, cellOf(side))) {
        const ray = this.#offsetting(side, line);
        const offset = ray.indices.reduce((sum, cell, i) => sum + widthOf(cell, ray.values[i]), 0);
        if (offset >= width * (1 - violation) - violation || this.#known.has(`${side} ${line}`)) continue;
        this.#known.add(`${side} ${line}`);
        added += Number(this.#addRow(ray, 0, side));
      }
    }
    return added;
  }

  /** The cheapest widths that meet the cuts, and their loss, which is a lower bound. */
  solve(): { widths: Widths; bound: number } | undefined {
    const choice = this.#master.solveRelaxed();
    if (!choice.values) return undefined;
    const widths = new Widths(this.#problem);
    for (const side of this.#master.variablesInUse()) {
      if (choice.values[side] > 0)
        (isDownward(side) ? widths.below : widths.above)[cellOf(side)] = choice.values[side] * this.#unit;
    }
    return { widths, bound: choice.bound * this.#unit };
  }

  [Symbol.dispose](): void {
    this.#master[Symbol.dispose]();
  }

  /** Asks the ray's cells to carry `amount`, and also the width of `offsetSide` if that is given. */
  #addRow({ indices, values }: SparseVector, amount: number, offsetSide?: number): boolean {
    const [sides, weights] = offsetSide === undefined ? [[], []] : [[offsetSide], [-1]];
    let missing = amount;
    for (const [i, cell] of indices.entries()) {
      const side = sideOf(cell, values[i]);
      if (this.#problem.status[cell] === Status.fixed || this.#roomOf(side) === 0) continue;
      if (isUnshown(this.#problem, cell)) missing -= Math.abs(values[i]) * this.#roomOf(side);
      else {
        // The side gets its column even if the row turns out to be needless. The order of columns decides ties in HiGHS.
        this.#master.column(side);
        sides.push(side);
        weights.push(Math.max(BENDERS.leastWeight, Math.abs(values[i])));
      }
    }
    if (missing <= 0 && offsetSide === undefined) return false;
    this.#master.addRow({ indices: Int32Array.from(sides), values: Float64Array.from(weights) }, missing / this.#unit);
    return true;
  }

  /** The ray of one line: how its other cells would move to offset a unit on this side. */
  #offsetting(side: number, line: number): SparseVector {
    const { equations } = this.#problem;
    const members = membersOf(equations, line);
    const coefficients = coefficientsOf(equations, line);
    const at = members.indexOf(cellOf(side));
    const factor = (isDownward(side) ? 1 : -1) / coefficients[at];
    return {
      indices: members.filter((_, i) => i !== at),
      values: coefficients.filter((_, i) => i !== at).map((coefficient) => coefficient * factor),
    };
  }

  #roomOf(side: number): number {
    return (isDownward(side) ? this.#room.below : this.#room.above)[cellOf(side)];
  }
}
