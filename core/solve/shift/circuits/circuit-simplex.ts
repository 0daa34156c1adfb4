import type { SparseVector } from '../../sparse.ts';
import type { ShiftCertifier } from '../certifier.ts';
import { AT_LIMIT, type ShiftModel, type ShiftOutcome, type Terms, TOLERANCE } from '../model.ts';
import { WorkVector } from '../simplex/work-vector.ts';
import type { Elimination } from './elimination.ts';
import { Ranges } from './ranges.ts';
import { Tableau } from './tableau.ts';
import { NOISE, SMALLEST_PIVOT, WORK } from './tuning.ts';

const UNTOUCHED = -1;

/**
 * Finds a shift as a combination of circuits, by a dual simplex method on their tableau. Every combination keeps the
 * equations, so pivots are needed only where a variable leaves its range. That takes a few, where a search from the
 * equations takes hundreds.
 *
 * It minimises the model's objective over the variables that have a price. The others are free, but a circuit of one costs
 * a little for its length, which guides the search towards short shifts.
 */
export class CircuitSimplex {
  readonly #model: ShiftModel;
  readonly #certifier: ShiftCertifier;
  readonly #elimination: Elimination;
  readonly #tableau: Tableau;
  readonly #ranges: Ranges;
  #work = 0;

  /** For each slot: its variable, and the reduced cost of moving that up and down, which is infinite at a bound. */
  readonly #holder: Int32Array;
  readonly #costUp: Float64Array;
  readonly #costDown: Float64Array;
  readonly #touchedSlots: number[] = [];

  /** The variable that is outside its range, and its row. */
  #leaving = -1;
  readonly #row: WorkVector;
  /** For each entry of the row, the dual step at which its slot starts to move. */
  readonly #steps: Float64Array;
  readonly #moves: WorkVector;

  /** `isFree` has 0 for each variable that has a price. Without it, none has. */
  constructor(model: ShiftModel, certifier: ShiftCertifier, elimination: Elimination, isFree?: Uint8Array) {
    const slots = elimination.circuits.rowCount;
    this.#model = model;
    this.#certifier = certifier;
    this.#elimination = elimination;
    this.#tableau = new Tableau(elimination.circuits.view(model.matrix.columnCount), elimination.byVariable());
    this.#ranges = new Ranges(model, certifier.open, isFree, this.#tableau.steepness());
    this.#holder = new Int32Array(slots).fill(UNTOUCHED);
    this.#costUp = new Float64Array(slots);
    this.#costDown = new Float64Array(slots);
    this.#row = new WorkVector(slots);
    this.#moves = new WorkVector(slots);
    this.#steps = new Float64Array(slots);
  }

  get work(): number {
    return this.#work + WORK.perEntry * this.#tableau.operations;
  }

