import type { Random } from '../../solve/random.ts';
import { type SparseMatrix, transpose } from '../../solve/sparse.ts';
import { membersOf } from '../../table/equations.ts';
import { canGo, costOfChange, DOWN, type Goal, leastSafeChange, UP } from './goal.ts';
import { GREEDY_SWEEPS, LEAST_NEIGHBOUR_WIDTH, MOST_FLIPS, SENSITIVE_ABSORPTION } from './tuning.ts';

/**
 * A quick estimate of what a choice of directions costs, which needs no solver. Suppose that each sensitive cell makes its
 * least safe change and no other cell moves. Each equation is then left with an imbalance r, and the surrogate cost is
 *
 *     Σ over sensitive cells of the cost of their changes  +  Σ over equations of (linearCost·|r| + squaredCost·r²)
 *
 * An equation's two costs estimate what its other cells would pay to absorb the imbalance.
 */
export class Surrogate {
  readonly directions: Uint8Array;
  readonly #goal: Goal;
  readonly #rowsOf: SparseMatrix;
  readonly #imbalance: Float64Array;
  readonly #linearCost: Float64Array;
  readonly #squaredCost: Float64Array;
  /** Each sensitive cell's least safe changes, at 2·s + direction. */
  readonly #changes: Float64Array;
  readonly #isFree: Uint8Array;
  /** Each cell's place among the sensitive cells, or −1. */
  readonly #placeOf: Int32Array;

  constructor(goal: Goal, random: Random) {
    const { forbidden, lattice, weight } = goal;
    this.#goal = goal;
    this.#rowsOf = transpose(lattice.matrix);
    this.#imbalance = lattice.rhs.map((rhs) => -rhs);
    this.#changes = new Float64Array(2 * forbidden.length).map((_, i) => leastSafeChange(goal, i >> 1, i & 1));
    this.#isFree = Uint8Array.from(forbidden, (_, s) => Number(canGo(goal, s, DOWN) && canGo(goal, s, UP)));
    this.directions = Uint8Array.from(forbidden, (_, s) => (canGo(goal, s, UP) ? UP : DOWN));
    this.#placeOf = new Int32Array(weight.length).fill(-1);
    for (const [s, { variable }] of forbidden.entries()) this.#placeOf[variable] = s;
    this.#linearCost = lattice.rhs.map((_, row) => this.#linearCostOf(row));
    this.#squaredCost = lattice.rhs.map((_, row) => this.#squaredCostOf(row));
    // A greedy start: widest first, each cell takes the direction that best offsets those before it. Ties fall at random.
    for (const s of forbidden.keys()) {
      this.#addToImbalances(s, this.#changes[2 * s + this.directions[s]]);
      if (this.isFree(s) && this.costOfFlip(s) < 1e-9 * (random() - 0.5)) this.flip(s);
    }
  }

  /** Whether the cell can take either direction. */
  isFree(s: number): boolean {
    return this.#isFree[s] === 1;
  }

  /** The order of magnitude by which a cell's direction can change the cost. */
  influence(s: number): number {
    const { starts, columns } = this.#rowsOf;
    const cell = this.#goal.forbidden[s].variable;
    const { weight, linear } = this.#goal;
    const width = this.#changes[2 * s + UP] - this.#changes[2 * s + DOWN];
    let unitCost = linear * weight[cell];
    for (let k = starts[cell]; k < starts[cell + 1]; k++)
      unitCost += this.#linearCost[columns[k]] + this.#squaredCost[columns[k]] * width;
    return (width * unitCost) / (2 + 2 * (starts[cell + 1] - starts[cell]));
  }

