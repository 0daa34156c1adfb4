import { HighsModel, type HighsResult } from '../../solve/highs/highs-model.ts';
import type { Highs } from '../../solve/highs/runtime.ts';
import { WORK } from './tuning.ts';

export interface Relaxation {
  readonly objective: number;
  /** The value of each column. */
  readonly fractional: Float64Array;
  /** The dual value λ of each element's row. */
  readonly duals: Float64Array;
  /** The dual value μ ≤ 0 of the limit on the number of sets. */
  readonly countDual: number;
}

/**
 * The restricted master problem. It has a variable x(S) for each set S that has been added so far:
 *
 *     minimise     Σ cost(S)·x(S)
 *     subject to   Σ x(S) = 1 over the sets that hold i,   for each element i   (dual λ(i))
 *                  Σ x(S) ≤ mostSets                                            (dual μ)
 *                  x ≥ 0
 *
 * The elements are records, and the sets are groups. An integer solution is a partition.
 */
export class SetPartitioning {
  work = 0;
  readonly sets: (readonly number[])[] = [];
  readonly #model: HighsModel;
  readonly #size: number;
  readonly #costUnit: number;
  readonly #shouldStop: () => boolean;
  readonly #known = new Map<string, number>();

  /** HiGHS gets the costs divided by `costUnit`, a typical cost, because its tolerances are absolute. */
  constructor(highs: Highs, size: number, mostSets: number, costUnit: number, shouldStop: () => boolean) {
    this.#size = size;
    this.#costUnit = costUnit;
    this.#shouldStop = shouldStop;
    // New columns leave the basis primal feasible.
    this.#model = new HighsModel(highs, { relativeGap: 0, absoluteGap: 1e-9, simplex: 'primal' });
    for (let element = 0; element < size; element++) this.#model.addRow(1, 1);
    this.#model.addRow(-Infinity, mostSets);
  }

  /** Adds a set unless it is there already, and returns its column. */
  add(members: readonly number[], cost: number): number {
    const set = members.toSorted((a, b) => a - b);
    const known = this.#known.get(set.join());
    if (known !== undefined) return known;
    this.#known.set(set.join(), this.sets.length);
    this.#model.addColumn(cost / this.#costUnit, Infinity, {
      indices: Int32Array.from([...set, this.#size]),
      values: new Float64Array(set.length + 1).fill(1),
    });
    this.work += WORK.column;
    return this.sets.push(set) - 1;
  }

  solveRelaxation(): Relaxation | undefined {
    const { solution, bound } = this.#run();
    if (!solution) return undefined;
    const duals = solution.duals.map((dual) => dual * this.#costUnit);
    return {
      objective: bound * this.#costUnit,
      fractional: solution.values,
      duals: duals.subarray(0, -1),
      countDual: duals[this.#size],
    };
  }

  /**
   * Solves the integer problem over the `allowed` columns by branch-and-cut, from the columns of `start`. The variables
   * stay integer, so `solveRelaxation` must not be called afterwards.
   */
  solveInteger(
    start: readonly number[],
    allowed: (column: number) => boolean,
    nodes: number,
  ): { sets: number[][]; isOptimal: boolean } | undefined {
    const chosen = new Float64Array(this.sets.length);
    for (const column of start) chosen[column] = 1;
    this.#model.setAllBounds(
      new Float64Array(chosen.length),
      chosen.map((isChosen, column) => isChosen || Number(allowed(column))),
    );
    this.#model.setIntegrality(new Int32Array(chosen.length).fill(1));
    this.#model.configure({ nodes, simplex: 'dual' });
    this.#model.setStart(chosen);
    const { status, solution } = this.#run();
    this.work += WORK.integerSolve;
    if (!solution) return undefined;
    return {
      sets: this.sets.filter((_, column) => solution.values[column] > 0.5).map((set) => [...set]),
      isOptimal: status === 'optimal',
    };
  }

  [Symbol.dispose](): void {
    this.#model[Symbol.dispose]();
  }

  #run(): HighsResult {
    const result = this.#model.run({ shouldStop: this.#shouldStop });
    if (result.iterations)
      this.work +=
        (WORK.pivotsPerStart + result.iterations.simplex) * (WORK.pivot + WORK.pivotPerColumn * this.sets.length);
    return result;
  }
}
