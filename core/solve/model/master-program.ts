import { HighsModel, type Row } from '../highs/highs-model.ts';
import { type Highs, NO_LIMIT } from '../highs/runtime.ts';
import type { SparseVector } from '../sparse.ts';
import type { SolveStatus } from '../status.ts';

export interface MasterOutcome {
  readonly status: SolveStatus;
  /** An optimum or, at the limit on nodes, the incumbent. */
  readonly values?: Float64Array | undefined;
  /** No solution costs less. */
  readonly bound: number;
}

export interface IntegerLimits {
  /** A solution to start from. */
  readonly start?: Float64Array | undefined;
  readonly nodes?: number | undefined;
  /** The search ends with its incumbent and its bound after about this much work. */
  readonly work?: number | undefined;
  /** The relative optimality gap at which a solution counts as optimal. */
  readonly optimalityGap?: number | undefined;
}

/** A search that is limited by work gets at least this many pivots, or it would end before it had a bound. A round figure. */
const LEAST_PIVOTS = 4000;

/** The master problem of a cutting-plane method: it gains columns and rows between solves. A new column's lower bound is 0. */
export class MasterProgram {
  /** Arithmetic done so far, on about the scale of `ShiftSolver.work`. */
  work = 0;
  readonly #model: HighsModel;
  readonly #shouldStop: () => boolean;
  readonly #costUnit: number;
  readonly #isInteger: boolean[] = [];
  readonly #unsent: Row[] = [];
  #rowCount = 0;
  #entryCount = 0;
  #isSolvedInIntegers = false;

  /** `costUnit` is a typical cost. HiGHS's tolerances are absolute, so it is given costs in that unit. */
  constructor(highs: Highs, costUnit: number, shouldStop: () => boolean) {
    this.#costUnit = costUnit;
    this.#shouldStop = shouldStop;
    this.#model = new HighsModel(highs, { absoluteGap: 0 });
  }

  get columnCount(): number {
    return this.#model.columnCount;
  }

  addColumn(cost: number, upper: number, isInteger: boolean): number {
    this.#isInteger.push(isInteger);
    return this.#model.addColumn(cost / this.#costUnit, upper);
  }

  addRow(terms: SparseVector, lower: number, upper = Infinity): number {
    this.#unsent.push({ terms, lower, upper });
    this.#entryCount += terms.indices.length;
    return this.#rowCount++;
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.#model.setColumnBounds(column, lower, upper);
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.#sendRows();
    this.#model.setRowBounds(row, lower, upper);
  }

  solveRelaxed(): MasterOutcome {
    this.#model.setIntegrality();
    this.#isSolvedInIntegers = false;
    return this.#run();
  }

  solveInteger({ start, nodes = NO_LIMIT, work = Infinity, optimalityGap = 0 }: IntegerLimits = {}): MasterOutcome {
    this.#sendRows();
    if (!this.#isInteger.includes(true)) return this.solveRelaxed();
    this.#model.setIntegrality(Int32Array.from(this.#isInteger, Number));
    this.#isSolvedInIntegers = true;
    this.#model.configure({ nodes, relativeGap: optimalityGap, heuristics: work === Infinity });
    if (start) this.#model.setStart(start);
    return this.#run(Math.max(LEAST_PIVOTS, work / this.#workOfPivot));
  }

  [Symbol.dispose](): void {
    this.#model[Symbol.dispose]();
  }

  #sendRows(): void {
    this.#model.addRows(this.#unsent.splice(0));
  }

  /** HiGHS does not count its arithmetic, so this estimates it from the size of the matrix. Branch-and-cut does much between pivots. */
  get #workOfPivot(): number {
    return (this.#isSolvedInIntegers ? 2.5 : 1) * (5000 + 2.5 * this.#entryCount);
  }

  #run(mostPivots?: number): MasterOutcome {
    // HiGHS calls a model without columns "empty", whatever its rows ask.
    if (this.columnCount === 0) this.addColumn(0, 0, false);
    this.#sendRows();
    const { status, solution, bound, iterations } = this.#model.run({ shouldStop: this.#shouldStop, mostPivots });
    if (iterations) this.work += (20 + iterations.simplex) * this.#workOfPivot;
    if (status === 'infeasible') return { status, bound };
    // The incumbent of an interrupted search depends on the clock, so a replay could not find it again.
    if (!solution || (status === 'limit' && this.#shouldStop())) return { status, bound: -Infinity };
    return {
      status,
      values: solution.values,
      bound: this.#costUnit * bound,
    };
  }
}
