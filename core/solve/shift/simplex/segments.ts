import { price, type ShiftModel } from '../model.ts';

// A variable rests at a breakpoint of its cost (its value is then the state times its room), or
// is basic on one of the two segments between them.
export const AT_LOWER = -1;
export const AT_ZERO = 0;
export const AT_UPPER = 1;
export const BASIC_BELOW = 2;
export const BASIC_ABOVE = 3;
const PINNED = 4;
export const UNTOUCHED = 5;

/** Where each variable stands on its cost. Only those that a search touches are ever set up. */
export class Segments {
  readonly state: Int8Array;
  /** yᵀa for each variable: it leaves zero upward at +price and downward at −price. */
  readonly pull: Float64Array;
  readonly above: Float64Array;
  readonly below: Float64Array;
  readonly touched: Int32Array;
  touchedCount = 0;
  readonly #model: ShiftModel;
  readonly #priceAbove: Float64Array;
  readonly #priceBelow: Float64Array;
  #scale = 1;
  #toll = 0;

  constructor(model: ShiftModel) {
    const count = model.matrix.columnCount;
    this.#model = model;
    this.state = new Int8Array(count).fill(UNTOUCHED);
    this.pull = new Float64Array(count);
    this.above = new Float64Array(count);
    this.below = new Float64Array(count);
    this.touched = new Int32Array(count);
    this.#priceAbove = new Float64Array(count);
    this.#priceBelow = new Float64Array(count);
  }

  start(pinned: number, amount: number, toll: number): void {
    for (let i = 0; i < this.touchedCount; i++) this.state[this.touched[i]] = UNTOUCHED;
    this.touchedCount = 0;
    this.#scale = 1 / Math.abs(amount);
    this.#toll = toll;
    this.touch(pinned);
    this.state[pinned] = PINNED;
  }

  touch(variable: number): void {
    const { above, below, cost } = this.#model;
    this.touched[this.touchedCount++] = variable;
    this.state[variable] = AT_ZERO;
    this.pull[variable] = 0;
    this.above[variable] = above[variable] * this.#scale;
    this.below[variable] = below[variable] * this.#scale;
    this.#priceAbove[variable] = price(cost[variable] + this.#toll, this.above[variable]);
    this.#priceBelow[variable] = price(cost[variable] + this.#toll, this.below[variable]);
  }

  restingValue(variable: number): number {
    const state = this.state[variable];
    return state === AT_UPPER ? this.above[variable] : state === AT_LOWER ? -this.below[variable] : 0;
  }

  /** The dual step at which a resting variable would start on its next segment; Infinity if never. */
  stepToMove(variable: number, rate: number): number {
    const state = this.state[variable];
    let slope: number;
    if (rate > 0) {
      if (state === AT_LOWER) slope = -this.#priceBelow[variable];
      else if (state === AT_ZERO && this.above[variable] > 0) slope = this.#priceAbove[variable];
      else return Infinity;
    } else if (state === AT_UPPER) slope = this.#priceAbove[variable];
    else if (state === AT_ZERO && this.below[variable] > 0) slope = -this.#priceBelow[variable];
    else return Infinity;
    return Math.max(0, (slope - this.pull[variable]) / rate);
  }

  /** How far a basic value lies above (+) or below (−) its segment. */
  excess(variable: number, value: number): number {
    if (this.state[variable] === BASIC_ABOVE) return value < 0 ? value : Math.max(0, value - this.above[variable]);
    return value > 0 ? value : Math.min(0, value + this.below[variable]);
  }
}
