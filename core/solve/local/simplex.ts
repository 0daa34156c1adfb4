import {
  price,
  ShiftCertifier,
  type ShiftModel,
  type ShiftOutcome,
  type ShiftSolver,
  type Terms,
  TOLERANCE,
  UNFINISHED,
} from '../shift.ts';
import { LocalBasis, SLACK } from './basis.ts';
import { OpenRows } from './open-rows.ts';
import { CANCELLED, WorkVector } from './work-vector.ts';

// A variable rests at a breakpoint of its cost (its value is then the state times its room), or
// is basic on one of the two segments between them.
const AT_LOWER = -1;
const AT_ZERO = 0;
const AT_UPPER = 1;
const BASIC_BELOW = 2;
const BASIC_ABOVE = 3;
const PINNED = 4;
const UNTOUCHED = 5;

const WORK_A_SEARCH = 5000;
const WORK_A_PIVOT = 200;
const SMALLEST_RATE = 1e-9;
/** Steps within this share of each other tie, and the larger pivot wins. */
const TIE = 1e-9;

/**
 * A dual simplex whose cost follows the region it explores, not the model's size: Dijkstra's
 * search, generalised from networks to any equations.
 *
 * It starts from z = 0 and the all-slack basis, which is dual feasible, so that pinning a variable
 * breaks only that variable's rows. |z| is two segments of one variable. Rows leave by dual steepest
 * edge (Forrest and Goldfarb's update), and the ratio test flips bounds. The amount is scaled to 1.
 */
export class LocalSimplex implements ShiftSolver {
  /** Pivots made in all searches so far. */
  pivots = 0;
  work = 0;
  readonly #model: ShiftModel;
  readonly #certifier: ShiftCertifier;
  readonly #rows: OpenRows;
  readonly #basis: LocalBasis;
  readonly #shouldStop: () => boolean;
  #scale = 1;
  #toll = 0;
  /** The dual objective: no shift costs less. */
  #bound = 0;

  readonly #state: Int8Array;
  /** yᵀa for each variable: it leaves zero upward at +price and downward at −price. */
  readonly #pull: Float64Array;
  readonly #above: Float64Array;
  readonly #below: Float64Array;
  readonly #priceAbove: Float64Array;
  readonly #priceBelow: Float64Array;
  readonly #touched: Int32Array;
  #touchedCount = 0;

  readonly #suspects: Int32Array;
  readonly #isSuspect: Uint8Array;
  #suspectCount = 0;

  readonly #inverseRow: WorkVector;
  readonly #pivotRow: WorkVector;
  readonly #column: WorkVector;
  readonly #flips: WorkVector;
  readonly #candidates: Int32Array;
  readonly #steps: Float64Array;

  constructor(model: ShiftModel, shouldStop: () => boolean = () => false) {
    const { rowCount, columnCount } = model.matrix;
    this.#shouldStop = shouldStop;
    this.#model = model;
    this.#certifier = new ShiftCertifier(model);
    this.#rows = new OpenRows(model.matrix, this.#certifier.byColumn);
    this.#basis = new LocalBasis(this.#certifier.byColumn);
    this.#state = new Int8Array(columnCount).fill(UNTOUCHED);
    this.#pull = new Float64Array(columnCount);
    this.#above = new Float64Array(columnCount);
    this.#below = new Float64Array(columnCount);
    this.#priceAbove = new Float64Array(columnCount);
    this.#priceBelow = new Float64Array(columnCount);
    this.#touched = new Int32Array(columnCount);
    this.#suspects = new Int32Array(rowCount);
    this.#isSuspect = new Uint8Array(rowCount);
    this.#inverseRow = new WorkVector(rowCount);
    this.#pivotRow = new WorkVector(columnCount);
    this.#column = new WorkVector(rowCount);
    this.#flips = new WorkVector(rowCount);
    this.#candidates = new Int32Array(columnCount);
    this.#steps = new Float64Array(columnCount);
  }

