import { TOLERANCE } from '../model.ts';
import type { LocalBasis } from './basis.ts';
import type { Segments } from './segments.ts';
import { UNTOUCHED } from './segments.ts';
import { SMALLEST_RATE, TIE } from './tuning.ts';
import type { WorkVector } from './work-vector.ts';

/** The dual simplex's bound-flipping (long-step) ratio test, which chooses the entering variable from the pivot row. */
export class RatioTest {
  /** The dual objective, which is a lower bound on the cost of any shift. */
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
   * Passes the breakpoints of the dual objective in order of their dual steps. The objective's slope starts at
   * `excess`, the leaving variable's infeasibility, and each breakpoint lowers it by |rate|·(the length of that
   * variable's next segment).
   *
   * While the slope stays positive, the variable flips to the far end of its segment, and its move is added to `flips`.
   * The first variable that would use up the slope enters: it is returned, and the duals take its step. If there is
   * none, the dual is unbounded, the flips are undone, and the result is −1.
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
        const dualActivity = this.#segments.dualActivity;
        for (let i = 0; i < moving; i++) dualActivity[listed[i]] += step * rates[listed[i]];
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

  /** The place of the candidate with the least dual step. Among tied ones it takes the largest pivot, for stability. */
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
