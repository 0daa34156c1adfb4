import { ShiftCertifier } from '../certifier.ts';
import { AT_LIMIT, type ShiftModel, type ShiftOutcome, type ShiftSolver, type Terms, TOLERANCE } from '../model.ts';
import { LocalBasis, SLACK } from './basis.ts';
import { OpenRows } from './open-rows.ts';
import { RatioTest } from './ratio-test.ts';
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC_ABOVE, BASIC_BELOW, Segments, UNTOUCHED } from './segments.ts';
import { LEAST_WEIGHT, WORK } from './tuning.ts';
import { CANCELLED, WorkVector } from './work-vector.ts';

/**
 * A dual simplex whose cost follows the region it explores, not the model's size: Dijkstra's
 * search, generalised from networks to any equations.
 *
 * It solves the LP that `ShiftModel` states, with the amount scaled to 1. It starts from z = 0 and the all-slack basis,
 * which is dual feasible, so pinning a variable makes only that variable's rows infeasible. |z| is treated as two
 * linear segments of one variable (see `Segments`).
 *
 * The leaving row is chosen by dual steepest edge, as in Forrest and Goldfarb, "Steepest-edge simplex algorithms for
 * linear programming". The entering variable is chosen by the bound-flipping ratio test.
 */
export class LocalSimplex implements ShiftSolver {
  /** Pivots made in all searches so far. */
  pivots = 0;
  readonly #certifier: ShiftCertifier;
  readonly #rows: OpenRows;
  readonly #basis: LocalBasis;
  readonly #shouldStop: () => boolean;
  readonly #segments: Segments;
  readonly #ratioTest: RatioTest;
  #work = 0;

  /** The places in the basis whose values may be infeasible. All the others are known to be feasible. */
  readonly #suspects: Int32Array;
  readonly #isSuspect: Uint8Array;
  #suspectCount = 0;

  /** The leaving row of B⁻¹, and its product with the open columns of A. */
  readonly #inverseRow: WorkVector;
  readonly #pivotRow: WorkVector;
  /** B⁻¹ times the entering column. */
  readonly #column: WorkVector;
  /** The change in A·z that comes from moving nonbasic variables. */
  readonly #flips: WorkVector;
  /** Space for a solution, with an entry for every variable. */
  readonly #values: Float64Array;

  constructor(model: ShiftModel, shouldStop: () => boolean = () => false) {
    const { rowCount, columnCount } = model.matrix;
    this.#shouldStop = shouldStop;
    this.#certifier = new ShiftCertifier(model);
    this.#rows = new OpenRows(model.matrix, this.#certifier.byColumn);
    this.#basis = new LocalBasis(this.#certifier.byColumn);
    this.#suspects = new Int32Array(rowCount);
    this.#isSuspect = new Uint8Array(rowCount);
    this.#inverseRow = new WorkVector(rowCount);
    this.#pivotRow = new WorkVector(columnCount);
    this.#column = new WorkVector(rowCount);
    this.#flips = new WorkVector(rowCount);
    this.#values = new Float64Array(columnCount);
    this.#segments = new Segments(model);
    this.#ratioTest = new RatioTest(this.#segments, this.#basis, this.#pivotRow, this.#flips);
  }

  get work(): number {
    return this.#work + this.#ratioTest.work;
  }