  setOpen(variable: number, open: boolean): void {
    if (Boolean(this.#certifier.open[variable]) === open) return;
    this.#certifier.open[variable] = Number(open);
    this.#rows.toggle(variable, open);
  }

  dispose(): void {}

  solve(pinned: number, amount: number, pivotLimit: number, { toll = 0, cutoff = Infinity }: Terms = {}): ShiftOutcome {
    const refusal = this.#certifier.beyondBounds(pinned, amount);
    if (refusal) return refusal;
    this.#toll = toll;
    this.#start(pinned, amount);
    const lastPivot = this.pivots + pivotLimit;
    // An answer that fails its check gets one more try, from fresh factors.
    let refreshed = false;
    while (this.pivots < lastPivot && this.#bound <= cutoff) {
      const place = this.#chooseLeaving();
      if (place >= 0 && this.#pivot(place)) {
        if (this.#basis.isStale && (this.#shouldStop() || !this.#refactorize())) return UNFINISHED;
        continue;
      }
      const outcome = place < 0 ? this.#solution(pinned, amount) : this.#infeasibility(pinned, amount);
      if (outcome.status !== 'unfinished' || refreshed || !this.#refactorize()) return outcome;
      this.#computeValues(pinned, amount);
      refreshed = true;
    }
    return UNFINISHED;
  }

  #start(pinned: number, amount: number): void {
    for (let i = 0; i < this.#touchedCount; i++) this.#state[this.#touched[i]] = UNTOUCHED;
    this.#touchedCount = 0;
    this.#bound = 0;
    this.work += WORK_A_SEARCH;
    this.#isSuspect.fill(0, 0, this.#basis.size);
    this.#suspectCount = 0;
    this.#basis.clear();
    this.#scale = 1 / Math.abs(amount);
    this.#touch(pinned);
    this.#state[pinned] = PINNED;
    this.#computeValues(pinned, amount);
  }

  #touch(variable: number): void {
    const { above, below, cost } = this.#model;
    this.#touched[this.#touchedCount++] = variable;
    this.#state[variable] = AT_ZERO;
    this.#pull[variable] = 0;
    this.#above[variable] = above[variable] * this.#scale;
    this.#below[variable] = below[variable] * this.#scale;
    this.#priceAbove[variable] = price(cost[variable] + this.#toll, this.#above[variable]);
    this.#priceBelow[variable] = price(cost[variable] + this.#toll, this.#below[variable]);
  }

  #restingValue(variable: number): number {
    const state = this.#state[variable];
    return state === AT_UPPER ? this.#above[variable] : state === AT_LOWER ? -this.#below[variable] : 0;
  }

  #computeValues(pinned: number, amount: number): void {
    const basis = this.#basis;
    this.#flips.clear();
    basis.addColumn(this.#flips, pinned, Math.sign(amount));
    for (let i = 0; i < this.#touchedCount; i++) {
      const value = this.#restingValue(this.#touched[i]);
      if (value !== 0) basis.addColumn(this.#flips, this.#touched[i], value);
    }
    basis.values.fill(0, 0, basis.size);
    basis.solve(this.#flips);
    this.#moveValues(this.#flips, 1);
    this.#suspectAll();
  }

  #refactorize(): boolean {
    const regular = this.#basis.factorize();
    this.#suspectAll();
    return regular;
  }

  #suspectAll(): void {
    const { size } = this.#basis;
    for (let place = 0; place < size; place++) this.#suspects[place] = place;
    this.#isSuspect.fill(1, 0, size);
    this.#suspectCount = size;
  }

  /** values −= step·direction */
  #moveValues(direction: WorkVector, step: number): void {
    const { places, values: entries, count } = direction;
    const { values } = this.#basis;
    const isSuspect = this.#isSuspect;
    for (let i = 0; i < count; i++) {
      const place = places[i];
      values[place] -= step * entries[place];
      if (isSuspect[place]) continue;
      isSuspect[place] = 1;
      this.#suspects[this.#suspectCount++] = place;
    }
  }

  /** How far a basic value lies above (+) or below (−) its segment. A slack's segment is zero. */
  #excess(place: number): number {
    const variable = this.#basis.variableAt[place];
    const value = this.#basis.values[place];
    if (variable === SLACK) return value;
    if (this.#state[variable] === BASIC_ABOVE) return value < 0 ? value : Math.max(0, value - this.#above[variable]);
    return value > 0 ? value : Math.min(0, value + this.#below[variable]);
  }

  #chooseLeaving(): number {
    const suspects = this.#suspects;
    const { weights } = this.#basis;
    let chosen = -1;
    let best = 0;
    let kept = 0;
    for (let i = 0, count = this.#suspectCount; i < count; i++) {
      const place = suspects[i];
      const excess = this.#excess(place);
      if (Math.abs(excess) <= TOLERANCE.feasibility) {
        this.#isSuspect[place] = 0;
        continue;
      }
      suspects[kept++] = place;
      if (excess * excess > best * weights[place]) {
        best = (excess * excess) / weights[place];
        chosen = place;
      }
    }
    this.#suspectCount = kept;
    return chosen;
  }

  /** One iteration. False if nothing can enter, which leaves the proof in `inverseRow`. */
  #pivot(place: number): boolean {
    const basis = this.#basis;
    const state = this.#state;
    const excess = this.#excess(place);
    const leaving = basis.variableAt[place];
    const segment = leaving === SLACK ? UNTOUCHED : state[leaving];
    // The leaving variable is a candidate too: it may come straight back on its other segment.
    if (segment === BASIC_ABOVE) state[leaving] = excess > 0 ? AT_UPPER : AT_ZERO;
    if (segment === BASIC_BELOW) state[leaving] = excess > 0 ? AT_ZERO : AT_LOWER;

    this.#computePivotRow(place, Math.sign(excess));
    const entering = this.#ratioTest(Math.abs(excess));
    if (entering < 0) {
      if (leaving !== SLACK) state[leaving] = segment;
      return false;
    }
    if (this.#flips.count > 0) {
      basis.solve(this.#flips);
      this.#moveValues(this.#flips, 1);
    }
    const target = leaving === SLACK ? 0 : segmentEnd(segment, excess, this.#above[leaving], this.#below[leaving]);

    const column = this.#column;
    column.clear();
    basis.addColumn(column, entering, 1);
    basis.solve(column);
    column.dropNoise();
    const step = (basis.values[place] - target) / column.values[place];
    this.#moveValues(column, step);
    basis.values[place] = this.#restingValue(entering) + step;
    const rising = this.#pivotRow.values[entering] > 0;
    state[entering] =
      state[entering] === AT_UPPER || (state[entering] === AT_ZERO && rising) ? BASIC_ABOVE : BASIC_BELOW;
    this.#updateWeights(place);
    basis.replace(place, entering, column);
    this.pivots++;
    this.work += WORK_A_PIVOT + basis.size + 8 * (column.count + this.#pivotRow.count + this.#inverseRow.count);
    return true;
  }

  /** The rate at which each variable's pull grows with the dual step. */
  #computePivotRow(place: number, sign: number): void {
    const inverseRow = this.#inverseRow;
    inverseRow.clear();
    inverseRow.add(place, 1);
    this.#basis.solveTransposed(inverseRow);
    inverseRow.dropNoise();

    const { starts, openEnds, columns, values } = this.#rows;
    const { rowAt } = this.#basis;
    this.#pivotRow.clear();
    const { values: rates, places: listed } = this.#pivotRow;
    let count = 0;
    for (let i = 0; i < inverseRow.count; i++) {
      const multiple = sign * inverseRow.values[inverseRow.places[i]];
      const row = rowAt[inverseRow.places[i]];
      for (let k = starts[row], end = openEnds[row]; k < end; k++) {
        const variable = columns[k];
        const before = rates[variable];
        if (before === 0) listed[count++] = variable;
        rates[variable] = before + multiple * values[k] + CANCELLED;
      }
    }
    this.#pivotRow.count = count;
  }

  /** The dual step at which a resting variable would start on its next segment; Infinity if never. */
  #stepToMove(variable: number, rate: number): number {
    const state = this.#state[variable];
    let slope: number;
    if (rate > 0) {
      if (state === AT_LOWER) slope = -this.#priceBelow[variable];
      else if (state === AT_ZERO && this.#above[variable] > 0) slope = this.#priceAbove[variable];
      else return Infinity;
    } else if (state === AT_UPPER) slope = this.#priceAbove[variable];
    else if (state === AT_ZERO && this.#below[variable] > 0) slope = -this.#priceBelow[variable];
    else return Infinity;
    return Math.max(0, (slope - this.#pull[variable]) / rate);
  }

  /**
   * Takes breakpoints in order, flipping each variable whose whole segment cannot absorb the
   * excess, and returns the first that can, or −1. Moves the duals, and gathers the flips.
   */
  #ratioTest(excess: number): number {
    const { values: rates, places: listed } = this.#pivotRow;
    const candidates = this.#candidates;
    const steps = this.#steps;
    const state = this.#state;
    let count = 0;
    let moving = 0;
    for (let i = 0, listedCount = this.#pivotRow.count; i < listedCount; i++) {
      const variable = listed[i];
      const rate = rates[variable];
      if (Math.abs(rate) < SMALLEST_RATE) {
        rates[variable] = 0;
        continue;
      }
      listed[moving++] = variable;
      if (state[variable] === UNTOUCHED) this.#touch(variable);
      const step = this.#stepToMove(variable, rate);
      if (step === Infinity) continue;
      candidates[count] = variable;
      steps[count++] = step;
    }
    this.#pivotRow.count = moving;

    this.#flips.clear();
    const flipped: number[] = [];
    let reached = 0;
    while (count > 0) {
      const at = this.#nearestCandidate(count);
      if (flipped.length > 0) this.work += count >> 1;
      const variable = candidates[at];
      const rate = rates[variable];
      const sign = Math.sign(rate);
      const onUpperSegment = 2 * state[variable] + sign > 0;
      const length = onUpperSegment ? this.#above[variable] : this.#below[variable];
      this.#bound += (steps[at] - reached) * excess;
      reached = steps[at];
      excess -= length * Math.abs(rate);
      if (excess <= TOLERANCE.feasibility) {
        const step = steps[at];
        const pull = this.#pull;
        for (let i = 0; i < moving; i++) pull[listed[i]] += step * rates[listed[i]];
        return variable;
      }
      state[variable] += sign;
      flipped.push(variable);
      this.#basis.addColumn(this.#flips, variable, sign * length);
      steps[at] = this.#stepToMove(variable, rate);
      if (steps[at] < Infinity) continue;
      candidates[at] = candidates[--count];
      steps[at] = steps[count];
    }
    for (const variable of flipped) state[variable] -= Math.sign(rates[variable]);
    return -1;
  }

  #nearestCandidate(count: number): number {
    const steps = this.#steps;
    const candidates = this.#candidates;
    const rates = this.#pivotRow.values;
    let nearest = 0;
    let reach = steps[0] * (1 + TIE);
    for (let i = 1; i < count; i++) {
      if (steps[i] > reach) continue;
      const ties = steps[i] * (1 + TIE) >= steps[nearest];
      if (ties && Math.abs(rates[candidates[i]]) <= Math.abs(rates[candidates[nearest]])) continue;
      nearest = i;
      reach = Math.min(reach, steps[i] * (1 + TIE));
    }
    return nearest;
  }

  #updateWeights(place: number): void {
    const { weights } = this.#basis;
    const product = this.#inverseRow;
    let norm = 0;
    for (let i = 0; i < product.count; i++) norm += product.values[product.places[i]] ** 2;
    this.#basis.solve(product);
    const { places, values, count } = this.#column;
    const pivot = values[place];
    for (let i = 0; i < count; i++) {
      const other = places[i];
      const ratio = values[other] / pivot;
      weights[other] = Math.max(1e-4, weights[other] + ratio * (ratio * norm - 2 * product.values[other]));
    }
    weights[place] = norm / (pivot * pivot);
  }

  #solution(pinned: number, amount: number): ShiftOutcome {
    const { variableAt, values, size } = this.#basis;
    // Between ratio tests, `steps` is free to hold the values.
    const solution = this.#steps;
    for (let i = 0; i < this.#touchedCount; i++) solution[this.#touched[i]] = this.#restingValue(this.#touched[i]);
    for (let place = 0; place < size; place++) {
      if (variableAt[place] !== SLACK) solution[variableAt[place]] = values[place];
    }
    solution[pinned] = Math.sign(amount);
    return this.#certifier.solution(this.#touched.subarray(0, this.#touchedCount), solution, amount);
  }

  #infeasibility(pinned: number, amount: number): ShiftOutcome {
    const { values, count } = this.#inverseRow;
    const places = this.#inverseRow.places.subarray(0, count);
    const multipliers = {
      indices: places.map((place) => this.#basis.rowAt[place]),
      values: Float64Array.from(places, (place) => values[place]),
    };
    return this.#certifier.infeasibility(multipliers, pinned, amount);
  }
}

/** The end of a segment that a value with this excess has passed. */
function segmentEnd(segment: number, excess: number, above: number, below: number): number {
  if (segment === BASIC_ABOVE) return excess > 0 ? above : 0;
  return excess > 0 ? 0 : -below;
}
