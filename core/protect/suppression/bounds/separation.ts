import { Subproblems } from '../../../solve/shift/cut-loop.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import type { MethodContext } from '../../method.ts';
import type { Move } from '../../witnesses/duties.ts';
import type { Pattern } from '../pattern/pattern.ts';
import { type Cut, capacityCut, coverCut, roomDuring } from './cuts.ts';

/** A cut that is missed by less is not worth a row. */
const SHORTFALL = 0.02;

export function isBrokenBy({ indices, values }: Cut, shares: Float64Array): boolean {
  return values.reduce((sum, weight, i) => sum + weight * shares[indices[i]], 0) < 1 - SHORTFALL;
}

/** A move that every safe pattern allows. */
interface Demand extends Move {
  readonly isEitherWay?: boolean;
  /** The last shift that made it, scaled to a distance of 1. It often still fits. */
  fit?: SparseVector;
  isSettled?: boolean;
}

/** Finds the cuts that a pattern of partly hidden cells breaks. A cell hidden by half carries half of a move. */
export class Separation {
  readonly subproblems: Subproblems;
  readonly #pattern: Pattern;
  readonly #search: ShiftSearch;
  readonly #demands: Demand[];
  readonly #demandsOf: Map<number, Demand[]>;
  #shares: Float64Array = new Float64Array(0);
  #partial: number[] = [];

  constructor(pattern: Pattern, { highs, inexactCuts }: MethodContext) {
    const { problem, cells, duties } = pattern;
    this.#pattern = pattern;
    this.#search = new ShiftSearch(
      {
        matrix: problem.equations,
        above: cells.above.slice(),
        below: cells.below.slice(),
        cost: problem.cost.map(() => 1 + pattern.random()),
      },
      { highs, shouldStop: pattern.budget.isSpent },
    );
    this.subproblems = new Subproblems(this.#search, inexactCuts ? 'inexact' : 'skipped', pattern.budget.isSpent);
    const hardLevels = Map.groupBy(pattern.hardLevels.values(), ({ duty }) => duty);
    this.#demands = duties
      .largestFirst()
      .flatMap((duty) => [
        { cell: duties.cell(duty), amount: duties.amount(duty) },
        ...(hardLevels.get(duty) ?? []).map(({ insider }) => duties.moveAgainst(duty, insider)),
      ])
      .filter(({ amount }) => amount !== 0);
    for (const { cell, held = [] } of pattern.hardBudges.values())
      this.#demands.push({ cell, amount: 1, held, isEitherWay: true });
    this.#demandsOf = Map.groupBy(this.#demands, ({ cell }) => cell);
  }

  get work(): number {
    return this.subproblems.work;
  }

  /** Stops early, with the cuts so far, once its work reaches `workLimit` or the budget is spent. */
  cutsBrokenBy(shares: Float64Array, workLimit: number): Cut[] {
    const { problem, budget } = this.#pattern;
    const search = this.#search;
    this.#shares = shares;
    this.#partial = [...shares.keys()].filter((cell) => shares[cell] > 0);
    for (const [cell, status] of problem.status.entries())
      search.setOpen(cell, status === Status.safe ? shares[cell] > 0 : status !== Status.fixed);
    for (const cell of this.#partial) search.model.cost[cell] = (3 + (cell % 97) / 97) / shares[cell];
    const cuts = new Map<string, Cut>();
    for (const demand of this.#demands) {
      if (demand.isSettled || (demand.fit && this.#fits(demand, demand.fit))) continue;
      if (this.work >= workLimit || budget.isSpent()) break;
      const cut = this.#separate(demand);
      if (!cut || !isBrokenBy(cut, shares)) continue;
      // Demands come largest first, so the first cut on a set of cells is the strongest.
      const key = cut.indices.toSorted().join();
      if (!cuts.has(key)) cuts.set(key, cut);
    }
    return [...cuts.values()];
  }

  [Symbol.dispose](): void {
    this.#search[Symbol.dispose]();
  }

  /** How much of a move by `distance` a cell can carry, in one direction. */
  #room(cell: number, sign: number, distance: number): number {
    const { cells } = this.#pattern;
    const room = (sign > 0 ? cells.above : cells.below)[cell];
    return cells.status[cell] === Status.safe ? this.#shares[cell] * Math.min(room, distance) : room;
  }

  #fits(demand: Demand, { indices, values }: SparseVector, scale = 1): boolean {
    const distance = Math.abs(demand.amount);
    for (let i = 0; i < indices.length; i++) {
      const change = values[i] * scale * distance * (1 - SHORTFALL);
      const known = roomDuring(demand, indices[i], change, this.#pattern.cells);
      if (Math.abs(change) > Math.min(known, this.#room(indices[i], change, distance)) * (1 + 1e-9)) return false;
    }
    return true;
  }

  #separate(demand: Demand): Cut | undefined {
    const { cell, amount, held = [], isEitherWay } = demand;
    const search = this.#search;
    const { cells } = this.#pattern;
    const distance = Math.abs(amount);
    for (const other of this.#partial) {
      search.model.above[other] = this.#room(other, 1, distance);
      search.model.below[other] = this.#room(other, -1, distance);
    }
    const rays: SparseVector[] = [];
    for (const sign of isEitherWay ? [1, -1] : [Math.sign(amount)]) {
      const outcome = search.restricted(demand, () => this.subproblems.solve(cell, sign * distance * (1 - SHORTFALL)));
      if (outcome.status === 'optimal') this.#share(outcome.shift);
      if (outcome.status !== 'infeasible') return undefined;
      rays.push(outcome.ray);
    }
    if (!isEitherWay) return capacityCut(rays[0], demand, cells);
    // With a cell on it that is always hidden, a ray says nothing about the others.
    const isGiven = (other: number) => cells.status[other] !== Status.safe && cells.status[other] !== Status.fixed;
    const carries = ({ indices, values }: SparseVector) =>
      indices.some((other, i) => isGiven(other) && !held.includes(other) && this.#room(other, values[i], 1) > 0);
    return rays.some(carries) ? undefined : coverCut(rays, (other) => !held.includes(other), cells);
  }

  /** Offers a shift to every demand whose cell it moves. */
  #share(shift: SparseVector): void {
    const { indices, values } = shift;
    const isFree = indices.every((cell) => this.#pattern.cells.status[cell] !== Status.safe);
    for (const [i, cell] of indices.entries()) {
      for (const demand of this.#demandsOf.get(cell) ?? []) {
        if (demand.isSettled) continue;
        const scales = demand.isEitherWay ? [1, -1] : [Math.sign(demand.amount)];
        const scale = scales.map((sign) => sign / values[i]).find((scale) => this.#fits(demand, shift, scale));
        if (scale === undefined) continue;
        demand.fit = { indices, values: values.map((value) => value * scale) };
        demand.isSettled = isFree;
      }
    }
  }
}