  setOpen(variable: number, open: boolean): void {
    if (Boolean(this.#certifier.open[variable]) === open) return;
    this.#certifier.open[variable] = Number(open);
    this.#rows.toggle(variable, open);
  }

  [Symbol.dispose](): void {}

  solve(
    pinned: number,
    amount: number,
    pivotLimit: number,
    { surcharge = 0, cutoff = Infinity }: Terms = {},
  ): ShiftOutcome {
    const outOfBounds = this.#certifier.beyondBounds(pinned, amount);
    if (outOfBounds) return outOfBounds;
    this.#start(pinned, amount, surcharge);
    const lastPivot = this.pivots + pivotLimit;
    // An answer that fails its check gets one more try, from fresh factors.
    let refreshed = false;
    while (this.pivots < lastPivot && this.#ratioTest.bound <= cutoff) {
      const place = this.#chooseLeaving();
      if (place >= 0 && this.#pivot(place)) {
        if (this.#basis.isStale && (this.#shouldStop() || !this.#refactorize())) return AT_LIMIT;
        continue;
      }
      const outcome = place < 0 ? this.#solution(pinned, amount) : this.#infeasibility(pinned, amount);
      if (outcome.status !== 'limit' || refreshed || !this.#refactorize()) return outcome;
      this.#computeValues(pinned, amount);
      refreshed = true;
    }
    return AT_LIMIT;
  }

  #start(pinned: number, amount: number, surcharge: number): void {
    this.#segments.start(pinned, amount, surcharge);
    this.#ratioTest.bound = 0;
    this.#work += WORK.search;
    this.#isSuspect.fill(0, 0, this.#basis.size);
    this.#suspectCount = 0;
    this.#basis.clear();
    this.#computeValues(pinned, amount);
  }

  /** Computes the basic values from the nonbasic ones, as −B⁻¹·N·z(N). */
  #computeValues(pinned: number, amount: number): void {
    const basis = this.#basis;
    this.#flips.clear();
    basis.addColumn(this.#flips, pinned, Math.sign(amount));
    for (let i = 0; i < this.#segments.touchedCount; i++) {
      const value = this.#segments.restingValue(this.#segments.touched[i]);
      if (value !== 0) basis.addColumn(this.#flips, this.#segments.touched[i], value);
    }
    basis.values.fill(0, 0, basis.size);
    basis.solve(this.#flips);
    this.#moveValues(this.#flips, 1);
    this.#suspectAll();
  }

  #refactorize(): boolean {
    const isNonsingular = this.#basis.factorize();
    this.#suspectAll();
    return isNonsingular;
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

  /** The signed primal infeasibility at a place. The rows are equations, so a slack is feasible only at 0. */
  #excess(place: number): number {
    const variable = this.#basis.variableAt[place];
    const value = this.#basis.values[place];
    return variable === SLACK ? value : this.#segments.excess(variable, value);
  }

  /**
   * The place with the largest infeasibility² / weight, or −1 if the basis is primal feasible and therefore optimal.
   */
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

  /** One iteration. Returns false if no variable can enter, and `#inverseRow` then holds a Farkas certificate. */
  #pivot(place: number): boolean {
    const basis = this.#basis;
    const state = this.#segments.state;
    const excess = this.#excess(place);
    const leaving = basis.variableAt[place];
    const segment = leaving === SLACK ? UNTOUCHED : state[leaving];
    // The leaving variable is a candidate too: it may come straight back on its other segment.
    if (segment === BASIC_ABOVE) state[leaving] = excess > 0 ? AT_UPPER : AT_ZERO;
    if (segment === BASIC_BELOW) state[leaving] = excess > 0 ? AT_ZERO : AT_LOWER;

    this.#computePivotRow(place, Math.sign(excess));
    const entering = this.#ratioTest.choose(Math.abs(excess));
    if (entering < 0) {
      if (leaving !== SLACK) state[leaving] = segment;
      return false;
    }
    if (this.#flips.count > 0) {
      basis.solve(this.#flips);
      this.#moveValues(this.#flips, 1);
    }
    const target =
      leaving === SLACK ? 0 : segmentEnd(segment, excess, this.#segments.above[leaving], this.#segments.below[leaving]);

    const column = this.#column;
    column.clear();
    basis.addColumn(column, entering, 1);
    basis.solve(column);
    column.dropNoise();
    const step = (basis.values[place] - target) / column.values[place];
    this.#moveValues(column, step);
    basis.values[place] = this.#segments.restingValue(entering) + step;
    const rising = this.#pivotRow.values[entering] > 0;
    state[entering] =
      state[entering] === AT_UPPER || (state[entering] === AT_ZERO && rising) ? BASIC_ABOVE : BASIC_BELOW;
    this.#updateWeights(place);
    basis.replace(place, entering, column);
    this.pivots++;
    this.#work +=
      WORK.pivot + basis.size + WORK.pivotPerEntry * (column.count + this.#pivotRow.count + this.#inverseRow.count);
    return true;
  }

  /**
   * Computes the pivot row, signed so that each entry is the rate at which its variable's yᵀa grows with the dual step.
   */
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

  /**
   * Forrest and Goldfarb's update. With ρ for the leaving row r of B⁻¹, and α for the entering column,
   *
   *     w(i) += (α(i)/α(r))²·|ρ|² − 2·(α(i)/α(r))·(B⁻¹·ρ)(i),     w(r) = |ρ|² / α(r)²
   */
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
      weights[other] = Math.max(LEAST_WEIGHT, weights[other] + ratio * (ratio * norm - 2 * product.values[other]));
    }
    weights[place] = norm / (pivot * pivot);
  }

  #solution(pinned: number, amount: number): ShiftOutcome {
    const { variableAt, values, size } = this.#basis;
    const solution = this.#values;
    for (let i = 0; i < this.#segments.touchedCount; i++)
      solution[this.#segments.touched[i]] = this.#segments.restingValue(this.#segments.touched[i]);
    for (let place = 0; place < size; place++) {
      if (variableAt[place] !== SLACK) solution[variableAt[place]] = values[place];
    }
    solution[pinned] = Math.sign(amount);
    return this.#certifier.solution(this.#segments.touched.subarray(0, this.#segments.touchedCount), solution, amount);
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

/**
 * The end of its segment at which a leaving variable stops: the upper one if its excess is positive, and else the
 * lower.
 */
function segmentEnd(segment: number, excess: number, above: number, below: number): number {
  if (segment === BASIC_ABOVE) return excess > 0 ? above : 0;
  return excess > 0 ? 0 : -below;
}
