import { type IntegerLimits, type MasterOutcome, MasterProgram } from '../../solve/model/master-program.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import type { SolveStatus } from '../../solve/status.ts';
import type { MethodContext } from '../method.ts';

/** What a method chooses: whether to hide each decision, or how far each interval reaches. */
export interface MasterVariables {
  readonly count: number;
  readonly areIntegers: boolean;
  costOf(variable: number): number;
  upperBoundOf(variable: number): number;
  /** A typical cost, by which all are divided to suit HiGHS's tolerances. */
  readonly costUnit: number;
  /** A value up to this in a solution is rounding noise, and is read as 0. */
  readonly noise: number;
}

export type Choice =
  /** `values` has one entry for each variable. No solution of the master problem costs less than `bound`. */
  | { readonly status: SolveStatus; readonly values: Float64Array; readonly bound: number }
  | { readonly status: SolveStatus; readonly values?: undefined };

/**
 * The master problem of Benders decomposition, for suppression and for intervals:
 *
 *     minimise Σ cost·x   subject to the rows added so far,   0 ≤ x ≤ upper bound
 *
 * A variable gets a column only when a row first names it. Until then it is 0 in every optimum, and most never need one.
 */
export class Master {
  readonly program: MasterProgram;
  readonly #variables: MasterVariables;
  readonly #columnOf = new Map<number, number>();
  readonly #ruledOut = new Set<number>();

  constructor(variables: MasterVariables, { highs, budget }: Pick<MethodContext, 'highs' | 'budget'>) {
    this.#variables = variables;
    this.program = new MasterProgram(highs, variables.costUnit, budget.isSpent);
  }

  get work(): number {
    return this.program.work;
  }

  /** The variables that have a column, in the order in which they got it. */
  variablesInUse(): number[] {
    return [...this.#columnOf.keys()];
  }

  isRuledOut(variable: number): boolean {
    return this.#ruledOut.has(variable);
  }

  /** A variable's column in `program`, which is added if need be. */
  column(variable: number): number {
    const { costOf, upperBoundOf, areIntegers } = this.#variables;
    const column =
      this.#columnOf.get(variable) ?? this.program.addColumn(costOf(variable), upperBoundOf(variable), areIntegers);
    this.#columnOf.set(variable, column);
    return column;
  }

  /** Adds lower ≤ Σ weight·x ≤ upper, and returns its row in `program`. */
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

  solveRelaxed(): Choice {
    return this.#choice(this.program.solveRelaxed());
  }

  /** `start` is a solution that meets every row. */
  solveInteger(start?: ArrayLike<number>, limits: Omit<IntegerLimits, 'start'> = {}): Choice {
    const values = start && new Float64Array(this.program.columnCount);
    if (start && values) for (const [variable, column] of this.#columnOf) values[column] = start[variable];
    return this.#choice(this.program.solveInteger({ ...limits, start: values }));
  }

  /** Fixes a variable at 0. */
  ruleOut(variable: number): void {
    if (this.#ruledOut.has(variable)) return;
    this.#ruledOut.add(variable);
    const column = this.#columnOf.get(variable);
    if (column !== undefined) this.program.setColumnBounds(column, 0, 0);
  }

  [Symbol.dispose](): void {
    this.program[Symbol.dispose]();
  }

  #choice({ status, values: byColumn, bound }: MasterOutcome): Choice {
    if (!byColumn) return { status };
    const { count, noise } = this.#variables;
    const values = new Float64Array(count);
    for (const [variable, column] of this.#columnOf) values[variable] = byColumn[column] > noise ? byColumn[column] : 0;
    return { status, values, bound };
  }
}
