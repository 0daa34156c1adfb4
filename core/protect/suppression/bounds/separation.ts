import { activityOf } from '../../../solve/covering/row.ts';
import { Subproblems } from '../../../solve/shift/cut-loop.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import { entryAt, indicesWhere, type SparseVector } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import type { MethodContext } from '../../method.ts';
import type { Move } from '../../witnesses/move.ts';
import { mostPreferredFirst } from '../search/pattern-circuits.ts';
import { SEPARATION, WORK } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { type Cut, capacityCut, coverCut } from './cuts.ts';

/** A move that every safe pattern allows. */
interface Demand extends Move {
  readonly isEitherWay?: boolean;
  /** The first round in which it is tried again. That is never, once a shift has made it with no secondary cell. */
  nextRound: number;
  /** The rounds that it sits out after it was met. They grow while it keeps being met. */
  rest: number;
}

/**
 * Finds the cuts that a fractional solution x violates. For each move by an amount a, it looks for a shift in which a safe
 * cell i has the room x[d(i)]·min(room[i], |a|). So a cell that is half hidden carries half of the move.
 */
export class Separation {
  readonly subproblems: Subproblems;
  readonly #workspace: Workspace;
  readonly #search: ShiftSearch;
  /** How far each cell is hidden. */
  readonly #shares: Float64Array;
  readonly #demands = new Map<string, Demand>();
  readonly #demandsOf: (Demand[] | undefined)[];
  #round = 0;
  #work = 0;

  constructor(workspace: Workspace, { highs, inexactCuts }: MethodContext) {
    const { problem, cells, duties, budget } = workspace;
    const { cellCount, equations } = problem;
    this.#workspace = workspace;
    this.#shares = new Float64Array(cellCount);
    this.#demandsOf = new Array(cellCount).fill(undefined);
    const [above, below] = [cells.above.slice(), cells.below.slice()];
    this.#search = new ShiftSearch(
      { matrix: equations, above, below, cost: new Float64Array(cellCount), shares: this.#shares },
      { highs, shouldStop: budget.isSpent },
    );
    this.subproblems = new Subproblems(this.#search, inexactCuts ? 'inexact' : 'skipped', budget.isSpent);
    for (const duty of duties.largestFirst())
      this.#demand(`${duty}`, { cell: duties.cell(duty), amount: duties.amount(duty) });
  }

  get work(): number {
    return this.subproblems.work + this.#work;
  }

  /** Stops early, with the cuts so far, once its work reaches `workLimit` or the budget is spent. */
  cutsAt(fractional: Float64Array, workLimit: number): Cut[] {
    this.#round++;
    this.#addCostlyMoves();
    this.#open(fractional);
    const cuts: Cut[] = [];
    const hasCut = new Set<number>();
    for (const demand of this.#demands.values()) {
      if (demand.nextRound > this.#round || hasCut.has(demand.cell)) continue;
      if (this.work >= workLimit || this.#workspace.budget.isSpent()) break;
      const cut = this.#separate(demand);
      if (!cut || activityOf(cut, fractional) >= 1) this.#postpone(demand);
      else {
        demand.rest = 0;
        hasCut.add(demand.cell);
      }
      if (cut) cuts.push(cut);
    }
    return cuts;
  }

  [Symbol.dispose](): void {
    this.#search[Symbol.dispose]();
  }

  #demand(key: string, move: Move & { isEitherWay?: boolean }): void {
    if (move.amount === 0 || this.#demands.has(key)) return;
    const demand = { ...move, nextRound: 0, rest: 0 };
    this.#demands.set(key, demand);
    this.#demandsOf[move.cell] = [...(this.#demandsOf[move.cell] ?? []), demand];
  }

  #addCostlyMoves(): void {
    const { duties, costlyMoves } = this.#workspace;
    for (const [key, { duty, insider }] of costlyMoves.byLevel) this.#demand(key, duties.moveAgainst(duty, insider));
    for (const [key, { cell, held = [] }] of costlyMoves.byUnit)
      this.#demand(`unit ${key}`, { cell, amount: 1, held, isEitherWay: true });
  }

  #open(fractional: Float64Array): void {
    const { problem, decisions, circuits } = this.#workspace;
    const [search, shares] = [this.#search, this.#shares];
    const { leastShare, fullShare, partialPreference } = SEPARATION;
    for (let cell = 0; cell < shares.length; cell++) {
      const status = problem.status[cell];
      const share = status === Status.safe ? fractional[decisions.of[cell]] : Number(status !== Status.fixed);
      shares[cell] = share < leastShare ? 0 : share > fullShare ? 1 : share;
      search.setOpen(cell, shares[cell] > 0);
      // Any shift will do. These costs favour the cells that are most hidden, and differ a little so that ties are rare.
      search.model.cost[cell] = (3 + (cell % 97) / 97) / (shares[cell] || 1);
    }
    const preference = circuits.preference.map((full, cell) =>
      shares[cell] < 1 ? full * shares[cell] * partialPreference : full,
    );
    const open = indicesWhere(shares.length, (cell) => shares[cell]);
    this.#work += search.eliminate(mostPreferredFirst(open, preference)).work + WORK.perCell * shares.length;
  }

  #postpone(demand: Demand): void {
    if (demand.nextRound > this.#round) return;
    demand.nextRound = this.#round + 1 + demand.rest;
    demand.rest = Math.min(SEPARATION.longestRest, demand.rest + 1);
  }

  #separate(demand: Demand): Cut | undefined {
    const { cell, amount, held = [], isEitherWay } = demand;
    const { cells } = this.#workspace;
    const rays: SparseVector[] = [];
    for (const sign of isEitherWay ? [1, -1] : [1]) {
      const outcome = this.#search.restricted(demand, () =>
        this.subproblems.solve(cell, sign * amount * SEPARATION.askedShare, { byCircuits: true }),
      );
      if (outcome.status === 'optimal') this.#offer(outcome.shift);
      if (outcome.status !== 'infeasible') return undefined;
      rays.push(outcome.ray);
    }
    if (!isEitherWay) return capacityCut(rays[0], demand, cells);
    // If a cell that is always hidden can carry part of the move along a ray, no cover cut follows from that ray.
    const isGiven = (other: number) => cells.status[other] !== Status.safe && cells.status[other] !== Status.fixed;
    const carries = ({ indices, values }: SparseVector) =>
      indices.some(
        (other, i) => isGiven(other) && !held.includes(other) && (values[i] > 0 ? cells.above : cells.below)[other] > 0,
      );
    return rays.some(carries) ? undefined : coverCut(rays, (other) => !held.includes(other), cells);
  }

