import { HighsModel, type HighsResult } from '../../solve/highs/highs-model.ts';
import type { Highs } from '../../solve/highs/runtime.ts';

export interface Relaxed {
  readonly objective: number;
  readonly shares: Float64Array;
  /** Of each element, and of the limit on the number of sets. */
  readonly duals: Float64Array;
  readonly countDual: number;
}

/** The cheapest choice of sets that holds each element once, and has at most `mostSets` of them. It grows by columns. */
export class SetPartitioning {
  work = 0;
  readonly sets: (readonly number[])[] = [];
  readonly #model: HighsModel;
  readonly #size: number;
  readonly #unit: number;
  readonly #shouldStop: () => boolean;
  readonly #known = new Map<string, number>();

  /** `unit` is a typical cost. */
  constructor(highs: Highs, size: number, mostSets: number, unit: number, shouldStop: () => boolean) {
    this.#size = size;
    this.#unit = unit;
    this.#shouldStop = shouldStop;
    // New columns leave the basis primal feasible.
    this.#model = new HighsModel(highs, { relativeGap: 0, absoluteGap: 1e-9, simplex: 'primal' });
    for (let element = 0; element < size; element++) this.#model.addRow(1, 1);
    this.#model.addRow(-Infinity, mostSets);
  }

  /** Its column, which is a new one unless the set is known. */
  add(members: readonly number[], cost: number): number {
    const set = members.toSorted((a, b) => a - b);
    const known = this.#known.get(set.join());
    if (known !== undefined) return known;
    this.#known.set(set.join(), this.sets.length);
    this.#model.addColumn(cost / this.#unit, Infinity, {
      indices: Int32Array.from([...set, this.#size]),
      values: new Float64Array(set.length + 1).fill(1),
    });
    this.work += 1500;
    return this.sets.push(set) - 1;
  }

  relax(): Relaxed | undefined {
    const { solution, bound } = this.#run();
    if (!solution) return undefined;
    const duals = solution.duals.map((dual) => dual * this.#unit);
    return {
      objective: bound * this.#unit,
      shares: solution.values,
      duals: duals.subarray(0, -1),
      countDual: duals[this.#size],
    };
  }

  /** The best whole choice among the `allowed` columns, from a start. No relaxation can follow it. */
  choose(
    start: readonly number[],
    allowed: (column: number) => boolean,
    nodes: number,
  ): { sets: number[][]; isBest: boolean } | undefined {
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
    this.work += 3e6;
    if (!solution) return undefined;
    return {
      sets: this.sets.filter((_, column) => solution.values[column] > 0.5).map((set) => [...set]),
      isBest: status === 'optimal',
    };
  }

  [Symbol.dispose](): void {
    this.#model[Symbol.dispose]();
  }

  #run(): HighsResult {
    const result = this.#model.run({ shouldStop: this.#shouldStop });
    if (result.iterations) this.work += (30 + result.iterations.simplex) * (2000 + 5 * this.sets.length);
    return result;
  }
}
