import { MasterProgram } from '../../solve/model/master-program.ts';
import { type SparseMatrix, type SparseVector, transpose } from '../../solve/sparse.ts';
import { coefficientsOf, membersOf } from '../../table/equations.ts';
import { type Problem, type Room, roomOf, Status } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import type { Duty } from './cover.ts';
import { isUnshown, Widths } from './widths.ts';

/** The cheapest widths that meet some cuts. A side of a cell, 2·cell upward and one more downward, gets a column when a cut first names it. */
export class Master {
  readonly program: MasterProgram;
  readonly #problem: Problem;
  readonly #room: Room;
  readonly #linesOf: SparseMatrix;
  readonly #columnOf = new Map<number, number>();
  /** Widths are measured in this, to keep them near HiGHS's tolerances. */
  readonly #unit: number;
  readonly #known = new Set<string>();

  /** Starts from each duty's own width, and from what each of its equations asks. */
  constructor(problem: Problem, duties: readonly Duty[], { highs, budget }: MethodContext) {
    const costs = problem.cost.filter(Boolean).sort();
    this.program = new MasterProgram(highs, costs[costs.length >> 1] ?? 1, budget.isSpent);
    this.#problem = problem;
    this.#room = roomOf(problem);
    this.#linesOf = transpose(problem.equations);
    this.#unit = Math.max(1, Math.abs(duties[0]?.amount ?? 0) / 1e6);
    for (const { cell, amount } of duties) {
      const side = 2 * cell + Number(amount < 0);
      const size = Math.abs(amount) / this.#unit;
      this.program.setColumnBounds(this.#column(side), size, Math.max(size, this.#roomOf(side) / this.#unit));
      for (const line of membersOf(this.#linesOf, cell)) this.addCut(this.#offsetting(side, line), Math.abs(amount));
    }
  }

  /** The ray's cells, each moving its way, must together carry this much. Its weights are never capped: widths are not all or nothing. */
  addCut(ray: SparseVector, amount: number): boolean {
    const name = `${amount} ${ray.indices} ${ray.values}`;
    if (this.#known.has(name)) return false;
    this.#known.add(name);
    return this.#addRow(ray, amount);
  }

  /**
   * No side can be used beyond what the rest of a line can offset, so some optimum has none wider. Adds that where these
   * widths break it, and returns how often.
   */
  addPartners({ above, below }: Room): number {
    const widthOf = (cell: number, weight: number) => (weight > 0 ? weight * above[cell] : -weight * below[cell]);
    let added = 0;
    for (const side of [...this.#columnOf.keys()]) {
      const width = widthOf(side >> 1, side & 1 ? -1 : 1);
      if (width === 0) continue;
      for (const line of membersOf(this.#linesOf, side >> 1)) {
        const ray = this.#offsetting(side, line);
        const offset = ray.indices.reduce((sum, cell, i) => sum + widthOf(cell, ray.values[i]), 0);
        if (offset >= width * (1 - 1e-4) - 1e-4 || this.#known.has(`${side} ${line}`)) continue;
        this.#known.add(`${side} ${line}`);
        added += Number(this.#addRow(ray, 0, side));
      }
    }
    return added;
  }

  solve(): { widths: Widths; bound: number } | undefined {
    const outcome = this.program.solveRelaxed();
    if (!outcome.values) return undefined;
    const widths = new Widths(this.#problem);
    for (const [side, column] of this.#columnOf) {
      if (outcome.values[column] > 1e-7)
        (side & 1 ? widths.below : widths.above)[side >> 1] = outcome.values[column] * this.#unit;
    }
    return { widths, bound: outcome.bound * this.#unit };
  }

  [Symbol.dispose](): void {
    this.program[Symbol.dispose]();
  }

  #addRow({ indices, values }: SparseVector, amount: number, offsetSide?: number): boolean {
    const terms = offsetSide === undefined ? [] : [[this.#column(offsetSide), -1]];
    let rest = amount;
    for (const [i, cell] of indices.entries()) {
      const side = 2 * cell + Number(values[i] < 0);
      if (this.#problem.status[cell] === Status.fixed || this.#roomOf(side) === 0) continue;
      if (isUnshown(this.#problem, cell)) rest -= Math.abs(values[i]) * this.#roomOf(side);
      else terms.push([this.#column(side), Math.max(1e-7, Math.abs(values[i]))]);
    }
    if (rest <= 0 && offsetSide === undefined) return false;
    this.program.addRow(
      {
        indices: Int32Array.from(terms, ([column]) => column),
        values: Float64Array.from(terms, ([, weight]) => weight),
      },
      rest / this.#unit,
    );
    return true;
  }

  /** How the other cells of a line would move to offset a unit on this side. */
  #offsetting(side: number, line: number): SparseVector {
    const { equations } = this.#problem;
    const members = membersOf(equations, line);
    const all = coefficientsOf(equations, line);
    const at = members.indexOf(side >> 1);
    const factor = (side & 1 ? 1 : -1) / all[at];
    return {
      indices: members.filter((_, i) => i !== at),
      values: all.filter((_, i) => i !== at).map((own) => own * factor),
    };
  }

  #roomOf(side: number): number {
    return (side & 1 ? this.#room.below : this.#room.above)[side >> 1];
  }

  #column(side: number): number {
    const column =
      this.#columnOf.get(side) ??
      this.program.addColumn(this.#problem.cost[side >> 1], this.#roomOf(side) / this.#unit, false);
    this.#columnOf.set(side, column);
    return column;
  }
}