  /** Postpones every demand that a multiple of this shift meets. */
  #offer(shift: SparseVector): void {
    const { indices, values } = shift;
    const { above, below, status } = this.#workspace.cells;
    // The largest multiples, either way, that the cells have room for; and the least share for each unit of change.
    let [forward, backward, leastShare, isFree] = [Infinity, Infinity, Infinity, true];
    for (let i = 0; i < indices.length; i++) {
      const cell = indices[i];
      const share = this.#shares[cell] / Math.abs(values[i]);
      forward = Math.min(forward, share * (values[i] > 0 ? above : below)[cell]);
      backward = Math.min(backward, share * (values[i] > 0 ? below : above)[cell]);
      if (this.#shares[cell] < 1) leastShare = Math.min(leastShare, share);
      isFree &&= status[cell] !== Status.safe;
    }
    for (let i = 0; i < indices.length; i++) {
      if (leastShare * Math.abs(values[i]) < 1 - 1e-9) continue;
      for (const demand of this.#demandsOf[indices[i]] ?? []) {
        const multiple = (demand.amount * SEPARATION.askedShare) / values[i];
        const room = demand.isEitherWay ? Math.max(forward, backward) : multiple > 0 ? forward : backward;
        if (
          Math.abs(multiple) > room * (1 + 1e-9) ||
          demand.limits ||
          demand.held?.some((held) => entryAt(shift, held))
        )
          continue;
        if (isFree) demand.nextRound = Infinity;
        else this.#postpone(demand);
      }
    }
    this.#work += WORK.perEntry * 3 * indices.length;
  }
}