  /** How the surrogate cost would change if this cell took the other direction. */
  costOfFlip(s: number): number {
    const { starts, columns, values } = this.#rowsOf;
    const cell = this.#goal.forbidden[s].variable;
    const now = this.#changes[2 * s + this.directions[s]];
    const then = this.#changes[2 * s + 1 - this.directions[s]];
    let change = this.#goal.weight[cell] * (costOfChange(this.#goal, then) - costOfChange(this.#goal, now));
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const row = columns[k];
      const before = Math.abs(this.#imbalance[row]);
      const after = Math.abs(this.#imbalance[row] + values[k] * (then - now));
      change += (after - before) * (this.#linearCost[row] + this.#squaredCost[row] * (after + before));
    }
    return change;
  }

  flip(s: number): void {
    this.#addToImbalances(s, this.#changes[2 * s + 1 - this.directions[s]] - this.#changes[2 * s + this.directions[s]]);
    this.directions[s] ^= 1;
  }

  moveTo(directions: Uint8Array): void {
    for (const [s, direction] of directions.entries()) if (direction !== this.directions[s]) this.flip(s);
  }

  /**
   * Simulated annealing with linear cooling and a logistic acceptance rule. Levels differ by orders of magnitude, so each
   * cell's temperature is scaled by its influence.
   */
  anneal(sweeps: number, random: Random): void {
    const free = Int32Array.from(this.directions.keys()).filter((s) => this.isFree(s));
    const influences = Float64Array.from(free, (s) => this.influence(s));
    for (let sweep = -sweeps; sweep < GREEDY_SWEEPS; sweep++) {
      const temperature = sweep < 0 ? -sweep / sweeps : 0;
      for (let i = 0; i < free.length; i++)
        if (this.costOfFlip(free[i]) < temperature * influences[i] * Math.log((1 - random()) / (1 - random())))
          this.flip(free[i]);
    }
  }

  /** A compound move: flips one cell, then each cell in its equations whose flip now lowers the cost, and so on outward. */
  flipWithNeighbours(first: number): { flipped: number[]; change: number } {
    const { forbidden, lattice } = this.#goal;
    const widthOf = (s: number) => forbidden[s].to - forbidden[s].from;
    const flipped = [first];
    let change = this.costOfFlip(first);
    this.flip(first);
    for (let i = 0; i < flipped.length && flipped.length < MOST_FLIPS; i++) {
      const neighbours: number[] = [];
      for (const row of membersOf(this.#rowsOf, forbidden[flipped[i]].variable)) {
        for (const cell of membersOf(lattice.matrix, row)) {
          const s = this.#placeOf[cell];
          if (s >= 0 && this.isFree(s) && widthOf(s) > LEAST_NEIGHBOUR_WIDTH * widthOf(first)) neighbours.push(s);
        }
      }
      for (const s of neighbours.sort((a, b) => a - b)) {
        const cost = this.costOfFlip(s);
        if (cost >= -1e-9 || flipped.includes(s)) continue;
        change += cost;
        this.flip(s);
        flipped.push(s);
      }
    }
    return { flipped, change };
  }

  /** Under L1 one cheap cell absorbs an imbalance. The estimate is the second lowest weight among the cells that can move. */
  #linearCostOf(row: number): number {
    const { lattice, weight, lower, upper, linear } = this.#goal;
    let [least, second] = [Infinity, Infinity];
    for (const cell of membersOf(lattice.matrix, row)) {
      if (lower[cell] >= upper[cell]) continue;
      second = Math.min(second, Math.max(least, weight[cell]));
      least = Math.min(least, weight[cell]);
    }
    return linear * ([second, least].find(Number.isFinite) ?? 0);
  }

  /** Under least squares all the cells share an imbalance r in inverse proportion to their weights, at a cost of r² / Σ (1/weight). */
  #squaredCostOf(row: number): number {
    const { lattice, weight, lower, upper, squared } = this.#goal;
    const absorption = membersOf(lattice.matrix, row).reduce(
      (sum, cell) =>
        sum + (lower[cell] < upper[cell] ? (this.#placeOf[cell] < 0 ? 1 : SENSITIVE_ABSORPTION) / weight[cell] : 0),
      0,
    );
    return absorption > 0 ? squared / absorption : 0;
  }

  #addToImbalances(s: number, change: number): void {
    const { starts, columns, values } = this.#rowsOf;
    const cell = this.#goal.forbidden[s].variable;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) this.#imbalance[columns[k]] += values[k] * change;
  }
}
