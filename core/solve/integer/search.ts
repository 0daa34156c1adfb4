import { joined } from '../model/model.ts';
import { type SparseMatrix, transpose } from '../sparse.ts';
import type { Lattice } from './lattice.ts';

export interface Windows {
  /** Whole, or infinite. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The cost of a solution is Σ weight·(linear·|x − ideal| + squared·(x − ideal)²); by default, the first term alone. */
export interface Distance {
  readonly ideal: Float64Array;
  readonly weight: Float64Array;
  readonly linear?: number;
  readonly squared?: number;
}

/** Of the inner variables that could mend a quantity, so many are looked at. */
const SAMPLE = 64;
/** The moves for which one that was just moved is left alone. */
const REST = 6;
/** The moves within which a kick must be mended. */
const LONGEST_CHAIN = 12;

/**
 * A local search for whole solutions. It moves inner variables, so the totals always add up, until every quantity is
 * within its window. As in the breakout method, a quantity that stays outside comes to weigh more.
 */
export class WholeSearch {
  work = 0;
  readonly #lattice: Lattice;
  readonly #effects: SparseMatrix;
  readonly #ideal: Float64Array;
  readonly #weight: Float64Array;
  readonly #linear: number;
  readonly #squared: number;
  readonly #random: () => number;
  readonly #shouldStop: () => boolean;
  readonly #pressure: Float64Array;
  readonly #restsUntil: Int32Array;
  readonly #outside: number[] = [];
  readonly #placeOf: Int32Array;
  /** Pairs of a variable and its step, since the state to which we may go back. */
  readonly #log: number[] = [];
  #causes: SparseMatrix | undefined;
  #x: Float64Array;
  #lower: Float64Array = new Float64Array();
  #upper: Float64Array = new Float64Array();
  #cost = 0;
  /** How far the quantities are outside their windows, less what they were at the start. */
  #missed = 0;
  #moves = 0;

  constructor(
    lattice: Lattice,
    effects: SparseMatrix,
    { ideal, weight, linear = 1, squared = 0 }: Distance,
    random: () => number,
    shouldStop = () => false,
  ) {
    const count = effects.columnCount;
    this.#lattice = lattice;
    this.#effects = effects;
    this.#ideal = joined(ideal, new Float64Array(lattice.checks.length));
    this.#weight = joined(weight, new Float64Array(lattice.checks.length));
    this.#linear = linear;
    this.#squared = squared;
    this.#random = random;
    this.#shouldStop = shouldStop;
    this.#x = new Float64Array(count);
    this.#pressure = new Float64Array(count);
    this.#restsUntil = new Int32Array(count);
    this.#placeOf = new Int32Array(count);
  }

  get solution(): Float64Array {
    return this.#x.slice(0, this.#effects.rowCount);
  }

  /** Rounds each inner variable of a real solution the way that keeps its totals nearest to theirs. */
  startNear(target: Float64Array, windows: Windows): void {
    const { starts, columns, values, columnCount } = this.#effects;
    const x = target.slice();
    const drift = new Float64Array(columnCount);
    for (const j of this.#lattice.inner) {
      let [pull, stiffness] = [0, 0];
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        pull += values[k] * drift[columns[k]];
        stiffness += values[k] ** 2;
      }
      const [floor, ceiling] = [Math.floor(target[j] + 1e-6), Math.ceil(target[j] - 1e-6)];
      const wanted = Math.max(floor, Math.min(ceiling, Math.round(target[j] - pull / stiffness)));
      x[j] = Math.max(windows.lower[j], Math.min(windows.upper[j], wanted));
      for (let k = starts[j]; k < starts[j + 1]; k++) drift[columns[k]] += values[k] * (x[j] - target[j]);
    }
    this.#x = this.#lattice.quantities(x);
    this.setWindows(windows);
  }

