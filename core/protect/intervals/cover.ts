import type { Exposures } from '../../rules/exposures.ts';
import { Strength } from '../../rules/marked.ts';
import type { Budget } from '../../solve/budget.ts';
import { Subproblems } from '../../solve/shift/cut-loop.ts';
import type { ShiftOutcome } from '../../solve/shift/model.ts';
import { Lookahead } from '../../solve/shift/pool/lookahead.ts';
import { ShiftSearch } from '../../solve/shift/search.ts';
import { entryAt, type SparseVector } from '../../solve/sparse.ts';
import { type Problem, type Room, roomOf, Status } from '../../table/problem.ts';
import { type MethodContext, randomFor } from '../method.ts';
import type { Allowances } from '../witnesses/allowances.ts';
import type { Move } from '../witnesses/move.ts';
import { cheapestOf, type KnownWitnesses } from './known-witnesses.ts';
import { WIDENING } from './tuning.ts';
import { WidthPrices } from './width-prices.ts';
import { Widths } from './widths.ts';

/** Finds a witness for each move: within given widths if it can, and otherwise by widening them. */
export class Cover {
  /** The moves of the upward and downward duties, largest first. */
  readonly moves: readonly Move[];
  readonly subproblems: Subproblems;
  readonly #known: KnownWitnesses;
  readonly #budget: Budget;
  readonly #room: Room;
  /** The widths being worked on. Their arrays are the room of the search `#within`. */
  readonly #widths: Widths;
  readonly #within: ShiftSearch;
  /** Makes the searches of `#within`, on several threads where that pays. */
  readonly #lookahead: Lookahead;
  /** A search that has all the room of the a priori bounds, and pays for what lies beyond the widths. */
  readonly #anywhere: ShiftSearch;
  readonly #costs: Float64Array;
  /** For each move, the last two witnesses that made it. One of them often still fits. */
  readonly #recent: SparseVector[][];

