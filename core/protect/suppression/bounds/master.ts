import type { Highs } from '../../../solve/highs/runtime.ts';
import type { MasterOutcome } from '../../../solve/model/master-program.ts';
import { type IntegerLimits, MasterProgram } from '../../../solve/model/master-program.ts';
import { rayCapacity } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import type { SolveStatus } from '../../../solve/status.ts';
import { coefficientsOf, membersOf } from '../../../table/equations.ts';
import { cellsWithStatus, Status } from '../../../table/problem.ts';
import type { Pattern } from '../pattern/pattern.ts';
import type { Cut } from './cuts.ts';

/** A smaller weight is raised to this, which only weakens its cut. HiGHS would drop it. */
const LEAST_WEIGHT = 1e-5;

export type Choice =
  /** `shares` says how far each cell that may be published is hidden, from 0 to 1. */
  | { readonly status: SolveStatus; readonly shares: Float64Array; readonly bound: number }
  | { readonly status: SolveStatus; readonly shares?: undefined };

/** The choice of the cheapest cells that meet some conditions. A cell gets a column when a condition first names it. */
export class Master {
  readonly program: MasterProgram;
  readonly #pattern: Pattern;
  readonly #columnOf = new Map<number, number>();
  readonly #ruledOut = new Set<number>();
  #relaxed: MasterOutcome | undefined;

  constructor(pattern: Pattern, highs: Highs) {
    this.#pattern = pattern;
    this.program = new MasterProgram(highs, 1000 * pattern.token, pattern.budget.isSpent);
  }

  get cells(): Iterable<number> {
    return this.#columnOf.keys();
  }

  isRuledOut(cell: number): boolean {
    return this.#ruledOut.has(cell);
  }

  column(cell: number): number {
    const column = this.#columnOf.get(cell) ?? this.program.addColumn(this.#pattern.problem.cost[cell], 1, true);
    this.#columnOf.set(cell, column);
    return column;
  }

  /** lower ≤ Σ weight·share ≤ upper */
  addRow({ indices, values }: SparseVector, lower: number, upper = Infinity): number {
    const kept = [...indices.keys()].filter((i) => !this.#ruledOut.has(indices[i]));
    return this.program.addRow(
      {
        indices: Int32Array.from(kept, (i) => this.column(indices[i])),
        values: Float64Array.from(kept, (i) => values[i]),
      },
      lower,
      upper,
    );
  }

  addCut({ indices, values }: Cut): void {
    this.addRow({ indices, values: values.map((weight) => Math.max(weight, LEAST_WEIGHT)) }, 1);
  }

  /**
   * A cell whose move no other hidden cell in its line can offset can be worked out, and helps nobody. So
   * some best pattern hides it only with a partner. Adds that wherever `shares` break it; returns how often.
   */
  addPartners(shares: Float64Array): number {
    const { problem, linesOf } = this.#pattern;
    let added = 0;
    for (const cell of [...this.cells].filter((cell) => shares[cell] > 1e-3)) {
      for (const line of membersOf(linesOf, cell)) {
        const partners = this.#partnersOf(cell, line);
        if (partners.some((other) => problem.status[other] !== Status.safe)) continue;
        if (partners.reduce((sum, other) => sum + shares[other], 0) > shares[cell] - 1e-3) continue;
        const indices = Int32Array.from([cell, ...partners]);
        this.addRow({ indices, values: new Float64Array(indices.length).fill(1).fill(-1, 0, 1) }, 0);
        added++;
      }
    }
    return added;
  }

  solveRelaxed(): Choice {
    const outcome = this.program.solveRelaxed();
    if (outcome.status === 'optimal') this.#relaxed = outcome;
    return this.#choice(outcome);
  }

  /** `start` is a pattern that meets every condition. */
  solveWhole(start?: Uint8Array, limits: Omit<IntegerLimits, 'start'> = {}): Choice {
    const values = start && new Float64Array(this.program.columnCount);
    if (start && values) for (const [cell, column] of this.#columnOf) values[column] = start[cell];
    return this.#choice(this.program.solveInteger({ ...limits, start: values }));
  }

  /** Leaves out the cells that, by the last relaxation, no pattern with at most this loss hides. */
  ruleOutBeyond(loss: number): void {
    const { bound = -Infinity, reducedCosts = [] } = this.#relaxed ?? {};
    const { problem } = this.#pattern;
    for (const cell of cellsWithStatus(problem, Status.safe)) {
      const column = this.#columnOf.get(cell);
      const extra = reducedCosts[column ?? -1] ?? problem.cost[cell];
      if (this.#ruledOut.has(cell) || bound + extra <= loss * (1 + 1e-6)) continue;
      this.#ruledOut.add(cell);
      if (column !== undefined) this.program.setColumnBounds(column, 0, 0);
    }
  }

  [Symbol.dispose](): void {
    this.program[Symbol.dispose]();
  }

  #partnersOf(cell: number, line: number): Int32Array {
    const { cells, reduction } = this.#pattern;
    const members = membersOf(reduction.lines, line);
    const coefficients = coefficientsOf(reduction.lines, line);
    const canAdd = (i: number, sign: number) => rayCapacity(cells, members[i], sign * coefficients[i]) > 0;
    const at = members.indexOf(cell);
    const signs = [1, -1].filter((sign) => canAdd(at, sign));
    return members.filter(
      (other, i) => i !== at && cells.status[other] !== Status.fixed && signs.some((sign) => canAdd(i, -sign)),
    );
  }

  #choice({ status, values, bound }: MasterOutcome): Choice {
    if (!values) return { status };
    const shares = new Float64Array(this.#pattern.problem.cellCount);
    for (const [cell, column] of this.#columnOf) shares[cell] = values[column] > 1e-6 ? values[column] : 0;
    return { status, shares, bound };
  }
}