  /** The inner variables must be within them already. */
  setWindows({ lower, upper }: Windows): void {
    // Only a check with fractions in it needs the slack.
    const slack = new Float64Array(this.#lattice.checks.length).fill(1e-9);
    this.#lower = joined(
      lower,
      slack.map((size) => -size),
    );
    this.#upper = joined(upper, slack);
    this.#outside.length = 0;
    this.#placeOf.fill(-1);
    for (let quantity = 0; quantity < this.#x.length; quantity++) this.#note(quantity);
  }

  /** True once all is within the windows. After `patience` moves without a gain, it goes back to the nearest miss. */
  repair(patience: number): boolean {
    this.#pressure.fill(1);
    this.#log.length = 0;
    for (let fewest = this.#outside.length, idle = 0; fewest > 0 && idle < patience; idle++) {
      if (idle % 4096 === 4095 && this.#shouldStop()) break;
      // Waiting for the pressure to pay suits large tables, and moving at any price suits tight ones.
      this.#mendOne(0, 2 * idle < patience ? 1 : Infinity);
      if (this.#outside.length >= fewest) continue;
      [fewest, idle] = [this.#outside.length, 0];
      this.#log.length = 0;
    }
    this.#undo();
    return this.#outside.length === 0;
  }

  /**
   * Mends one fault at a time, by a chain of moves that is taken back if it gains nothing. Where a fault takes several moves and
   * there are many, `repair` would stir them all at once, and settle none.
   */
  repairInTurn(patience: number): boolean {
    const outside = this.#outside;
    const { starts, columns } = this.#effects;
    this.#pressure.fill(1);
    this.#log.length = 0;
    for (let idle = 0; outside.length > 0 && idle < patience && !this.#shouldStop(); ) {
      const before = this.#missed;
      let near = [outside[Math.floor(this.#random() * outside.length)]];
      for (let chain = 0; chain < 2 * LONGEST_CHAIN && near.length > 0 && this.#missed >= before; chain++, idle++) {
        const moves = this.#log.length;
        this.#mendOne(0, undefined, near[Math.floor(this.#random() * near.length)]);
        const j = this.#log.length > moves ? this.#log[moves] : -1;
        for (let k = starts[j]; k < starts[j + 1]; k++) if (!near.includes(columns[k])) near.push(columns[k]);
        near = near.filter((quantity) => this.#placeOf[quantity] >= 0);
      }
      if (this.#missed < before) idle = 0;
      if (this.#missed > before) this.#undo();
      this.#log.length = 0;
    }
    return outside.length === 0;
  }

  /** For about this much work: kicks a variable toward its ideal, mends what that breaks, and keeps a gain. */
  improve(work: number): void {
    const { inner } = this.#lattice;
    const limit = this.work + work;
    this.#pressure.fill(1);
    this.#log.length = 0;
    for (let idle = 0; this.work < limit && idle < 30 * inner.length; idle++, this.work += 20) {
      if (idle % 256 === 255 && this.#shouldStop()) return;
      const j = inner[Math.floor(this.#random() * inner.length)];
      const step = Math.sign(this.#ideal[j] - this.#x[j]);
      if (step === 0 || this.#miss(j, this.#x[j] + step) > 0) continue;
      const before = this.#cost;
      this.#move(j, step);
      const thrift = 1 / (Math.abs(this.#cost - before) || 1);
      for (let chain = 0; chain < LONGEST_CHAIN && this.#outside.length > 0; chain++) this.#mendOne(thrift);
      const isGain = this.#outside.length === 0 && this.#cost < before - 1e-9 * Math.abs(before) - 1e-9;
      if (!isGain) this.#undo();
      else this.#log.length = idle = 0;
    }
  }

  /** Takes the best move toward one quantity's window. `thrift` is what a unit of cost weighs against a unit outside.
   * With `mostHarm`, a move that does that much is not taken, and the pressure adapts. */
  #mendOne(
    thrift: number,
    mostHarm?: number,
    quantity = this.#outside[Math.floor(this.#random() * this.#outside.length)],
  ): void {
    this.#causes ??= transpose(this.#effects);
    const { starts, columns, values } = this.#causes;
    const x = this.#x;
    const need = Math.max(this.#lower[quantity], Math.min(this.#upper[quantity], x[quantity])) - x[quantity];
    const count = starts[quantity + 1] - starts[quantity];
    let [best, bestStep, least] = [-1, 0, Infinity];
    this.work += 30 + 4 * Math.min(count, SAMPLE);
    for (let i = 0; i < Math.min(count, SAMPLE); i++) {
      const k = starts[quantity] + (count > SAMPLE ? Math.floor(this.#random() * count) : i);
      const j = columns[k];
      const step = Math.sign(need * values[k]);
      if (this.#restsUntil[j] > this.#moves || this.#miss(j, x[j] + step) > 0) continue;
      const change = this.#changeBy(j, step, thrift) + 1e-3 * this.#random();
      if (change < least) [best, bestStep, least] = [j, step, change];
    }
    if (mostHarm && least >= 0) this.#pressure[quantity]++;
    if (best >= 0 && least < (mostHarm ?? Infinity)) this.#move(best, bestStep);
    else this.#moves++;
  }

  #changeBy(j: number, step: number, thrift: number): number {
    const { starts, columns, values } = this.#effects;
    let change = 0;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const quantity = columns[k];
      const now = this.#x[quantity];
      const then = now + step * values[k];
      change += this.#pressure[quantity] * (this.#miss(quantity, then) - this.#miss(quantity, now));
      if (thrift > 0) change += thrift * this.#costChange(quantity, now, then);
    }
    this.work += 2 * (starts[j + 1] - starts[j]);
    return change;
  }

  #costChange(quantity: number, now: number, then: number): number {
    const after = Math.abs(then - this.#ideal[quantity]);
    const before = Math.abs(now - this.#ideal[quantity]);
    return this.#weight[quantity] * (after - before) * (this.#linear + this.#squared * (after + before));
  }

  #miss(quantity: number, value: number): number {
    return Math.max(0, this.#lower[quantity] - value, value - this.#upper[quantity]);
  }

  #move(j: number, step: number): void {
    this.#shift(j, step);
    this.#log.push(j, step);
    this.#restsUntil[j] = ++this.#moves + 1 + Math.floor(this.#random() * REST);
  }

  #undo(): void {
    while (this.#log.length > 0) {
      const step = this.#log.pop() as number;
      this.#shift(this.#log.pop() as number, -step);
    }
  }

  #shift(j: number, step: number): void {
    const { starts, columns, values } = this.#effects;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const quantity = columns[k];
      this.#cost += this.#costChange(quantity, this.#x[quantity], this.#x[quantity] + step * values[k]);
      this.#missed -= this.#miss(quantity, this.#x[quantity]);
      this.#x[quantity] += step * values[k];
      this.#missed += this.#miss(quantity, this.#x[quantity]);
      this.#note(quantity);
    }
    this.work += 3 * (starts[j + 1] - starts[j]);
  }

  #note(quantity: number): void {
    const place = this.#placeOf[quantity];
    if (this.#miss(quantity, this.#x[quantity]) > 0 === place >= 0) return;
    if (place < 0) this.#placeOf[quantity] = this.#outside.push(quantity) - 1;
    else {
      const last = this.#outside.pop() as number;
      if (last !== quantity) this.#outside[place] = last;
      this.#placeOf[last] = place;
      this.#placeOf[quantity] = -1;
    }
  }
}
