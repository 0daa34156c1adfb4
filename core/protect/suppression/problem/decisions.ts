import type { SparseVector } from '../../../solve/sparse.ts';
import { type Problem, Status } from '../../../table/problem.ts';

/**
 * What a pattern chooses. A decision owns one or more cells, which are hidden or published together, and costs the sum of
 * their costs. Witnesses and equations are about cells. Prices, cuts, bounds and the master problem are about decisions.
 *
 * Decisions are numbered in the order of their first cells. So if each owns one cell, it has that cell's number.
 */
export class Decisions {
  readonly count: number;
  /** For each cell, the decision that owns it. */
  readonly of: Int32Array;
  readonly cost: Float64Array;
  /** Whether each decision owns exactly one cell. */
  readonly areSingleCells: boolean;
  readonly #status: Uint8Array;
  /** The cells of decision d are `#cells[#starts[d]]` and those after it, up to `#starts[d + 1]`. */
  readonly #starts: Int32Array;
  readonly #cells: Int32Array;

  /** Each group's cells must all be safe, or all fixed, or all hidden from the start. Every other cell is a decision by itself. */
  constructor({ cellCount, cost, status }: Problem, groups: readonly (readonly number[])[] = []) {
    const groupOf = new Map(groups.flatMap((group) => group.map((cell) => [cell, group] as const)));
    this.count = cellCount - groupOf.size + groups.length;
    this.areSingleCells = this.count === cellCount;
    this.of = new Int32Array(cellCount).fill(-1);
    this.cost = new Float64Array(this.count);
    this.#status = new Uint8Array(this.count);
    this.#starts = new Int32Array(this.count + 1);
    this.#cells = new Int32Array(cellCount);
    for (let first = 0, decision = 0, end = 0; first < cellCount; first++) {
      if (this.of[first] >= 0) continue;
      for (const cell of groupOf.get(first) ?? [first]) {
        this.of[cell] = decision;
        this.cost[decision] += cost[cell];
        this.#cells[end++] = cell;
      }
      this.#status[decision] = status[first];
      this.#starts[++decision] = end;
    }
  }

  /** Whether a pattern may choose either to hide a decision or to publish it. */
  isFree(decision: number): boolean {
    return this.#status[decision] === Status.safe;
  }

  free(): number[] {
    const free: number[] = [];
    for (let decision = 0; decision < this.count; decision++) if (this.isFree(decision)) free.push(decision);
    return free;
  }

  /** 1 for each decision that every pattern hides. */
  hiddenFromTheStart(): Uint8Array {
    return this.#status.map((status) => Number(status !== Status.safe && status !== Status.fixed));
  }

  cellsOf(decision: number): Int32Array {
    return this.#cells.subarray(this.#starts[decision], this.#starts[decision + 1]);
  }

  /** Whether a decision owns a cell that passes a test. Unlike `cellsOf`, it allocates nothing. */
  ownsAny(decision: number, test: (cell: number) => boolean): boolean {
    for (let k = this.#starts[decision]; k < this.#starts[decision + 1]; k++) if (test(this.#cells[k])) return true;
    return false;
  }

  /** The decisions that own these distinct cells, each once. */
  owning(cells: Int32Array): Int32Array {
    return this.areSingleCells ? cells : Int32Array.from(new Set(cells.map((cell) => this.of[cell])));
  }

  /** The cost of hiding these distinct cells. A decision is paid for once, however many of them it owns. */
  readonly costOfHiding = (cells: Int32Array): number => {
    const owners = this.owning(cells);
    let sum = 0;
    for (let i = 0; i < owners.length; i++) sum += this.cost[owners[i]];
    return sum;
  };

  /** Gives each cell the value of its decision. */
  byCell(values: Float64Array): Float64Array {
    return this.areSingleCells ? values : Float64Array.from(this.of, (decision) => values[decision]);
  }

  /**
   * Restates Σ weight·hidden ≥ 1, with weights between 0 and 1, from cells to decisions. A decision gets the sum of its
   * cells' weights, capped at 1, which loses no integer solution.
   */
  gather(weights: SparseVector): SparseVector {
    if (this.areSingleCells) return weights;
    const sums = new Map<number, number>();
    for (const [i, cell] of weights.indices.entries())
      sums.set(this.of[cell], Math.min(1, (sums.get(this.of[cell]) ?? 0) + weights.values[i]));
    return { indices: Int32Array.from(sums.keys()), values: Float64Array.from(sums.values()) };
  }
}