  constructor(problem: Problem, moves: readonly Move[], known: KnownWitnesses, context: MethodContext) {
    const { equations: matrix, status, cost } = problem;
    const { highs, budget, inexactCuts, threads = 1 } = context;
    const options = { highs, shouldStop: budget.isSpent };
    const random = randomFor(context, problem, 'widths');
    const negligible = WIDENING.negligibleShare * cost.reduce((least, c) => (c > 0 ? Math.min(least, c) : least), 1);
    this.moves = moves;
    this.#known = known;
    this.#budget = budget;
    this.#room = roomOf(problem);
    this.#widths = new Widths(problem);
    this.#costs = cost.map((amount) => (amount || negligible) * (1 + WIDENING.perturbation * random()));
    const { above, below } = this.#widths;
    this.#within = new ShiftSearch({ matrix, above, below, cost: cost.map(() => 1 + random()) }, options);
    this.#lookahead = new Lookahead(this.#within, options, threads);
    this.subproblems = new Subproblems(this.#within, inexactCuts ? 'inexact' : 'finished', budget.isSpent);
    this.#anywhere = new ShiftSearch({ matrix, ...this.#room, cost: this.#costs.slice() }, options);
    for (const cell of status.keys()) if (status[cell] === Status.fixed) this.#anywhere.setOpen(cell, false);
    this.#recent = moves.map(() => []);
  }

  get work(): number {
    return this.subproblems.work + this.#lookahead.pooledWork + this.#anywhere.work;
  }

  /** A witness for each move, which widens `start` as little as it can. Undefined if the run was stopped. */
  widen(start: Room, onTurn: (done: number) => void): SparseVector[] | undefined {
    const widths = this.#widths.set(start);
    const witnesses: SparseVector[] = [];
    const prices = new WidthPrices(this.#anywhere.model.cost, this.#costs, widths);
    for (const { cell, amount } of this.moves)
      widths.hold({ indices: Int32Array.of(cell), values: Float64Array.of(amount) });
    this.#beginSearches(WIDENING.pivotsWithin);
    for (const [i, move] of this.moves.entries()) {
      prices.setDistance(Math.abs(move.amount));
      onTurn(i);
      const witness =
        this.#recentThatFits(i) ?? shiftOf(this.#lookahead.outcomeAt(i)) ?? this.#cheapest(move, witnesses[i - 1]);
      if (!this.#budget.takeStep()) return undefined;
      widths.hold(witness);
      this.#lookahead.roomChanged(witness.indices);
      prices.update(witness);
      witnesses.push(this.#remember(i, witness));
    }
    return witnesses;
  }

  /**
   * Widens `start` until each move can be made against every insider who can refute its witness, and returns the further
   * witnesses. Undefined if the run was stopped, or some move cannot be made.
   */
  widenAgainstInsiders(
    start: Widths,
    witnesses: readonly SparseVector[],
    exposures: Exposures,
    allowances: Allowances,
  ): SparseVector[] | undefined {
    const widths = this.#widths.set(start);
    const prices = new WidthPrices(this.#anywhere.model.cost, this.#costs, widths);
    const further: SparseVector[] = [];
    for (const [i, move] of this.moves.entries()) {
      const { cell, amount } = move;
      if (exposures.guarded[cell] < Strength.full) continue;
      prices.setDistance(Math.abs(amount));
      const refuters = (witness: SparseVector) =>
        refutersOf(witness, exposures, exposures.guarded[cell] >= Strength.strict);
      let threats = [...refuters(witnesses[i])].filter((who) => who !== exposures.dominant[cell]);
      while (threats.length > 0) {
        const [insider, ...others] = threats;
        const owed = allowances.moveAgainst(move, insider);
        threats = others;
        if (owed.amount === 0) continue;
        const witness = this.#cheapestAgainst(owed);
        if (!this.#budget.takeStep()) return undefined;
        if (!witness) {
          if (!allowances.lower(cell, amount, insider)) return undefined;
          threats.unshift(insider);
          continue;
        }
        widths.hold(witness);
        prices.update(witness);
        further.push(witness);
        const left = refuters(witness);
        if (owed.amount === amount) threats = threats.filter((who) => left.has(who));
      }
    }
    start.set(widths);
    return further;
  }

  /** Solves the subproblems: a Farkas certificate for each move that these widths do not allow. Undefined if the run was stopped. */
  faultsOf(widths: Room): { move: Move; ray: SparseVector }[] | undefined {
    this.#widths.set(widths);
    this.#beginSearches(this.subproblems.pivots);
    const faults = [];
    for (const [i, move] of this.moves.entries()) {
      const attempt = this.#lookahead.outcomeAt(i);
      if (!attempt) continue;
      const outcome = this.subproblems.finish(attempt, move.cell, move.amount);
      if (!this.#budget.takeStep()) return undefined;
      if (outcome.status === 'optimal') this.#remember(i, outcome.shift);
      else if (outcome.status === 'infeasible') faults.push({ move, ray: outcome.ray });
    }
    return faults;
  }

  [Symbol.dispose](): void {
    this.#lookahead[Symbol.dispose]();
    this.#within[Symbol.dispose]();
    this.#anywhere[Symbol.dispose]();
  }

  /** Announces a search within the widths for each move that no recent witness makes. */
  #beginSearches(pivots: number): void {
    const { moves } = this;
    this.#lookahead.begin({
      length: moves.length,
      queryAt: (i) =>
        this.#recentThatFits(i) ? undefined : { pinned: moves[i].cell, amount: moves[i].amount, pivots },
    });
  }

  #recentThatFits(place: number): SparseVector | undefined {
    return this.#recent[place].find((witness) => this.#widths.costOf(witness, 1) === 0);
  }

  #remember(place: number, witness: SparseVector): SparseVector {
    this.#recent[place] = [witness, ...this.#recent[place].filter((old) => old !== witness).slice(0, 1)];
    return witness;
  }

  /** A witness that the move's insider cannot refute: within the widths, if one is found there. */
  #cheapestAgainst(move: Move): SparseVector | undefined {
    const [within, anywhere] = [this.#within, this.#anywhere];
    return (
      shiftOf(within.restricted(move, () => within.attempt(move.cell, move.amount, WIDENING.pivotsWithin))) ??
      shiftOf(anywhere.restricted(move, () => anywhere.solve(move.cell, move.amount)))
    );
  }

  /** The last move is often the same cell's other direction, and then its witness may serve in reverse. */
  #cheapest(move: Move, last: SparseVector | undefined): SparseVector {
    const found = shiftOf(this.#anywhere.attempt(move.cell, move.amount, WIDENING.pivotsAnywhere));
    const others = [...this.#known.through(move.cell), ...(last && entryAt(last, move.cell) !== 0 ? [last] : [])];
    return cheapestOf(found ? [found, ...others] : others, move, this.#widths, this.#room);
  }
}

const shiftOf = (outcome: ShiftOutcome | undefined) => (outcome?.status === 'optimal' ? outcome.shift : undefined);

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
