import type { Exposures } from '../../rules/exposures.ts';
import type { Knowledge } from '../../rules/insiders.ts';
import { Strength } from '../../rules/marked.ts';
import { Subproblems } from '../../solve/shift/cut-loop.ts';
import type { ShiftOutcome } from '../../solve/shift/model.ts';
import { ShiftSearch } from '../../solve/shift/search.ts';
import { entryAt, type SparseVector, scaled } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, type Room, roomOf, Status } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import type { Allowances } from '../witnesses/allowances.ts';
import { mostOf, Widths } from './widths.ts';

/** A sensitive cell must be able to move by this amount. */
export interface Duty {
  readonly cell: number;
  readonly amount: number;
}

const PIVOTS = 1500;
/** Prices are worked out afresh once the amount has fallen by this factor. */
const REPRICING = 1.15;
/** What a cell that is wide enough already costs, as a share. */
const TOKEN = 1e-3;

/** Finds a witness for each duty, within given widths or by widening them. */
export class Cover {
  /** Largest first. */
  readonly duties: Duty[];
  /** False if a duty could have been met in another way, by a cell with no level of its own or a sliding one. */
  readonly isExact: boolean;
  readonly subproblems: Subproblems;
  readonly #problem: Problem;
  readonly #context: MethodContext;
  readonly #room: Room;
  readonly #limit: Widths;
  readonly #within: ShiftSearch;
  readonly #anywhere: ShiftSearch;
  readonly #varied: Float64Array;
  /** For each duty, the witnesses that it had last; and one that is known to do, however dearly. */
  readonly #recent: SparseVector[][];
  readonly #givenFor: Map<number, SparseVector[]>;

