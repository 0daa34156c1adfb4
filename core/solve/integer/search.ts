import { vectorOf } from '../model/block.ts';
import type { Bounds } from '../model/model.ts';
import { type SparseMatrix, transpose } from '../sparse.ts';
import type { Parameters } from './elimination.ts';
import {
  FRUITLESS_TRIES_A_VARIABLE,
  LONGEST_IMPROVING_CHAIN,
  LONGEST_REPAIRING_CHAIN,
  SAMPLE_SIZE,
  TABU_TENURE,
} from './tuning.ts';

/** The cost of a solution is Σ weight·(linear·|x − ideal| + squared·(x − ideal)²); by default, the first term alone. */
export interface Distance {
  readonly ideal: Float64Array;
  readonly weight: Float64Array;
  readonly linear?: number;
  readonly squared?: number;
}

/** How far from 0 a check's residual may be. Only a check with fractional coefficients needs this. */
const RESIDUAL_TOLERANCE = 1e-9;

/**
 * A tabu search for integer solutions within bounds, which must be integers or infinite. A move changes one inner variable
 * by 1 and the totals with it, so the defining rows always hold. The search minimises
 *
 *     Σ over the lattice's quantities of penalty·(distance outside its bounds)
 *
 * As in the breakout method, the penalty of a quantity that stays outside grows.
 */
export class IntegerSearch {
  work = 0;
  readonly #lattice: Parameters;
  readonly #effects: SparseMatrix;
  readonly #ideal: Float64Array;
  readonly #weight: Float64Array;
  readonly #linear: number;
  readonly #squared: number;
  readonly #random: () => number;
  readonly #shouldStop: () => boolean;
  readonly #penalty: Float64Array;
  readonly #tabuUntil: Int32Array;
  /** The quantities that are outside their bounds, and each quantity's place in that list, or −1. */
  readonly #outside: number[] = [];
  readonly #placeOf: Int32Array;
  /** The moves that `#undo` would take back, each as a variable followed by its step. */
  readonly #log: number[] = [];
  /** The transpose of the effects: for each quantity, the inner variables that change it. */
  #causes: SparseMatrix | undefined;
  #x: Float64Array;
  #lower: Float64Array = new Float64Array();
  #upper: Float64Array = new Float64Array();
  #cost = 0;
  /** The sum of all violations of bounds. Like `#cost`, it is right only up to a constant, since only its changes matter. */
  #totalViolation = 0;
  #moves = 0;

  constructor(
    lattice: Parameters,
    effects: SparseMatrix,
    { ideal, weight, linear = 1, squared = 0 }: Distance,
    random: () => number,
    shouldStop = () => false,
  ) {
    const count = effects.columnCount;
    this.#lattice = lattice;
    this.#effects = effects;
    this.#ideal = vectorOf([lattice.variables, ideal], [lattice.residuals, 0]);
    this.#weight = vectorOf([lattice.variables, weight], [lattice.residuals, 0]);
    this.#linear = linear;
    this.#squared = squared;
    this.#random = random;
    this.#shouldStop = shouldStop;
    this.#x = new Float64Array(count);
    this.#penalty = new Float64Array(count);
    this.#tabuUntil = new Int32Array(count);
    this.#placeOf = new Int32Array(count);
  }

  get solution(): Float64Array {
    return this.#lattice.variables.of(this.#x).slice();
  }

