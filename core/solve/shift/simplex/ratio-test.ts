import { TOLERANCE } from '../model.ts';
import type { LocalBasis } from './basis.ts';
import { type Segments, UNTOUCHED } from './segments.ts';
import type { WorkVector } from './work-vector.ts';

const SMALLEST_RATE = 1e-9;
/** Steps within this share of each other tie, and the larger pivot wins. */
const TIE = 1e-9;

/** Chooses the variable that enters, from the pivot row. */
export class RatioTest {
  /** The dual objective: no shift costs less. */
  bound = 0;
  work = 0;
  readonly #segments: Segments;
  readonly #basis: LocalBasis;
  readonly #pivotRow: WorkVector;
  readonly #flips: WorkVector;
  readonly #candidates: Int32Array;
  readonly #steps: Float64Array;

  constructor(segments: Segments, basis: LocalBasis, pivotRow: WorkVector, flips: WorkVector) {
    this.#segments = segments;
    this.#basis = basis;
    this.#pivotRow = pivotRow;
    this.#flips = flips;
    this.#candidates = new Int32Array(segments.state.length);
    this.#steps = new Float64Array(segments.state.length);
  }

  /**
   * Takes breakpoints in order, flipping each variable whose whole segment cannot absorb the
   * excess, and returns the first that can, or −1. Moves the duals, and gathers the flips.
   */
  choose(excess: number): number {
    const { values: rates, places: listed } = this.#pivotRow;
    const candidates = this.#candidates;
    const steps = this.#steps;
    const state = this.#segments.state;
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
      if (state[variable] === UNTOUCHED) this.#segments.touch(variable);
      const step = this.#segments.stepToMove(variable, rate);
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
      const length = onUpperSegment ? this.#segments.above[variable] : this.#segments.below[variable];
      this.bound += (steps[at] - reached) * excess;
      reached = steps[at];
      excess -= length * Math.abs(rate);
      if (excess <= TOLERANCE.feasibility) {
        const step = steps[at];
        const pull = this.#segments.pull;
        for (let i = 0; i < moving; i++) pull[listed[i]] += step * rates[listed[i]];
        return variable;
      }
      state[variable] += sign;
      flipped.push(variable);
      this.#basis.addColumn(this.#flips, variable, sign * length);
      steps[at] = this.#segments.stepToMove(variable, rate);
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
}