  /** `given` are the witnesses of some safe pattern, with ascending indices. */
  constructor(problem: Problem, given: readonly SparseVector[], context: MethodContext, random: () => number) {
    const { equations: matrix, status, cost, lowerLevel, upperLevel, slidingLevel } = problem;
    const options = { highs: context.highs, shouldStop: context.budget.isSpent };
    const sensitive = cellsWithStatus(problem, Status.sensitive);
    const least = cost.reduce((all, own) => (own > 0 ? Math.min(all, own) : all), 1);
    this.#problem = problem;
    this.#context = context;
    this.#room = roomOf(problem);
    this.#limit = new Widths(problem);
    this.#varied = cost.map((own) => (own || TOKEN * least) * (1 + 0.01 * random()));
    this.#within = new ShiftSearch(
      { matrix, above: this.#limit.above, below: this.#limit.below, cost: cost.map(() => 1 + random()) },
      options,
    );
    this.subproblems = new Subproblems(
      this.#within,
      context.inexactCuts ? 'inexact' : 'finished',
      context.budget.isSpent,
    );
    this.#anywhere = new ShiftSearch({ matrix, ...this.#room, cost: this.#varied.slice() }, options);
    for (const [cell, own] of status.entries()) if (own === Status.fixed) this.#anywhere.setOpen(cell, false);
    this.#givenFor = new Map(sensitive.map((cell) => [cell, []]));
    for (const witness of given) for (const cell of witness.indices) this.#givenFor.get(cell)?.push(witness);

    let isExact = true;
    this.duties = sensitive
      .flatMap((cell) => {
        const [reachUp, reachDown] = [1, -1].map((sign) => this.#givenReach(cell, sign));
        let [up, down] = [upperLevel[cell], lowerLevel[cell]];
        if (Math.max(up, down) < 1 || up + down < slidingLevel[cell]) {
          isExact = false;
          up = Math.min(reachUp, Math.max(1, up, slidingLevel[cell] - down));
          down = Math.min(reachDown, Math.max(up < 1 - 1e-9 ? 1 : 0, down, slidingLevel[cell] - up));
        }
        return [
          { cell, amount: up },
          { cell, amount: -down },
        ].filter(({ amount }) => amount !== 0);
      })
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
    this.isExact = isExact;
    this.#recent = this.duties.map(() => []);
  }

  get work(): number {
    return this.subproblems.work + this.#anywhere.work;
  }

  /** The given witnesses alone, each cut down to a duty's amount. It needs no search. */
  fromGiven(): SparseVector[] {
    const widths = new Widths(this.#problem);
    return this.duties.map((duty) => {
      const witness = this.#cheapestGiven(duty, widths);
      widths.hold(witness);
      return witness;
    });
  }

  /** A witness for each duty, which widens `start` as little as it can. Undefined if the run was stopped. */
  widen(start: Room, onTurn: (done: number) => void): SparseVector[] | undefined {
    const widths = this.#limit.set(start);
    const witnesses: SparseVector[] = [];
    const prices = this.#pricesFor(widths);
    for (const { cell, amount } of this.duties)
      widths.hold({ indices: Int32Array.of(cell), values: Float64Array.of(amount) });
    for (const [i, duty] of this.duties.entries()) {
      prices.setSize(Math.abs(duty.amount));
      onTurn(i);
      const witness =
        this.#recent[i].find((old) => widths.costOf(old, 1) === 0) ??
        shiftOf(this.#within.attempt(duty.cell, duty.amount, PIVOTS / 5)) ??
        this.#cheapest(duty, widths, witnesses[i - 1]);
      if (!this.#context.budget.takeStep()) return undefined;
      widths.hold(witness);
      prices.update(witness);
      witnesses.push(this.#remember(i, witness));
    }
    return witnesses;
  }

  /**
   * Widens `start` until each duty is met against every insider who can refute its witness, and returns the further
   * witnesses. Undefined if the run was stopped, or some duty cannot be met.
   */
  widenAgainstInsiders(
    start: Widths,
    witnesses: readonly SparseVector[],
    exposures: Exposures,
    allowances: Allowances,
  ): SparseVector[] | undefined {
    const widths = this.#limit.set(start);
    const prices = this.#pricesFor(widths);
    const further: SparseVector[] = [];
    for (const [i, { cell, amount }] of this.duties.entries()) {
      if (exposures.guarded[cell] < Strength.full) continue;
      prices.setSize(Math.abs(amount));
      const refuters = (witness: SparseVector) =>
        refutersOf(witness, exposures, exposures.guarded[cell] >= Strength.strict);
      let threats = [...refuters(witnesses[i])].filter((who) => who !== exposures.dominant[cell]);
      while (threats.length > 0) {
        const [insider, ...others] = threats;
        const owed = allowances.owed(cell, amount, insider);
        threats = others;
        if (owed === 0) continue;
        const witness = this.#cheapestFor(cell, Math.sign(amount) * owed, allowances.knowledge(cell, insider));
        if (!this.#context.budget.takeStep()) return undefined;
        if (!witness) {
          if (!allowances.lower(cell, amount, insider)) return undefined;
          threats.unshift(insider);
          continue;
        }
        widths.hold(witness);
        prices.update(witness);
        further.push(witness);
        const left = refuters(witness);
        if (owed === Math.abs(amount)) threats = threats.filter((who) => left.has(who));
      }
    }
    start.set(widths);
    return further;
  }

  /** Benders's subproblems: a ray for each duty that these widths are found not to meet. Undefined if the run was stopped. */
  faultsOf(widths: Room): { duty: Duty; ray: SparseVector }[] | undefined {
    const limit = this.#limit.set(widths);
    const faults = [];
    for (const [i, duty] of this.duties.entries()) {
      if (this.#recent[i].some((old) => limit.costOf(old, 1) === 0)) continue;
      const outcome = this.subproblems.solve(duty.cell, duty.amount);
      if (!this.#context.budget.takeStep()) return undefined;
      if (outcome.status === 'optimal') this.#remember(i, outcome.shift);
      else if (outcome.status === 'infeasible') faults.push({ duty, ray: outcome.ray });
    }
    return faults;
  }

  [Symbol.dispose](): void {
    this.#within[Symbol.dispose]();
    this.#anywhere[Symbol.dispose]();
  }

  /** Keeps each cell's price in step with the share of a move that its interval does not hold yet. */
  #pricesFor(widths: Widths) {
    const prices = this.#anywhere.model.cost;
    let [size, pricedAt] = [0, Infinity];
    const reprice = (cell: number) => {
      const had = (Math.min(size, widths.above[cell]) + Math.min(size, widths.below[cell])) / (2 * size);
      prices[cell] = this.#varied[cell] * (1 + TOKEN - had);
    };
    return {
      setSize(next: number): void {
        size = next;
        if (size * REPRICING >= pricedAt) return;
        for (let cell = 0; cell < prices.length; cell++) reprice(cell);
        pricedAt = size;
      },
      update({ indices }: SparseVector): void {
        for (const cell of indices) reprice(cell);
      },
    };
  }

  /** A witness that a contributor with this knowledge cannot refute: within the widths, if one is found there. */
  #cheapestFor(cell: number, amount: number, knowledge: Knowledge): SparseVector | undefined {
    const [within, anywhere] = [this.#within, this.#anywhere];
    return (
      shiftOf(within.restricted(knowledge, () => within.attempt(cell, amount, PIVOTS / 5))) ??
      shiftOf(anywhere.restricted(knowledge, () => anywhere.solve(cell, amount)))
    );
  }

  #remember(duty: number, witness: SparseVector): SparseVector {
    this.#recent[duty] = [witness, ...this.#recent[duty].filter((old) => old !== witness).slice(0, 1)];
    return witness;
  }

  /** The last duty is often the same cell's other direction, and then its witness may serve in reverse. */
  #cheapest(duty: Duty, widths: Widths, last: SparseVector | undefined): SparseVector {
    const found = shiftOf(this.#anywhere.attempt(duty.cell, duty.amount, PIVOTS));
    const others = [
      ...(this.#givenFor.get(duty.cell) ?? []),
      ...(last && entryAt(last, duty.cell) !== 0 ? [last] : []),
    ];
    return this.#cheapestOf(found ? [found, ...others] : others, duty, widths);
  }

  #cheapestGiven(duty: Duty, widths: Widths): SparseVector {
    return this.#cheapestOf(this.#givenFor.get(duty.cell) ?? [], duty, widths);
  }

  #cheapestOf(witnesses: readonly SparseVector[], { cell, amount }: Duty, widths: Widths): SparseVector {
    let best = { witness: witnesses[0], factor: 0, cost: Infinity };
    for (const witness of witnesses) {
      const wanted = amount / entryAt(witness, cell);
      const most = mostOf(witness, Math.sign(wanted), this.#room);
      if (most < Math.abs(wanted) * (1 - 1e-9)) continue;
      const factor = Math.sign(wanted) * Math.min(most, Math.abs(wanted));
      const cost = widths.costOf(witness, factor);
      if (cost < best.cost) best = { witness, factor, cost };
    }
    return scaled(best.witness, best.factor);
  }

  #givenReach(cell: number, sign: number): number {
    return (this.#givenFor.get(cell) ?? []).reduce((reach, witness) => {
      const entry = entryAt(witness, cell);
      return Math.max(reach, Math.abs(entry) * mostOf(witness, sign * Math.sign(entry), this.#room));
    }, 0);
  }
}

const shiftOf = (outcome: ShiftOutcome) => (outcome.status === 'optimal' ? outcome.shift : undefined);

/** The contributors who can tell from their own figures that a shift is false. */
function refutersOf(
  { indices, values }: SparseVector,
  { insider, floors }: Exposures,
  withFloors: boolean,
): Set<number> {
  const refuters = new Set<number>();
  for (const [i, cell] of indices.entries()) {
    if (insider[cell] >= 0) refuters.add(insider[cell]);
    if (withFloors && floors && Math.abs(values[i]) > (values[i] > 0 ? floors.above : floors.below)[cell])
      refuters.add(floors.holder[cell]);
  }
  return refuters;
}
