// The projections of a problem, as further variables of the model that the searches share.

import { TOLERANCE } from '../../../solve/shift/model.ts';
import type { Answer, AnswererState, Query, Update } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import {
  entryAt,
  largestSize,
  RowCombiner,
  type SparseMatrix,
  type SparseVector,
  transpose,
} from '../../../solve/sparse.ts';
import { EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import { reaches } from '../../witnesses/witness.ts';
import type { Prices } from '../pattern/prices.ts';
import type { Reduction } from '../problem/reduction.ts';
import { PROJECTIONS_FROM_ENTRIES } from '../tuning.ts';
import { Projection } from './projection.ts';

type Search = (query: Query) => Task<Answer>;

/** For each cell, the equations that it is in; and the combiner that finds a shift's residual from them. */
interface Columns {
  readonly rowsOf: SparseMatrix;
  readonly combiner: RowCombiner;
}

export class Projections {
  readonly #all: Projection[] = [];
  readonly #reduction: Reduction;
  readonly #prices: Prices;
  readonly #columns: Columns | undefined;

  constructor(reduction: Reduction, linesOf: SparseMatrix, prices: Prices) {
    const { ties, problem, lines } = reduction;
    this.#reduction = reduction;
    this.#prices = prices;
    if (!ties || lines.values.length < PROJECTIONS_FROM_ENTRIES) return;
    const measureOf = Int32Array.from(problem.status, (_, cell) => ties.measureOf[reduction.original(cell)]);
    let variables = problem.cellCount;
    for (const moving of ties.moving) {
      const projection = new Projection(reduction, linesOf, measureOf, moving, variables);
      variables += projection.followers.length;
      this.#all.push(projection);
    }
    const rowsOf = transpose(problem.equations);
    this.#columns = { rowsOf, combiner: new RowCombiner(rowsOf) };
  }

  get areUsed(): boolean {
    return this.#all.length > 0;
  }

  /** The searches' model of the problem, with the projections' variables and equations after its own. */
  extended(state: AnswererState): AnswererState {
    if (this.#all.length === 0) return state;
    const { model, usable, inner = [] } = state;
    const variables = this.#all.flatMap(({ followers }) => followers);
    const equations = new EquationsBuilder();
    equations.addAll(this.#reduction.problem.equations);
    for (const projection of this.#all) projection.addRows(this.#reduction.problem.equations, equations);
    const roomTo = (own: Float64Array, sign: number) =>
      Float64Array.from([...own, ...variables.map((followers) => Projection.room(followers, model, sign))]);
    return {
      model: {
        matrix: equations.build(usable.length + variables.length),
        above: roomTo(model.above, 1),
        below: roomTo(model.below, -1),
        cost: Float64Array.from([...model.cost, ...variables.map((followers) => this.#costOf(followers))]),
      },
      usable: Uint8Array.from([
        ...usable,
        ...variables.map((followers) => Number(followers.every(([cell]) => usable[cell]))),
      ]),
      inner: Uint8Array.from([...inner, ...variables.map(() => 0)]),
    };
  }

  /** The updates of the variables that move a cell whose price has changed. */
  updatesFor(cell: number): Update[] {
    return this.#all.flatMap((projection) =>
      projection
        .leadersOf(cell)
        .map(
          ([variable]): Update => [
            variable,
            this.#costOf(projection.followers[variable - projection.firstVariable]),
            false,
          ],
        ),
    );
  }

  /** Tries a query in each projection of its cell's measure, and in the entire problem only if none has a witness. */
  *search(query: Query, search: Search): Task<Answer> {
    for (const projection of this.#all.filter((other) => other.leads(query.pinned))) {
      const answer = yield* this.#within(projection, search(query));
      if (answer?.status === 'optimal' && this.#answers(query, answer)) return answer;
    }
    return yield* search(query);
  }

  /** A search moves its pinned variable whatever holds it, and so also the cells that follow it. Those may not be free to move. */
  #answers(
    { amount, closed = [], limits }: Query,
    { shift, residual }: Extract<Answer, { status: 'optimal' }>,
  ): boolean {
    const { status, value, lower, upper } = this.#reduction.problem;
    const fits = (change: number, above: number, below: number) =>
      reaches(change > 0 ? above : below, Math.abs(change));
    return (
      residual <= TOLERANCE.residual * Math.abs(amount) &&
      closed.every((cell) => entryAt(shift, cell) === 0) &&
      (!limits || limits.indices.every((cell, i) => fits(entryAt(shift, cell), limits.above[i], limits.below[i]))) &&
      shift.indices.every(
        (cell, i) =>
          status[cell] !== Status.fixed && fits(shift.values[i], upper[cell] - value[cell], value[cell] - lower[cell]),
      )
    );
  }

  /** Runs a task with its queries projected and its answers lifted. Undefined if the projection has no witness. */
  *#within(projection: Projection, task: Task<Answer>): Task<Answer | undefined> {
    let step = task.next();
    while (!step.done) {
      const answer = yield projection.projected(step.value);
      if (answer.status === 'infeasible') return undefined;
      const lifted = answer.status === 'optimal' ? this.#witnessFrom(projection.lifted(answer.shift)) : {};
      if (!lifted) return undefined;
      step = task.next({ ...answer, ...lifted });
    }
    return step.value;
  }

  /** Adds the sums of the other measures' unions. Undefined if some equation is broken all the same. */
  #witnessFrom(changes: Map<number, number>): { shift: SparseVector; residual: number } | undefined {
    const { rowsOf, combiner } = this.#columns as Columns;
    const { equations } = this.#reduction.problem;
    const noise = TOLERANCE.zero * changes.values().reduce((most, change) => Math.max(most, Math.abs(change)), 0);
    for (const row of new Set([...changes.keys()].flatMap((cell) => [...membersOf(rowsOf, cell)]))) {
      const sum = equations.columns[equations.starts[row]];
      if (!this.#reduction.isSum(sum) || changes.has(sum)) continue;
      const change = membersOf(equations, row).reduce((all, part) => all + (changes.get(part) ?? 0), 0);
      if (Math.abs(change) > noise) changes.set(sum, change);
    }
    const indices = Int32Array.from(changes.keys()).sort();
    const shift = { indices, values: Float64Array.from(indices, (cell) => changes.get(cell) as number) };
    const residual = largestSize(combiner.combine(shift).values);
    return residual <= TOLERANCE.residual * largestSize(shift.values) ? { shift, residual } : undefined;
  }

  /** A decision that owns several of the cells is paid for once. */
  #costOf(followers: Projection['followers'][number]): number {
    const { of } = this.#reduction.decisions;
    const [[first]] = followers;
    const others = new Set(followers.map(([cell]) => of[cell]).filter((decision) => decision !== of[first]));
    return others.values().reduce((sum, decision) => sum + this.#prices.of(decision), this.#prices.searchCost(first));
  }
}
