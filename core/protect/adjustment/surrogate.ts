import { type SparseMatrix, transpose } from '../../solve/sparse.ts';
import { membersOf } from '../../table/equations.ts';
import { canGo, type Goal, leastMove, priceOf } from './goal.ts';

/** Annealing ends with so many sweeps that only go downhill. */
const GREEDY_SWEEPS = 6;
const MOST_FOLLOWERS = 30;
/** A cell with a smaller share of the leader's move does not follow it. */
const LEAST_SHARE = 0.05;
/** A sensitive cell can help only by moving further. */
const SENSITIVE_GIVE = 0.1;

/**
 * A quick stand-in for the cost of a choice of directions: how far the sensitive cells' own moves leave each equation
 * from adding up, at the price of the cells that could make up for it.
 */
export class Balance {
  readonly sides: Uint8Array;
  readonly #goal: Goal;
  readonly #rowsOf: SparseMatrix;
  readonly #imbalance: Float64Array;
  /** An equation's imbalance costs price·|imbalance| + stiffness·imbalance². */
  readonly #price: Float64Array;
  readonly #stiffness: Float64Array;
  /** Each gap's move downward, then upward. */
  readonly #moves: Float64Array;
  readonly #isFree: Uint8Array;
  readonly #gapOf: Int32Array;

  constructor(goal: Goal, random: () => number) {
    const { gaps, lattice, weight, lower, upper } = goal;
    this.#goal = goal;
    this.#rowsOf = transpose(lattice.matrix);
    this.#imbalance = lattice.rhs.map((lack) => -lack);
    this.#moves = new Float64Array(2 * gaps.length).map((_, i) => leastMove(goal, i >> 1, i & 1));
    this.#isFree = Uint8Array.from(gaps, (_, gap) => Number(canGo(goal, gap, 0) && canGo(goal, gap, 1)));
    this.sides = Uint8Array.from(gaps, (_, gap) => Number(canGo(goal, gap, 1)));
    this.#gapOf = new Int32Array(weight.length).fill(-1);
    for (const [gap, { variable }] of gaps.entries()) this.#gapOf[variable] = gap;
    this.#price = lattice.rhs.map((_, row) => {
      let [least, second] = [Infinity, Infinity];
      for (const cell of membersOf(lattice.matrix, row)) {
        if (lower[cell] >= upper[cell]) continue;
        second = Math.min(second, Math.max(least, weight[cell]));
        least = Math.min(least, weight[cell]);
      }
      return goal.linear * ([second, least].find(Number.isFinite) ?? 0);
    });
    // Under squares, all of a line's cells share the load.
    this.#stiffness = lattice.rhs.map((_, row) => {
      const give = membersOf(lattice.matrix, row).reduce(
        (sum, cell) =>
          sum + (lower[cell] < upper[cell] ? (this.#gapOf[cell] < 0 ? 1 : SENSITIVE_GIVE) / weight[cell] : 0),
        0,
      );
      return give > 0 ? goal.squared / give : 0;
    });
    // Largest first, each cell takes the side that suits those before it.
    for (const gap of gaps.keys()) {
      this.#add(gap, this.#moves[2 * gap + this.sides[gap]]);
      if (this.isFree(gap) && this.changeBy(gap) < 1e-9 * (random() - 0.5)) this.flip(gap);
    }
  }

  isFree(gap: number): boolean {
    return this.#isFree[gap] === 1;
  }

  /** The scale of what a cell's direction can change. */
  stake(gap: number): number {
    const { starts, columns } = this.#rowsOf;
    const cell = this.#goal.gaps[gap].variable;
    const { weight, linear } = this.#goal;
    const swing = this.#moves[2 * gap + 1] - this.#moves[2 * gap];
    let price = linear * weight[cell];
    for (let k = starts[cell]; k < starts[cell + 1]; k++)
      price += this.#price[columns[k]] + this.#stiffness[columns[k]] * swing;
    return (swing * price) / (2 + 2 * (starts[cell + 1] - starts[cell]));
  }

  changeBy(gap: number): number {
    const { starts, columns, values } = this.#rowsOf;
    const cell = this.#goal.gaps[gap].variable;
    const now = this.#moves[2 * gap + this.sides[gap]];
    const then = this.#moves[2 * gap + 1 - this.sides[gap]];
    let change = this.#goal.weight[cell] * (priceOf(this.#goal, then) - priceOf(this.#goal, now));
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const row = columns[k];
      const before = Math.abs(this.#imbalance[row]);
      const after = Math.abs(this.#imbalance[row] + values[k] * (then - now));
      change += (after - before) * (this.#price[row] + this.#stiffness[row] * (after + before));
    }
    return change;
  }

  flip(gap: number): void {
    this.#add(gap, this.#moves[2 * gap + 1 - this.sides[gap]] - this.#moves[2 * gap + this.sides[gap]]);
    this.sides[gap] ^= 1;
  }

  moveTo(sides: Uint8Array): void {
    for (const [gap, side] of sides.entries()) if (side !== this.sides[gap]) this.flip(gap);
  }

  /** Each cell's temperature follows its own stake, since levels differ by orders of magnitude. */
  anneal(sweeps: number, random: () => number): void {
    const free = Int32Array.from(this.sides.keys()).filter((gap) => this.isFree(gap));
    const stakes = Float64Array.from(free, (gap) => this.stake(gap));
    for (let sweep = -sweeps; sweep < GREEDY_SWEEPS; sweep++) {
      const heat = sweep < 0 ? -sweep / sweeps : 0;
      for (let i = 0; i < free.length; i++)
        if (this.changeBy(free[i]) < heat * stakes[i] * Math.log((1 - random()) / (1 - random()))) this.flip(free[i]);
    }
  }

  /** Flips a cell, and then those in its lines that would rather follow, and so on. */
  flipWithFollowers(leader: number): { flipped: number[]; change: number } {
    const { gaps, lattice } = this.#goal;
    const size = (gap: number) => gaps[gap].to - gaps[gap].from;
    const flipped = [leader];
    let change = this.changeBy(leader);
    this.flip(leader);
    for (let i = 0; i < flipped.length && flipped.length < MOST_FOLLOWERS; i++) {
      const near: number[] = [];
      for (const row of membersOf(this.#rowsOf, gaps[flipped[i]].variable)) {
        for (const cell of membersOf(lattice.matrix, row)) {
          const gap = this.#gapOf[cell];
          if (gap >= 0 && this.isFree(gap) && size(gap) > LEAST_SHARE * size(leader)) near.push(gap);
        }
      }
      for (const gap of near.sort((a, b) => a - b)) {
        const own = this.changeBy(gap);
        if (own >= -1e-9 || flipped.includes(gap)) continue;
        change += own;
        this.flip(gap);
        flipped.push(gap);
      }
    }
    return { flipped, change };
  }

  #add(gap: number, move: number): void {
    const { starts, columns, values } = this.#rowsOf;
    const cell = this.#goal.gaps[gap].variable;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) this.#imbalance[columns[k]] += values[k] * move;
  }
}
