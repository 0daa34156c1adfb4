import { ShiftSearch } from '../../solve/search.ts';
import {
  cellsWithStatus,
  hiddenFromTheStart,
  type Problem,
  roomOf,
  Status,
  secondaryLoss,
  seedOf,
} from '../../table/problem.ts';
import type { MethodContext, Progress } from '../method.ts';
import { Needs } from './needs.ts';
import { partnerBound } from './partner-bound.ts';
import { Witnesses } from './witnesses.ts';

/** A suppression pattern in the making, with its evidence and the search that extends it. */
export class Pattern {
  readonly problem: Problem;
  readonly hidden: Uint8Array;
  readonly needs: Needs;
  readonly witnesses: Witnesses;
  readonly search: ShiftSearch;
  loss: number;
  readonly lowerBound: number;
  readonly #sensitive: number[];
  /** What a hidden cell costs a search: next to nothing, and varied so that routes seldom tie. */
  readonly tokenCost: Float64Array;

  constructor(problem: Problem, context: MethodContext) {
    const room = roomOf(problem);
    this.problem = problem;
    this.hidden = hiddenFromTheStart(problem);
    this.loss = secondaryLoss(problem, this.hidden).loss;
    this.lowerBound = this.loss + partnerBound(problem, this.hidden);
    this.#sensitive = cellsWithStatus(problem, Status.sensitive);
    this.needs = new Needs(problem, room);
    this.witnesses = new Witnesses(this.needs, room);
    this.tokenCost = tokenCosts(problem);
    const cost = this.tokenCost.map((token, cell) => (this.hidden[cell] ? token : token + problem.cost[cell]));
    this.search = new ShiftSearch(
      { matrix: problem.equations, ...room, cost },
      { ...context, shouldStop: context.budget.isSpent },
    );
    for (let cell = 0; cell < problem.cellCount; cell++) {
      if (problem.status[cell] === Status.fixed) this.search.setOpen(cell, false);
    }
  }

  progress(title: string, done: number, total: number): Progress {
    const isMet = (need: number) => this.needs.distance[need] === 0 || this.witnesses.of(need) !== undefined;
    const proved = this.#sensitive.filter((cell) => isMet(2 * cell) && isMet(2 * cell + 1)).length;
    const sensitive = this.#sensitive.length;
    return {
      title,
      done,
      total,
      proved,
      sensitive,
      loss: this.loss,
      lowerBound: this.lowerBound,
      hasResult: proved === sensitive,
    };
  }

  hide(cell: number): void {
    this.hidden[cell] = 1;
    this.loss += this.problem.cost[cell];
    this.search.model.cost[cell] = this.tokenCost[cell];
  }

  publish(cell: number): void {
    this.hidden[cell] = 0;
    this.loss -= this.problem.cost[cell];
    this.search.model.cost[cell] = this.tokenCost[cell] + this.problem.cost[cell];
  }
}

function tokenCosts(problem: Problem): Float64Array {
  const costs = problem.cost.filter((cost, cell) => cost > 0 && problem.status[cell] === Status.safe).sort();
  const token = 1e-3 * (costs[Math.floor(costs.length / 20)] ?? 1);
  let state = seedOf(problem);
  // Fixed cells draw nothing, so a table gives the same pattern with or without its empty cells.
  return problem.cost.map((_, cell) => {
    if (problem.status[cell] === Status.fixed) return token;
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return token * (1 + state / 2 ** 32);
  });
}
