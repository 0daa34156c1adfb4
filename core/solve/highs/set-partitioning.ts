import type { Model } from 'highs';
import type { Highs } from './runtime.ts';
import { allColumns, hasFeasiblePoint, interrupter, iterationsOf, runModel } from './runtime.ts';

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
  readonly #highs: Highs;
  readonly #model: Model;
  readonly #size: number;
  readonly #unit: number;
  readonly #shouldStop: () => boolean;
  readonly #known = new Map<string, number>();

  /** `unit` is a typical cost. */
  constructor(highs: Highs, size: number, mostSets: number, unit: number, shouldStop: () => boolean) {
    this.#highs = highs;
    this.#size = size;
    this.#unit = unit;
    this.#shouldStop = shouldStop;
    this.#model = highs.createModel();
    this.#model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: 1e-9, simplex_strategy: 4 });
    for (let row = 0; row <= size; row++)
      this.#model.addRow(row < size ? 1 : -Infinity, row < size ? 1 : mostSets, { indices: [], values: [] });
  }

  /** Its column, which is a new one unless the set is known. */
  add(members: readonly number[], cost: number): number {
    const set = members.toSorted((a, b) => a - b);
    const known = this.#known.get(set.join());
    if (known !== undefined) return known;
    this.#known.set(set.join(), this.sets.length);
    this.#model.addCol(cost / this.#unit, 0, Infinity, {
      indices: [...set, this.#size],
      values: Array(set.length + 1).fill(1),
    });
    this.work += 1500;
    return this.sets.push(set) - 1;
  }

  relax(): Relaxed | undefined {
    if (this.#run() !== this.#highs.constants.modelStatus.optimal) return undefined;
    const { colValue, rowDual } = this.#model.getSolution();
    const duals = rowDual.map((dual) => dual * this.#unit);
    return {
      objective: this.#model.getObjectiveValue() * this.#unit,
      shares: colValue,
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
    const all = allColumns(this.sets.length);
    const colValue = new Float64Array(this.sets.length);
    for (const column of start) colValue[column] = 1;
    this.#model.changeColsBounds(
      all,
      new Float64Array(colValue.length),
      colValue.map((own, column) => own || Number(allowed(column))),
    );
    this.#model.changeColsIntegrality(all, new Int32Array(colValue.length).fill(1));
    this.#model.options.set({ mip_max_nodes: nodes, simplex_strategy: 1 });
    this.#model.setSolution({ colValue });
    const status = this.#run();
    this.work += 3e6;
    if (status === undefined || !hasFeasiblePoint(this.#model)) return undefined;
    const chosen = this.#model.getSolution().colValue;
    return {
      sets: this.sets.filter((_, column) => chosen[column] > 0.5).map((set) => [...set]),
      isBest: status === this.#highs.constants.modelStatus.optimal,
    };
  }

  [Symbol.dispose](): void {
    this.#model.dispose();
  }

  #run(): number | undefined {
    const { callbackType } = this.#highs.constants;
    const status = runModel(this.#highs, this.#model, { [callbackType.mipInterrupt]: interrupter(this.#shouldStop) });
    if (status !== undefined) this.work += (30 + iterationsOf(this.#model, 'simplex')) * (2000 + 5 * this.sets.length);
    return status;
  }
}