  /** Rounds the inner variables of a fractional solution in turn, each the way that keeps the totals' squared errors least. */
  startNear(target: Float64Array, bounds: Bounds): void {
    const { starts, columns, values, columnCount } = this.#effects;
    const x = target.slice();
    const error = new Float64Array(columnCount);
    for (const j of this.#lattice.inner) {
      let [gradient, squaredNorm] = [0, 0];
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        gradient += values[k] * error[columns[k]];
        squaredNorm += values[k] ** 2;
      }
      const [floor, ceiling] = [Math.floor(target[j] + 1e-6), Math.ceil(target[j] - 1e-6)];
      const wanted = Math.max(floor, Math.min(ceiling, Math.round(target[j] - gradient / squaredNorm)));
      x[j] = Math.max(bounds.lower[j], Math.min(bounds.upper[j], wanted));
      for (let k = starts[j]; k < starts[j + 1]; k++) error[columns[k]] += values[k] * (x[j] - target[j]);
    }
    this.#x = this.#lattice.quantities(x);
    this.setBounds(bounds);
  }

  /** The inner variables must already be within the new bounds. */
  setBounds({ lower, upper }: Bounds): void {
    const { variables, residuals } = this.#lattice;
    this.#lower = vectorOf([variables, lower], [residuals, -RESIDUAL_TOLERANCE]);
    this.#upper = vectorOf([variables, upper], [residuals, RESIDUAL_TOLERANCE]);
    this.#outside.length = 0;
    this.#placeOf.fill(-1);
    for (let quantity = 0; quantity < this.#x.length; quantity++) this.#updateOutside(quantity);
  }

  /**
   * True if it brings every quantity within its bounds. After `patience` moves without progress it gives up, and returns to
   * the solution that had the fewest violations.
   */
  repair(patience: number): boolean {
    this.#penalty.fill(1);
    this.#log.length = 0;
    for (let fewest = this.#outside.length, fruitless = 0; fewest > 0 && fruitless < patience; fruitless++) {
      if (fruitless % 4096 === 4095 && this.#shouldStop()) break;
      // At first a harmful move waits until the penalties have grown enough to justify it, which suits large tables.
      // Later the best move is taken however harmful, which suits tightly bounded ones.
      this.#moveTowardsBounds(0, 2 * fruitless < patience ? 1 : Infinity);
      if (this.#outside.length >= fewest) continue;
      [fewest, fruitless] = [this.#outside.length, 0];
      this.#log.length = 0;
    }
    this.#undo();
    return this.#outside.length === 0;
  }

  /**
   * Like `repair`, but takes one violation at a time, and undoes its chain of moves if that made things worse. It suits many
   * violations that each need several moves, where `repair` would begin on all of them and finish none.
   */
  repairInTurn(patience: number): boolean {
    const outside = this.#outside;
    const { starts, columns } = this.#effects;
    this.#penalty.fill(1);
    this.#log.length = 0;
    for (let fruitless = 0; outside.length > 0 && fruitless < patience && !this.#shouldStop(); ) {
      const before = this.#totalViolation;
      let near = [outside[Math.floor(this.#random() * outside.length)]];
      for (
        let chain = 0;
        chain < LONGEST_REPAIRING_CHAIN && near.length > 0 && this.#totalViolation >= before;
        chain++, fruitless++
      ) {
        const moves = this.#log.length;
        this.#moveTowardsBounds(0, undefined, near[Math.floor(this.#random() * near.length)]);
        const j = this.#log.length > moves ? this.#log[moves] : -1;
        for (let k = starts[j]; k < starts[j + 1]; k++) if (!near.includes(columns[k])) near.push(columns[k]);
        near = near.filter((quantity) => this.#placeOf[quantity] >= 0);
      }
      if (this.#totalViolation < before) fruitless = 0;
      if (this.#totalViolation > before) this.#undo();
      this.#log.length = 0;
    }
    return outside.length === 0;
  }

  /**
   * Lowers the cost of a feasible solution by ejection chains, for about this much work. A random variable steps towards its
   * ideal, further moves restore feasibility, and the chain is kept only if the cost has fallen.
   */
  improve(work: number): void {
    const { inner } = this.#lattice;
    const limit = this.work + work;
    this.#penalty.fill(1);
    this.#log.length = 0;
    for (
      let fruitless = 0;
      this.work < limit && fruitless < FRUITLESS_TRIES_A_VARIABLE * inner.length;
      fruitless++, this.work += 20
    ) {
      if (fruitless % 256 === 255 && this.#shouldStop()) return;
      const j = inner[Math.floor(this.#random() * inner.length)];
      const step = Math.sign(this.#ideal[j] - this.#x[j]);
      if (step === 0 || this.#violation(j, this.#x[j] + step) > 0) continue;
      const before = this.#cost;
      this.#move(j, step);
      const costWeight = 1 / (Math.abs(this.#cost - before) || 1);
      for (let chain = 0; chain < LONGEST_IMPROVING_CHAIN && this.#outside.length > 0; chain++)
        this.#moveTowardsBounds(costWeight);
      const isGain = this.#outside.length === 0 && this.#cost < before - 1e-9 * Math.abs(before) - 1e-9;
      if (!isGain) this.#undo();
      else this.#log.length = fruitless = 0;
    }
  }

  /**
   * Takes the best move that brings one quantity towards its bounds. A move is scored by its change in the penalised
   * violations, plus `costWeight` times its change in cost. If `mostHarm` is given, a move that scores that much or more is
   * not taken, and the quantity's penalty grows whenever no move is an improvement.
   */
  #moveTowardsBounds(
    costWeight: number,
    mostHarm?: number,
    quantity = this.#outside[Math.floor(this.#random() * this.#outside.length)],
  ): void {
    this.#causes ??= transpose(this.#effects);
    const { starts, columns, values } = this.#causes;
    const x = this.#x;
    const need = Math.max(this.#lower[quantity], Math.min(this.#upper[quantity], x[quantity])) - x[quantity];
    const count = starts[quantity + 1] - starts[quantity];
    let [best, bestStep, least] = [-1, 0, Infinity];
    this.work += 30 + 4 * Math.min(count, SAMPLE_SIZE);
    for (let i = 0; i < Math.min(count, SAMPLE_SIZE); i++) {
      const k = starts[quantity] + (count > SAMPLE_SIZE ? Math.floor(this.#random() * count) : i);
      const j = columns[k];
      const step = Math.sign(need * values[k]);
      if (this.#tabuUntil[j] > this.#moves || this.#violation(j, x[j] + step) > 0) continue;
      const change = this.#scoreOf(j, step, costWeight) + 1e-3 * this.#random();
      if (change < least) [best, bestStep, least] = [j, step, change];
    }
    if (mostHarm && least >= 0) this.#penalty[quantity]++;
    if (best >= 0 && least < (mostHarm ?? Infinity)) this.#move(best, bestStep);
    else this.#moves++;
  }

  #scoreOf(j: number, step: number, costWeight: number): number {
    const { starts, columns, values } = this.#effects;
    let change = 0;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const quantity = columns[k];
      const now = this.#x[quantity];
      const then = now + step * values[k];
      change += this.#penalty[quantity] * (this.#violation(quantity, then) - this.#violation(quantity, now));
      if (costWeight > 0) change += costWeight * this.#costChange(quantity, now, then);
    }
    this.work += 2 * (starts[j + 1] - starts[j]);
    return change;
  }

  #costChange(quantity: number, now: number, then: number): number {
    const after = Math.abs(then - this.#ideal[quantity]);
    const before = Math.abs(now - this.#ideal[quantity]);
    return this.#weight[quantity] * (after - before) * (this.#linear + this.#squared * (after + before));
  }

  #violation(quantity: number, value: number): number {
    return Math.max(0, this.#lower[quantity] - value, value - this.#upper[quantity]);
  }

  #move(j: number, step: number): void {
    this.#apply(j, step);
    this.#log.push(j, step);
    this.#tabuUntil[j] = ++this.#moves + 1 + Math.floor(this.#random() * TABU_TENURE);
  }

  #undo(): void {
    while (this.#log.length > 0) {
      const step = this.#log.pop() as number;
      this.#apply(this.#log.pop() as number, -step);
    }
  }

  #apply(j: number, step: number): void {
    const { starts, columns, values } = this.#effects;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const quantity = columns[k];
      this.#cost += this.#costChange(quantity, this.#x[quantity], this.#x[quantity] + step * values[k]);
      this.#totalViolation -= this.#violation(quantity, this.#x[quantity]);
      this.#x[quantity] += step * values[k];
      this.#totalViolation += this.#violation(quantity, this.#x[quantity]);
      this.#updateOutside(quantity);
    }
    this.work += 3 * (starts[j + 1] - starts[j]);
  }

  /** Keeps the list of quantities outside their bounds up to date. */
  #updateOutside(quantity: number): void {
    const place = this.#placeOf[quantity];
    if (this.#violation(quantity, this.#x[quantity]) > 0 === place >= 0) return;
    if (place < 0) this.#placeOf[quantity] = this.#outside.push(quantity) - 1;
    else {
      const last = this.#outside.pop() as number;
      if (last !== quantity) this.#outside[place] = last;
      this.#placeOf[last] = place;
      this.#placeOf[quantity] = -1;
    }
  }
}
