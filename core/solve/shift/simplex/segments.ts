import { price, roomWithShare, type ShiftModel } from '../model.ts';

// A variable's cost is piecewise linear, with breakpoints at −below, 0 and above. A nonbasic variable rests at one of
// the three, and a basic one lies on one of the two segments between them. The resting states are numbered −1, 0 and 1,
// so that adding a direction's sign gives the next one.
export const AT_LOWER = -1;
export const AT_ZERO = 0;
export const AT_UPPER = 1;
export const BASIC_BELOW = 2;
export const BASIC_ABOVE = 3;
const PINNED = 4;
export const UNTOUCHED = 5;

/**
 * The state of each variable. A variable is set up only when a search first touches it, so untouched ones cost nothing.
 */
export class Segments {
  readonly state: Int8Array;
  /**
   * yᵀa for each variable's column a. It is dual feasible for a variable to rest at 0 while
   * −(its price below) ≤ yᵀa ≤ (its price above).
   */
  readonly dualActivity: Float64Array;
  /** The lengths of the two segments, as multiples of the amount. */
  readonly above: Float64Array;
  readonly below: Float64Array;
  readonly touched: Int32Array;
  touchedCount = 0;
  readonly #model: ShiftModel;
  readonly #priceAbove: Float64Array;
  readonly #priceBelow: Float64Array;
  #scale = 1;
  #surcharge = 0;

  constructor(model: ShiftModel) {
    const count = model.matrix.columnCount;
    this.#model = model;
    this.state = new Int8Array(count).fill(UNTOUCHED);
    this.dualActivity = new Float64Array(count);
    this.above = new Float64Array(count);
    this.below = new Float64Array(count);
    this.touched = new Int32Array(count);
    this.#priceAbove = new Float64Array(count);
    this.#priceBelow = new Float64Array(count);
  }

  start(pinned: number, amount: number, surcharge: number): void {
    for (let i = 0; i < this.touchedCount; i++) this.state[this.touched[i]] = UNTOUCHED;
    this.touchedCount = 0;
    this.#scale = 1 / Math.abs(amount);
    this.#surcharge = surcharge;
    this.touch(pinned);
    this.state[pinned] = PINNED;
  }

  touch(variable: number): void {
    const { above, below, cost, shares } = this.#model;
    const share = shares ? shares[variable] : 1;
    this.touched[this.touchedCount++] = variable;
    this.state[variable] = AT_ZERO;
    this.dualActivity[variable] = 0;
    this.above[variable] = roomWithShare(above[variable] * this.#scale, share, 1);
    this.below[variable] = roomWithShare(below[variable] * this.#scale, share, 1);
    this.#priceAbove[variable] = price(cost[variable] + this.#surcharge, this.above[variable]);
    this.#priceBelow[variable] = price(cost[variable] + this.#surcharge, this.below[variable]);
  }

  restingValue(variable: number): number {
    const state = this.state[variable];
    return state === AT_UPPER ? this.above[variable] : state === AT_LOWER ? -this.below[variable] : 0;
  }

  /** The dual step at which a resting variable's yᵀa reaches the slope of its next segment; Infinity if it has none. */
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
    return Math.max(0, (slope - this.dualActivity[variable]) / rate);
  }

  /** How far a basic value lies above (+) or below (−) its segment. */
  excess(variable: number, value: number): number {
    if (this.state[variable] === BASIC_ABOVE) return value < 0 ? value : Math.max(0, value - this.above[variable]);
    return value > 0 ? value : Math.min(0, value + this.below[variable]);
  }
}
