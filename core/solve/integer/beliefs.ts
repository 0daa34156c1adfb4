// Reinforced belief propagation. It looks for binary variables y that satisfy rows which each count some of them:
//
//     Σ over a row of (y or 1 − y) = count,     with a solution as likely as exp(Σ preference·y)
//
// Each row sends each of its variables a message: the odds of 1 against 0, given what the other variables believe without
// that row. A variable's belief is the product of its messages and its prior odds. Reinforcement multiplies that by a
// growing power of the last belief, so that the beliefs harden together into one assignment.

import type { SparseMatrix } from '../sparse.ts';
import { BELIEFS } from './tuning.ts';

const { mostOdds, mostReinforcement, mostExactCount, leastVariance, frozenSweeps, work: WORK } = BELIEFS;

/** A coefficient of 1 counts its variable, and one of −1 counts the complement. No count is below 0 or above its row's length. */
export interface CountingRows {
  readonly matrix: SparseMatrix;
  readonly counts: Int32Array;
}

/** Keeps 0 ÷ 0 out of the odds in a row whose count the beliefs rule out. */
const TINY = 1e-300;

export class BeliefPropagation {
  work = 0;
  readonly #rows: CountingRows;
  /** For each variable, the odds of 1 against 0. */
  readonly #beliefs: Float64Array;
  readonly #reinforcement: Float64Array;
  /** For each matrix entry, the odds that its row last sent its variable. */
  readonly #messages: Float64Array;
  /** For each entry of the row in hand: the chances that it is and is not counted, and the odds that the row gives it. */
  readonly #counted: Float64Array;
  readonly #uncounted: Float64Array;
  readonly #odds: Float64Array;
  /** The tables of `#findExactOdds`. */
  readonly #before: Float64Array;
  readonly #after = new Float64Array(mostExactCount + 2);

  constructor(rows: CountingRows, preference: Float64Array) {
    const { starts, columns } = rows.matrix;
    const longest = rows.counts.reduce((most, _, row) => Math.max(most, starts[row + 1] - starts[row]), 0);
    this.#rows = rows;
    this.#beliefs = preference.map(Math.exp);
    this.#reinforcement = new Float64Array(preference.length).fill(1);
    this.#messages = new Float64Array(columns.length).fill(1);
    this.#counted = new Float64Array(longest);
    this.#uncounted = new Float64Array(longest);
    this.#odds = new Float64Array(longest);
    this.#before = new Float64Array((longest + 1) * (mostExactCount + 1));
  }

  /**
   * The assignment that came nearest to the counts, which need not be a solution. The reinforcement's power rises from 0 to 1
   * over `sweeps`, but the beliefs usually freeze within a third of them.
   */
  solve(sweeps: number, shouldStop: () => boolean): Uint8Array {
    const y = new Uint8Array(this.#beliefs.length);
    const best = y.slice();
    let [least, last, unchanged] = [Infinity, Infinity, 0];
    for (let sweep = 0; sweep < sweeps && least > 0 && unchanged < frozenSweeps && !shouldStop(); sweep++) {
      for (let row = 0; row < this.#rows.counts.length; row++) this.#sendMessages(row);
      this.#reinforce(sweep / sweeps, y);
      const violation = this.#violationOf(y);
      if (violation < least) best.set(y);
      unchanged = violation === last ? unchanged + 1 : 0;
      [least, last] = [Math.min(least, violation), violation];
    }
    return best;
  }

  /** Also writes each variable's likelier value to `y`. */
  #reinforce(power: number, y: Uint8Array): void {
    const beliefs = this.#beliefs;
    for (let j = 0; j < beliefs.length; j++) {
      // The operator ** is avoided, because its last digit depends on the platform's library.
      const exponent = Math.max(-mostReinforcement, Math.min(mostReinforcement, power * Math.log(beliefs[j])));
      const factor = Math.exp(exponent);
      beliefs[j] *= factor / this.#reinforcement[j];
      this.#reinforcement[j] = factor;
      y[j] = beliefs[j] > 1 ? 1 : 0;
    }
    this.work += WORK.variable * beliefs.length;
  }

  #violationOf(y: Uint8Array): number {
    const { matrix, counts } = this.#rows;
    const { starts, columns, values } = matrix;
    let violation = 0;
    for (let row = 0; row < counts.length; row++) {
      let excess = -counts[row];
      for (let k = starts[row]; k < starts[row + 1]; k++) excess += values[k] > 0 ? y[columns[k]] : 1 - y[columns[k]];
      violation += Math.abs(excess);
    }
    return violation;
  }