  /**
   * `blocked` means that no combination of the circuits makes the move, and `certificate` can then say why. A `start` must be
   * a combination of them.
   */
  solve(pinned: number, amount: number, pivotLimit: number, terms: Terms = {}): ShiftOutcome | 'blocked' {
    const outOfBounds = this.#certifier.beyondBounds(pinned, amount);
    if (outOfBounds) return outOfBounds;
    this.#ranges.reset(amount, terms);
    this.#start(pinned, amount, terms.start);
    for (
      let pivots = 0, lastWork = this.work + (terms.mostWork ?? Infinity);
      pivots <= pivotLimit && this.work <= lastWork;
      pivots++
    ) {
      this.#leaving = this.#ranges.furthestOutside();
      if (this.#leaving >= 0 && !this.#pivot(pinned)) return 'blocked';
      if (this.#leaving >= 0) continue;
      const moved = this.#ranges.moved();
      this.#work += WORK.perMoved * moved.length;
      return this.#certifier.solution(moved, this.#ranges.value, amount);
    }
    return AT_LIMIT;
  }

  /** The Farkas certificate of a search that has just been blocked. It is often longer than the local simplex's. */
  certificate(pinned: number, amount: number): ShiftOutcome {
    const { places: slots, values: rates, count } = this.#row;
    const relation = new Map([[this.#leaving, -1]]);
    for (let i = 0; i < count; i++) relation.set(this.#holder[slots[i]], rates[slots[i]]);
    const { multipliers, work } = this.#elimination.multipliersFor(relation);
    this.#work += work;
    return this.#certifier.infeasibility(multipliers, pinned, amount);
  }

  #start(pinned: number, amount: number, start: SparseVector | undefined): void {
    const ranges = this.#ranges;
    for (const slot of this.#touchedSlots) this.#holder[slot] = UNTOUCHED;
    this.#touchedSlots.length = 0;
    this.#tableau.reset();
    ranges.suspect(pinned);
    ranges.lower[pinned] = Math.sign(amount);
    ranges.upper[pinned] = Math.sign(amount);
    if (start) ranges.add(start.indices, start.values, 0, start.indices.length, 1 / Math.abs(amount));
    this.#work += WORK.search + WORK.perMovedEntry * ranges.touched.length;
    // A variable that has a circuit of its own is nonbasic, so it is simply moved into its range.
    this.#moves.clear();
    for (const variable of ranges.touched) {
      const [value, slot] = [ranges.value[variable], this.#tableau.slotOf[variable]];
      const within = Math.max(ranges.lower[variable], Math.min(ranges.upper[variable], value));
      if (slot >= 0 && within !== value) this.#moves.add(slot, within - value);
    }
    this.#move();
  }

  #touchSlot(slot: number, pinned: number): void {
    const { starts, columns } = this.#tableau.bySlot;
    const variable = columns[starts[slot]];
    const ranges = this.#ranges;
    ranges.touch(variable);
    this.#holder[slot] = variable;
    this.#touchedSlots.push(slot);
    if (ranges.hasPrice(variable) && variable !== pinned) {
      this.#costUp[slot] = ranges.price(variable, 1);
      this.#costDown[slot] = ranges.price(variable, -1);
      return;
    }
    const cost = (starts[slot + 1] - starts[slot]) * this.#model.cost[variable];
    this.#costUp[slot] = ranges.upper[variable] - ranges.value[variable] > NOISE ? cost : Infinity;
    this.#costDown[slot] = ranges.value[variable] - ranges.lower[variable] > NOISE ? cost : Infinity;
  }

  /**
   * Brings the leaving variable into its range, in the direction `sign`, by the bound-flipping ratio test. If it has a price
   * and has passed 0, paying for it to stay is a candidate too. False if nothing can be done.
   */
  #pivot(pinned: number): boolean {
    const [ranges, leaving, steps] = [this.#ranges, this.#leaving, this.#steps];
    const sign = ranges.value[leaving] < ranges.lower[leaving] ? 1 : -1;
    const end = (sign > 0 ? ranges.lower : ranges.upper)[leaving];
    let excess = Math.abs(ranges.value[leaving] - end);
    // The reduced costs that it would have in a slot before the dual step: onward in the direction `sign`, and back.
    let [onward, back] = [ranges.lower[leaving] < ranges.upper[leaving] ? 0 : Infinity, Infinity];
    if (end === 0 && ranges.hasPrice(leaving)) {
      back = ranges.price(leaving, -sign) + (onward === 0 ? ranges.price(leaving, sign) : 0);
      if (onward > 0) onward = ranges.price(leaving, sign);
    }
    const count = this.#readRow(sign, pinned);
    const { places: slots, values: rates } = this.#row;
    this.#moves.clear();
    for (;;) {
      let [nearest, step] = [-1, back];
      for (let i = 0; i < count; i++) {
        if (steps[i] >= step) continue;
        nearest = i;
        step = steps[i];
      }
      this.#work += WORK.perEntry * count;
      if (step === Infinity) return false;
      if (nearest < 0) {
        ranges.confineToSide(leaving, -sign);
        excess -= ranges.room(leaving, -sign);
        if (excess <= TOLERANCE.feasibility) return this.#finish(sign * step);
        [onward, back] = [-back, Infinity];
        continue;
      }
      const [slot, rate] = [slots[nearest], sign * rates[slots[nearest]]];
      const distance = this.#segmentAhead(slot, Math.sign(rate));
      if (distance * rate >= excess - TOLERANCE.feasibility) {
        this.#moves.add(slot, excess / rate);
        this.#finish(sign * step);
        (sign > 0 ? this.#costUp : this.#costDown)[slot] = onward + step;
        (sign > 0 ? this.#costDown : this.#costUp)[slot] = back - step;
        this.#holder[slot] = leaving;
        this.#tableau.pivot(this.#row, slot);
        return true;
      }
      excess -= distance * rate;
      steps[nearest] = this.#flip(slot, distance, Math.sign(rate)) / Math.abs(rate);
    }
  }

  /** Reads the leaving variable's row, with each entry's dual step, and returns the number of entries. */
  #readRow(sign: number, pinned: number): number {
    this.#tableau.readRow(this.#leaving, this.#row);
    const { places: slots, values: rates, count } = this.#row;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const rate = sign * rates[slot];
      if (this.#holder[slot] === UNTOUCHED) this.#touchSlot(slot, pinned);
      const cost = rate > 0 ? this.#costUp[slot] : this.#costDown[slot];
      this.#steps[i] = Math.abs(rate) < SMALLEST_PIVOT ? Infinity : Math.max(0, cost) / Math.abs(rate);
    }
    this.#work += WORK.pivot + WORK.perRowEntry * count;
    return count;
  }

  /** The signed distance that a slot's variable can move one way at its present cost. That stretch becomes its range. */
  #segmentAhead(slot: number, sign: number): number {
    const [ranges, variable] = [this.#ranges, this.#holder[slot]];
    const value = ranges.value[variable] + this.#moves.values[slot];
    if (ranges.hasPrice(variable)) ranges.confineToSide(variable, Math.abs(value) < NOISE ? sign : Math.sign(value));
    return (sign > 0 ? ranges.upper : ranges.lower)[variable] - value;
  }

  /** Moves a slot's variable to the end of its range, and returns the reduced cost of going on. */
  #flip(slot: number, distance: number, sign: number): number {
    const [ranges, variable] = [this.#ranges, this.#holder[slot]];
    const [ahead, behind] = sign > 0 ? [this.#costUp, this.#costDown] : [this.#costDown, this.#costUp];
    const isAtZero = ranges.hasPrice(variable) && (sign > 0 ? ranges.upper : ranges.lower)[variable] === 0;
    this.#moves.add(slot, distance);
    behind[slot] = -ahead[slot];
    ahead[slot] = isAtZero ? ahead[slot] + ranges.price(variable, 1) + ranges.price(variable, -1) : Infinity;
    return ahead[slot];
  }

  /** Makes the moves, and takes a dual step. */
  #finish(step: number): true {
    const { places: slots, values: rates, count } = this.#row;
    for (let i = 0; i < count; i++) {
      this.#costUp[slots[i]] -= step * rates[slots[i]];
      this.#costDown[slots[i]] += step * rates[slots[i]];
    }
    this.#move();
    return true;
  }

  #move(): void {
    if (this.#moves.count === 0) return;
    this.#tableau.toCircuits(this.#moves);
    const { starts, columns: variables, values } = this.#tableau.bySlot;
    const { places: slots, values: multiples, count } = this.#moves;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      if (Math.abs(multiples[slot]) < TOLERANCE.zero) continue;
      this.#ranges.add(variables, values, starts[slot], starts[slot + 1], multiples[slot]);
      this.#work += WORK.perMovedEntry * (starts[slot + 1] - starts[slot]);
    }
  }
}
