import type { SparseMatrix } from '../sparse.ts';
import { AT_LIMIT, type ShiftModel, type ShiftOutcome } from './model.ts';
import { WALK } from './tuning.ts';

const { mostBranchings, mostVariables, costGrowth, workPerEntry } = WALK;

/**
 * Finds short shifts in which every variable moves by the entire amount, such as the corners of a hypercube. Where rows
 * are long, the simplex spends most of its time proving that nothing is cheaper. A walk proves nothing, and is a hundred
 * times quicker.
 *
 * It is a depth-first search, which always repairs the shortest violated row next. If some variables would repair two
 * rows at once, and so close a square, only they are tried. Any other step counts as a branching, of which a hypercube
 * takes one for each dimension.
 */
export class Walk {
  work = 0;
  readonly #model: ShiftModel;
  readonly #byColumn: SparseMatrix;
  readonly #imbalance: Float64Array;
  readonly #signs: Int8Array;
  readonly #taken: number[] = [];
  /** A stack of the entries still to try at each depth. */
  readonly #options: number[] = [];
  #open: Uint8Array = new Uint8Array(0);
  #size = 0;
  #workLimit = 0;
  #enough = 0;
  /** A branch that costs more than this is pruned. */
  #limit = 0;
  /** The least cost of a branch that was pruned in this round. */
  #leastBeyond = 0;
  #bestCost = Infinity;
  #best: [variable: number, sign: number][] = [];

  constructor(model: ShiftModel, byColumn: SparseMatrix) {
    this.#model = model;
    this.#byColumn = byColumn;
    this.#imbalance = new Float64Array(model.matrix.rowCount);
    this.#signs = new Int8Array(model.matrix.columnCount);
  }

  /** The cheapest shift that about this much work finds, or the first that costs no more than `enough`. */
  solve(
    pinned: number,
    amount: number,
    open: Uint8Array,
    { work, enough }: { work: number; enough: number },
  ): ShiftOutcome {
    this.#open = open;
    this.#size = Math.abs(amount);
    this.#workLimit = this.work + work;
    this.#enough = enough;
    this.#bestCost = Infinity;
    if (!this.#canTake(pinned, Math.sign(amount))) return AT_LIMIT;
    this.#take(pinned, Math.sign(amount));
    const { starts } = this.#byColumn;
    const dimensions = Math.min(mostBranchings, starts[pinned + 1] - starts[pinned]);
    for (let branchings = dimensions; branchings <= mostBranchings && this.#bestCost === Infinity; branchings++) {
      // Iterative deepening on cost: a tight limit prunes nearly everything.
      for (
        let limit = enough;
        limit < Infinity && this.#bestCost === Infinity && !this.#isOver();
        limit = costGrowth * this.#leastBeyond
      ) {
        this.#limit = limit;
        this.#leastBeyond = Infinity;
        this.#extend(0, branchings);
      }
    }
    this.#undoLast();
    if (this.#bestCost === Infinity) return AT_LIMIT;
    const moves = this.#best.sort(([a], [b]) => a - b);
    const shift = {
      indices: Int32Array.from(moves, ([variable]) => variable),
      values: Float64Array.from(moves, ([, sign]) => sign * this.#size),
    };
    return { status: 'optimal', shift, residual: 0 };
  }

  #isOver(): boolean {
    return this.work >= this.#workLimit || this.#bestCost <= this.#enough;
  }

  #canTake(variable: number, sign: number): boolean {
    const { above, below } = this.#model;
    return (
      this.#open[variable] === 1 && this.#signs[variable] === 0 && (sign > 0 ? above : below)[variable] >= this.#size
    );
  }

  #take(variable: number, sign: number): void {
    this.#signs[variable] = sign;
    this.#taken.push(variable);
    this.#add(variable, sign);
  }

  #undoLast(): void {
    const variable = this.#taken.pop() as number;
    this.#add(variable, -this.#signs[variable]);
    this.#signs[variable] = 0;
  }

  #add(variable: number, sign: number): void {
    const { starts, columns: rows, values } = this.#byColumn;
    for (let k = starts[variable]; k < starts[variable + 1]; k++) this.#imbalance[rows[k]] += sign * values[k];
  }

  /** Returns −1 if every row holds. */
  #shortestViolatedRow(): number {
    const { starts, columns: rows } = this.#byColumn;
    const lengths = this.#model.matrix.starts;
    let shortest = -1;
    let least = Infinity;
    for (let i = this.#taken.length - 1; i >= 0; i--) {
      const variable = this.#taken[i];
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        const row = rows[k];
        if (this.#imbalance[row] === 0 || lengths[row + 1] - lengths[row] >= least) continue;
        least = lengths[row + 1] - lengths[row];
        shortest = row;
      }
    }
    this.work += 4 * workPerEntry * this.#taken.length;
    return shortest;
  }

  #repairsTwoRows(variable: number, sign: number): boolean {
    const { starts, columns: rows, values } = this.#byColumn;
    let repaired = 0;
    for (let k = starts[variable]; k < starts[variable + 1]; k++)
      if (this.#imbalance[rows[k]] * sign * values[k] < 0) repaired++;
    return repaired > 1;
  }

  #extend(spent: number, branchings: number): void {
    const row = this.#shortestViolatedRow();
    if (row < 0) {
      this.#bestCost = spent;
      this.#limit = spent - this.#enough;
      this.#best = this.#taken.map((variable) => [variable, this.#signs[variable]]);
      return;
    }
    if (this.#taken.length === mostVariables) return;
    const { matrix, cost } = this.#model;
    const { starts, columns, values } = matrix;
    const wanted = this.#imbalance[row] > 0 ? -1 : 1;
    const options = this.#options;
    const first = options.length;
    let closes = false;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const variable = columns[k];
      const sign = values[k] > 0 ? wanted : -wanted;
      if (!this.#canTake(variable, sign)) continue;
      if (this.#repairsTwoRows(variable, sign)) {
        if (!closes) options.length = first;
        closes = true;
      } else if (closes || branchings === 0) continue;
      const total = spent + cost[variable];
      if (total <= this.#limit) options.push(k);
      else if (total < this.#leastBeyond) this.#leastBeyond = total;
    }
    this.work += workPerEntry * (10 + starts[row + 1] - starts[row]);
    for (let i = first, last = options.length; i < last && !this.#isOver(); i++) {
      const k = options[i];
      if (spent + cost[columns[k]] > this.#limit) continue;
      this.#take(columns[k], values[k] > 0 ? wanted : -wanted);
      this.#extend(spent + cost[columns[k]], closes ? branchings : branchings - 1);
      this.#undoLast();
    }
    options.length = first;
  }
}