  #sendMessages(row: number): void {
    const { starts, columns, values } = this.#rows.matrix;
    const beliefs = this.#beliefs;
    const messages = this.#messages;
    const first = starts[row];
    const length = starts[row + 1] - first;
    const count = this.#rows.counts[row];
    // Counting the complements says the same, and the smaller of the two counts is less work.
    const sign = 2 * count > length ? -1 : 1;
    const fewer = Math.min(count, length - count);
    for (let i = 0; i < length; i++) {
      const oddsWithoutRow = beliefs[columns[first + i]] / messages[first + i];
      const ofZero = 1 / (1 + oddsWithoutRow);
      const countsOne = sign * values[first + i] > 0;
      this.#counted[i] = countsOne ? oddsWithoutRow * ofZero : ofZero;
      this.#uncounted[i] = countsOne ? ofZero : oddsWithoutRow * ofZero;
    }
    if (fewer <= mostExactCount) this.#findExactOdds(length, fewer);
    else this.#findNormalOdds(length, fewer);
    for (let i = 0, k = first; i < length; i++, k++) {
      const odds = sign * values[k] > 0 ? this.#odds[i] : 1 / this.#odds[i];
      // A message moves only to the geometric mean of its old and new values, which damps oscillation.
      const factor = Math.sqrt(Math.max(1 / mostOdds, Math.min(mostOdds, odds)) / messages[k]);
      messages[k] *= factor;
      beliefs[columns[k]] *= factor;
    }
    this.work += WORK.entry * length;
  }

  /**
   * An entry's odds are P(the others count to count − 1) / P(the others count to count). `before` holds, for each entry and
   * each c, the chance that the earlier entries count to c. `after` holds the chance that the later ones make up the rest.
   */
  #findExactOdds(length: number, count: number): void {
    const counted = this.#counted;
    const uncounted = this.#uncounted;
    const before = this.#before;
    const after = this.#after;
    const width = count + 1;
    for (let c = 0; c < width; c++) before[c] = after[c] = 0;
    before[0] = after[count] = 1;
    after[width] = 0;
    for (let i = 0, at = 0; i < length - 1; i++, at += width) {
      before[at + width] = before[at] * uncounted[i];
      for (let c = 1; c < width; c++)
        before[at + width + c] = before[at + c] * uncounted[i] + before[at + c - 1] * counted[i];
    }
    for (let i = length - 1; i >= 0; i--) {
      let ifCounted = TINY;
      let ifNot = TINY;
      for (let c = 0, at = i * width; c < width; c++, at++) {
        ifNot += before[at] * after[c];
        ifCounted += before[at] * after[c + 1];
        after[c] = after[c] * uncounted[i] + after[c + 1] * counted[i];
      }
      this.#odds[i] = ifCounted / ifNot;
    }
    this.work += length * width;
  }

  /** The same odds, if the others' count is taken to be normally distributed: exp((count − ½ − mean) / variance). */
  #findNormalOdds(length: number, count: number): void {
    const counted = this.#counted;
    const uncounted = this.#uncounted;
    let mean = 0;
    let variance = leastVariance;
    for (let i = 0; i < length; i++) {
      mean += counted[i];
      variance += counted[i] * uncounted[i];
    }
    for (let i = 0; i < length; i++)
      this.#odds[i] = Math.exp((count - 0.5 - (mean - counted[i])) / (variance - counted[i] * uncounted[i]));
  }
}
