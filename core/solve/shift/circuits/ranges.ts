import { price, roomWithShare, type ShiftModel, type Terms, TOLERANCE } from '../model.ts';
import { AVOIDED_COST, NOISE } from './tuning.ts';

/**
 * The values of the variables that a search has touched, with the amount scaled to 1. A variable has a range, which the
 * search must bring it into. That is all its room, unless it has a price. The cost |z|·price is linear only on either side of
 * 0, so such a variable's range is one side, or just 0 until the search decides to pay for it.
 */
export class Ranges {
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly touched: number[] = [];
  readonly #model: ShiftModel;
  readonly #open: Uint8Array;
  readonly #isFree: Uint8Array | undefined;
  /** 1 / |row|² for each variable's first row in the tableau, which stands in for the steepest-edge weight. */
  readonly #steepness: Float64Array;
  /** Whether each variable is untouched, within its range, or a suspect that may be outside it. */
  readonly #state: Uint8Array;
  readonly #suspects: Int32Array;
  readonly #isAvoided: Uint8Array;
  #avoided: Int32Array = new Int32Array();
  #suspectCount = 0;
  #scale = 1;
  #mostCost = Infinity;

  constructor(model: ShiftModel, open: Uint8Array, isFree: Uint8Array | undefined, steepness: Float64Array) {
    this.#model = model;
    this.#open = open;
    this.#isFree = isFree;
    this.#steepness = steepness;
    this.value = new Float64Array(open.length);
    this.lower = new Float64Array(open.length);
    this.upper = new Float64Array(open.length);
    this.#isAvoided = new Uint8Array(open.length);
    this.#state = new Uint8Array(open.length);
    this.#suspects = new Int32Array(open.length);
  }

  reset(amount: number, { mostCost = Infinity, avoided = new Int32Array() }: Terms): void {
    for (const variable of this.#avoided) this.#isAvoided[variable] = 0;
    for (const variable of avoided) this.#isAvoided[variable] = 1;
    this.#avoided = avoided;
    for (const variable of this.touched) this.#state[variable] = UNTOUCHED;
    this.touched.length = 0;
    this.#suspectCount = 0;
    this.#mostCost = mostCost;
    this.#scale = 1 / Math.abs(amount);
  }

  hasPrice(variable: number): boolean {
    return this.#isAvoided[variable] === 1 || this.#isFree?.[variable] === 0;
  }

  /** How far a variable can go from 0, upward for a `sign` of 1 and downward for −1. */
  room(variable: number, sign: number): number {
    const { above, below, shares } = this.#model;
    const share = this.#open[variable] * (shares ? shares[variable] : 1);
    return roomWithShare((sign > 0 ? above : below)[variable] * this.#scale, share, 1);
  }

  /** The cost of each unit on one side of 0, for a variable that has a price. Infinite if it may not go there. */
  price(variable: number, sign: number): number {
    const room = this.room(variable, sign);
    const cost = this.#model.cost[variable] * (this.#isAvoided[variable] ? AVOIDED_COST : 1);
    return room > 0 && cost <= this.#mostCost ? price(cost, room) : Infinity;
  }

  touch(variable: number): void {
    if (this.#state[variable] !== UNTOUCHED) return;
    this.#state[variable] = WITHIN;
    this.touched.push(variable);
    this.value[variable] = 0;
    const hasPrice = this.hasPrice(variable);
    this.upper[variable] = hasPrice ? 0 : this.room(variable, 1);
    this.lower[variable] = hasPrice ? 0 : -this.room(variable, -1);
  }

  /** Makes one side of 0 a variable's range. */
  confineToSide(variable: number, sign: number): void {
    this.upper[variable] = sign > 0 ? this.room(variable, 1) : 0;
    this.lower[variable] = sign < 0 ? -this.room(variable, -1) : 0;
  }

  /** value += multiple·(the entries from `start` to `end`) */
  add(variables: Int32Array, values: Float64Array, start: number, end: number, multiple: number): void {
    const [value, state] = [this.value, this.#state];
    for (let k = start; k < end; k++) {
      const variable = variables[k];
      if (state[variable] !== SUSPECT) this.suspect(variable);
      value[variable] += multiple * values[k];
    }
  }

  suspect(variable: number): void {
    if (this.#state[variable] === SUSPECT) return;
    this.touch(variable);
    this.#state[variable] = SUSPECT;
    this.#suspects[this.#suspectCount++] = variable;
  }

  /** The variable that is furthest outside its range, by steepness; or −1 if all are within theirs. */
  furthestOutside(): number {
    const { value, lower, upper } = this;
    const suspects = this.#suspects;
    let [chosen, best, kept] = [-1, 0, 0];
    for (let i = 0, count = this.#suspectCount; i < count; i++) {
      const variable = suspects[i];
      const excess =
        value[variable] > upper[variable] ? value[variable] - upper[variable] : lower[variable] - value[variable];
      if (excess <= TOLERANCE.feasibility) {
        this.#state[variable] = WITHIN;
        continue;
      }
      suspects[kept++] = variable;
      const score = excess * excess * this.#steepness[variable];
      if (score <= best) continue;
      best = score;
      chosen = variable;
    }
    this.#suspectCount = kept;
    return chosen;
  }

  moved(): Int32Array {
    return new Int32Array(this.touched.filter((variable) => Math.abs(this.value[variable]) >= NOISE));
  }
}

const [UNTOUCHED, WITHIN, SUSPECT] = [0, 1, 2];
