import type { Model } from 'highs';
import type { SparseVector } from '../sparse.ts';
import type { Highs } from './runtime.ts';
import { allColumns, hasFeasiblePoint, infoOf, interrupter, iterationsOf, NO_LIMIT, runModel } from './runtime.ts';

export type ProgramOutcome =
  | {
      /** With `feasible`, a limit ended the search before the values were proved the best. */
      readonly status: 'optimal' | 'feasible';
      readonly values: Float64Array;
      /** Of the relaxation only. */
      readonly reducedCosts: Float64Array;
      /** No solution costs less. */
      readonly bound: number;
    }
  | { readonly status: 'infeasible' | 'unfinished' };

export interface IntegerLimits {
  /** A solution to start from. */
  readonly start?: Float64Array | undefined;
  readonly nodes?: number | undefined;
  /** The share of its cost by which a solution may miss the bound and still count as optimal. */
  readonly gap?: number | undefined;
}

interface Row {
  readonly terms: SparseVector;
  readonly lower: number;
  readonly upper: number;
}

/** A linear minimisation in HiGHS that grows between solves. Its columns start at 0, and some can be made whole. */
export class Program {
  /** Arithmetic done so far, on about the scale of `ShiftSolver.work`. */
  work = 0;
  readonly #highs: Highs;
  readonly #model: Model;
  readonly #shouldStop: () => boolean;
  readonly #costUnit: number;
  readonly #isWhole: boolean[] = [];
  readonly #unsent: Row[] = [];
  #rowCount = 0;
  #entryCount = 0;

  /** `costUnit` is a typical cost. HiGHS's tolerances are absolute, so it is given costs in that unit. */
  constructor(highs: Highs, costUnit: number, shouldStop: () => boolean) {
    this.#highs = highs;
    this.#costUnit = costUnit;
    this.#shouldStop = shouldStop;
    this.#model = highs.createModel();
    this.#model.options.set({ output_flag: false, mip_abs_gap: 0 });
  }

  get columnCount(): number {
    return this.#isWhole.length;
  }

  addColumn(cost: number, upper: number, isWhole: boolean): number {
    this.#model.addCol(cost / this.#costUnit, 0, upper, { indices: [], values: [] });
    return this.#isWhole.push(isWhole) - 1;
  }

  addRow(terms: SparseVector, lower: number, upper = Infinity): number {
    this.#unsent.push({ terms, lower, upper });
    this.#entryCount += terms.indices.length;
    return this.#rowCount++;
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.#model.changeColBounds(column, lower, upper);
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.#send();
    this.#model.changeRowBounds(row, lower, upper);
  }

  solveRelaxed(): ProgramOutcome {
    this.#model.clearIntegrality();
    return this.#run(false);
  }

  solveWhole({ start, nodes = NO_LIMIT, gap = 0 }: IntegerLimits = {}): ProgramOutcome {
    this.#send();
    if (!this.#isWhole.includes(true)) return this.solveRelaxed();
    const all = allColumns(this.columnCount);
    this.#model.changeColsIntegrality(all, Int32Array.from(this.#isWhole, Number));
    this.#model.options.set({ mip_max_nodes: nodes, mip_rel_gap: gap });
    if (start) this.#model.setSolution({ colValue: start });
    return this.#run(true);
  }

  [Symbol.dispose](): void {
    this.#model.dispose();
  }

  #send(): void {
    const rows = this.#unsent.splice(0);
    if (rows.length === 0) return;
    const starts = new Int32Array(rows.length + 1);
    for (const [i, { terms }] of rows.entries()) starts[i + 1] = starts[i] + terms.indices.length;
    const [indices, values] = [new Int32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
    for (const [i, { terms }] of rows.entries()) {
      indices.set(terms.indices, starts[i]);
      values.set(terms.values, starts[i]);
    }
    this.#model.addRows({
      lower: Float64Array.from(rows, ({ lower }) => lower),
      upper: Float64Array.from(rows, ({ upper }) => upper),
      matrix: { format: 'csr', numRows: rows.length, numCols: this.columnCount, starts, indices, values },
    });
  }

  #run(isWhole: boolean): ProgramOutcome {
    const { callbackType, modelStatus } = this.#highs.constants;
    const model = this.#model;
    // HiGHS calls a model without columns "empty", whatever its rows ask.
    if (this.columnCount === 0) this.addColumn(0, 0, false);
    this.#send();
    const polled = isWhole ? callbackType.mipInterrupt : callbackType.simplexInterrupt;
    const status = runModel(this.#highs, model, { [polled]: interrupter(this.#shouldStop) });
    if (status === undefined) return { status: 'unfinished' };
    this.work += (20 + iterationsOf(model, 'simplex')) * (5000 + 2.5 * this.#entryCount);
    if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
      return { status: 'infeasible' };
    const hasSolution = isWhole && status === modelStatus.solutionLimit && hasFeasiblePoint(model);
    if (status !== modelStatus.optimal && !hasSolution) return { status: 'unfinished' };
    const { colValue, colDual } = model.getSolution();
    return {
      status: hasSolution ? 'feasible' : 'optimal',
      values: colValue,
      reducedCosts: colDual.map((cost) => cost * this.#costUnit),
      bound: this.#costUnit * (isWhole ? infoOf(model, 'mip_dual_bound') : model.getObjectiveValue()),
    };
  }
}
