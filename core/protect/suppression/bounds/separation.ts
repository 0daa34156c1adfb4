import { Subproblems } from '../../../solve/shift/cut-loop.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import type { MethodContext } from '../../method.ts';
import type { Move } from '../../witnesses/move.ts';
import { CUTS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { type Cut, capacityCut, coverCut, isViolatedBy, roomDuring } from './cuts.ts';

/** A move is asked for only to this share, so that a failure gives a cut that is violated by enough. */
const ASKED_SHARE = 1 - CUTS.leastViolation;

/** A move that every safe pattern allows. */
interface Demand extends Move {
  readonly isEitherWay?: boolean;
  /** The last shift that made the move, scaled to a distance of 1. It often still fits. */
  fit?: SparseVector;
  /** Whether that shift needs no secondary cell, and so fits every solution. */
  isSettled?: boolean;
}

/**
 * Finds the cuts that a fractional solution x violates. For each move by an amount a, it looks for a shift in which a safe
 * cell i has the room x[d(i)]·min(room[i], |a|). So a cell that is half hidden carries half of the move.
 */
export class Separation {
  readonly subproblems: Subproblems;
  readonly #workspace: Workspace;
  readonly #search: ShiftSearch;
  readonly #demands: Demand[];
  readonly #demandsOf: Map<number, Demand[]>;
  /** How far each cell is hidden, and the cells for which that is more than 0. */
  #hiddenBy: Float64Array = new Float64Array(0);
  #partial: number[] = [];

  constructor(workspace: Workspace, { highs, inexactCuts }: MethodContext) {
    const { problem, cells, duties, costlyMoves, budget, random } = workspace;
    this.#workspace = workspace;
    this.#search = new ShiftSearch(
      {
        matrix: problem.equations,
        above: cells.above.slice(),
        below: cells.below.slice(),
        cost: problem.cost.map(() => 1 + random()),
      },
      { highs, shouldStop: budget.isSpent },
    );
    this.subproblems = new Subproblems(this.#search, inexactCuts ? 'inexact' : 'skipped', budget.isSpent);
    const costlyLevels = costlyMoves.byLevel();
    this.#demands = duties
      .largestFirst()
      .flatMap((duty) => [
        { cell: duties.cell(duty), amount: duties.amount(duty) },
        ...(costlyLevels.get(duty) ?? []).map(({ insider }) => duties.moveAgainst(duty, insider)),
      ])
      .filter(({ amount }) => amount !== 0);
    for (const { cell, held = [] } of costlyMoves.byUnit())
      this.#demands.push({ cell, amount: 1, held, isEitherWay: true });
    this.#demandsOf = Map.groupBy(this.#demands, ({ cell }) => cell);
  }

  get work(): number {
    return this.subproblems.work;
  }

  /** Stops early, with the cuts so far, once its work reaches `workLimit` or the budget is spent. */
  cutsViolatedBy(fractional: Float64Array, workLimit: number): Cut[] {
    const { problem, decisions, budget } = this.#workspace;
    const search = this.#search;
    const hiddenBy = decisions.byCell(fractional);
    this.#hiddenBy = hiddenBy;
    this.#partial = [...hiddenBy.keys()].filter((cell) => hiddenBy[cell] > 0);
    for (const [cell, status] of problem.status.entries())
      search.setOpen(cell, status === Status.safe ? hiddenBy[cell] > 0 : status !== Status.fixed);
    // Any shift will do. These costs favour the cells that are most hidden, and differ a little so that ties are rare.
    for (const cell of this.#partial) search.model.cost[cell] = (3 + (cell % 97) / 97) / hiddenBy[cell];
    const cuts = new Map<string, Cut>();
    for (const demand of this.#demands) {
      if (demand.isSettled || (demand.fit && this.#fits(demand, demand.fit))) continue;
      if (this.work >= workLimit || budget.isSpent()) break;
      const cut = this.#separate(demand);
      if (!cut || !isViolatedBy(cut, fractional)) continue;
      // Demands come largest first, so the first cut on a set of decisions is the strongest.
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
    const { cells } = this.#workspace;
    const room = (sign > 0 ? cells.above : cells.below)[cell];
    return cells.status[cell] === Status.safe ? this.#hiddenBy[cell] * Math.min(room, distance) : room;
  }

  #fits(demand: Demand, { indices, values }: SparseVector, scale = 1): boolean {
    const distance = Math.abs(demand.amount);
    for (let i = 0; i < indices.length; i++) {
      const change = values[i] * scale * distance * ASKED_SHARE;
      const known = roomDuring(demand, indices[i], change, this.#workspace.cells);
      if (Math.abs(change) > Math.min(known, this.#room(indices[i], change, distance)) * (1 + 1e-9)) return false;
    }
    return true;
  }

  #separate(demand: Demand): Cut | undefined {
    const { cell, amount, held = [], isEitherWay } = demand;
    const search = this.#search;
    const { cells } = this.#workspace;
    const distance = Math.abs(amount);
    for (const other of this.#partial) {
      search.model.above[other] = this.#room(other, 1, distance);
      search.model.below[other] = this.#room(other, -1, distance);
    }
    const rays: SparseVector[] = [];
    for (const sign of isEitherWay ? [1, -1] : [Math.sign(amount)]) {
      const outcome = search.restricted(demand, () => this.subproblems.solve(cell, sign * distance * ASKED_SHARE));
      if (outcome.status === 'optimal') this.#offer(outcome.shift);
      if (outcome.status !== 'infeasible') return undefined;
      rays.push(outcome.ray);
    }
    if (!isEitherWay) return capacityCut(rays[0], demand, cells);
    // If a cell that is always hidden can carry part of the move along a ray, no cover cut follows from that ray.
    const isGiven = (other: number) => cells.status[other] !== Status.safe && cells.status[other] !== Status.fixed;
    const carries = ({ indices, values }: SparseVector) =>
      indices.some((other, i) => isGiven(other) && !held.includes(other) && this.#room(other, values[i], 1) > 0);
    return rays.some(carries) ? undefined : coverCut(rays, (other) => !held.includes(other), cells);
  }

  /** Offers a shift to every demand whose cell it moves. */
  #offer(shift: SparseVector): void {
    const { indices, values } = shift;
    const isFree = indices.every((cell) => this.#workspace.cells.status[cell] !== Status.safe);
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
