// Starts from the witnesses of an earlier edition. Most of them still hold. Of the others, most only overstep the bounds of
// a revised cell, or fall a little short of a level that has grown. Mending one of those is a far smaller search than
// finding a new one, since the earlier release has fixed most cells and a new witness must find its way among the rest.

import type { StartingWitness } from '../../../rules/marked.ts';
import type { RoomLimits } from '../../../solve/shift/model.ts';
import type { Answer, Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import { entryAt, placeOf, type SparseVector, scaled } from '../../../solve/sparse.ts';
import { Status } from '../../../table/problem.ts';
import { Witness } from '../../witnesses/witness.ts';
import { RESUME } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

export class CarriedWitnesses {
  readonly #workspace: Workspace;
  /** For each cell, the witnesses that move it. They may overstep their bounds. */
  readonly #through = new Map<number, StartingWitness[]>();
  /** For each cell, the shifts that were found to move it back within its bounds. */
  readonly #mends = new Map<number, StartingWitness[]>();
  readonly #sound = new Map<StartingWitness, Witness | undefined>();

  constructor(workspace: Workspace, given: readonly StartingWitness[]) {
    const { reduction, problem } = workspace;
    const reduce = reduction.reducer();
    this.#workspace = workspace;
    for (const { shift, residual } of given) {
      const witness = { shift: reduce(shift), residual };
      const { indices } = witness.shift;
      if (indices.some((cell) => cell < 0 || problem.status[cell] === Status.fixed)) continue;
      for (const cell of indices) this.#through.get(cell)?.push(witness) ?? this.#through.set(cell, [witness]);
    }
  }

  /** Meets as many of the duties as the witnesses can without any search, and returns how many that is. */
  meet(duties: readonly number[]): number {
    const { evidence, prices } = this.#workspace;
    let met = 0;
    for (const duty of duties) {
      const { support } = this.#workspace.duties.review(duty, this.soundThrough, prices.ofCell);
      if (!support) continue;
      evidence.rely(duty, support);
      met++;
    }
    return met;
  }

  /** The witnesses that move a cell, each scaled down until it keeps within the bounds. */
  readonly soundThrough = (cell: number): Witness[] =>
    (this.#through.get(cell) ?? []).flatMap((given) => {
      if (!this.#sound.has(given)) {
        const scale = this.#furthest(given.shift) || -this.#furthest(scaled(given.shift, -1));
        const within = { shift: scaled(given.shift, scale), residual: given.residual * Math.abs(scale) };
        this.#sound.set(given, scale === 0 ? undefined : new Witness(within, this.#workspace.cells));
      }
      return this.#sound.get(given) ?? [];
    });

  /** Answers a query by mending a witness, if one comes near enough. `search` answers the smaller queries. */
  *mended(query: Query, search: (query: Query) => Task<Answer>): Task<Answer | undefined> {
    const { pinned, amount, closed = [], limits } = query;
    const nearest = limits ? undefined : this.#nearest(query);
    if (!nearest) return undefined;
    let { shift, residual } = nearest;
    let work = 0;
    // Each overstepped cell is moved back by itself. Where there are many, the witness is scaled down and topped up.
    const topsUp = this.#overstepped(shift).length > RESUME.mostMendedCells;
    if (topsUp) shift = scaled(shift, this.#furthest(shift));
    for (let steps = 0; steps <= RESUME.mostMendedCells; steps++) {
      const lacking = amount - entryAt(shift, pinned);
      const [next] =
        Math.abs(lacking) > RESUME.noise * Math.abs(amount)
          ? [{ cell: pinned, by: lacking }]
          : this.#overstepped(shift);
      if (!next) return { status: 'optimal', shift, residual, work };
      const held = next.cell === pinned ? closed : [pinned, ...closed];
      const step = {
        ...query,
        pinned: next.cell,
        amount: next.by,
        closed: held,
        limits: this.#roomLeft(shift, next.cell),
      };
      const answer = this.#reused(step) ?? (yield* this.#searched(step, search));
      work += answer.work;
      if (answer.status !== 'optimal') return undefined;
      const sum = sumOf(shift, answer.shift, RESUME.noise * Math.abs(amount));
      [shift, residual] = [sum.shift, residual + answer.residual + sum.dropped];
    }
    return undefined;
  }

  /** The shortest witness at hand that answers a query. Many witnesses overstep the same few cells, so one mend serves them all. */
  #reused({ pinned, amount, closed = [], limits }: Query & { limits: RoomLimits }): Answer | undefined {
    const { above, below } = this.#workspace.cells;
    let best: StartingWitness | undefined;
    for (const given of [...(this.#mends.get(pinned) ?? []), ...(this.#through.get(pinned) ?? [])]) {
      const { indices, values } = given.shift;
      if ((best && indices.length >= best.shift.indices.length) || closed.some((cell) => placeOf(indices, cell) >= 0))
        continue;
      const scale = amount / entryAt(given.shift, pinned);
      const fits = indices.every((cell, i) => {
        const [change, place] = [scale * values[i], placeOf(limits.indices, cell)];
        const room = place < 0 ? (change > 0 ? above : below)[cell] : (change > 0 ? limits.above : limits.below)[place];
        return cell === pinned || Math.abs(change) <= room;
      });
      if (fits) best = { shift: scaled(given.shift, scale), residual: given.residual * Math.abs(scale) };
    }
    return best && { status: 'optimal', ...best, work: 0 };
  }

  *#searched(query: Query, search: (query: Query) => Task<Answer>): Task<Answer> {
    const answer = yield* search(query);
    if (answer.status === 'optimal') this.#mends.set(query.pinned, [...(this.#mends.get(query.pinned) ?? []), answer]);
    return answer;
  }

  /** Of the witnesses that leave the closed cells alone, the one that oversteps least when it makes the entire move. */
  #nearest({ pinned, amount, closed = [] }: Query): StartingWitness | undefined {
    let [best, least]: [StartingWitness | undefined, number] = [undefined, RESUME.mostExcess * Math.abs(amount)];
    for (const given of this.#through.get(pinned) ?? []) {
      if (closed.some((cell) => entryAt(given.shift, cell) !== 0)) continue;
      const scale = amount / entryAt(given.shift, pinned);
      const shift = scaled(given.shift, scale);
      const excess = this.#overstepped(shift).reduce((sum, { by }) => sum + Math.abs(by), 0);
      if (excess < least) [best, least] = [{ shift, residual: given.residual * Math.abs(scale) }, excess];
    }
    return best;
  }

  /** The cells that a shift takes beyond their bounds, each with the change that brings it back. */
  #overstepped({ indices, values }: SparseVector): { cell: number; by: number }[] {
    const { above, below } = this.#workspace.cells;
    const cells: { cell: number; by: number }[] = [];
    for (let i = 0; i < indices.length; i++) {
      const room = (values[i] > 0 ? above : below)[indices[i]];
      const excess = Math.abs(values[i]) - room;
      if (excess > RESUME.noise * room) cells.push({ cell: indices[i], by: -Math.sign(values[i]) * excess });
    }
    return cells;
  }

  /** The largest factor, up to 1, with which a shift keeps within the bounds. */
  #furthest({ indices, values }: SparseVector): number {
    const { above, below } = this.#workspace.cells;
    return values.reduce(
      (most, change, i) => Math.min(most, (change > 0 ? above : below)[indices[i]] / Math.abs(change)),
      1,
    );
  }

  #roomLeft(shift: SparseVector, except: number): RoomLimits {
    const { above, below } = this.#workspace.cells;
    const indices = shift.indices.filter((cell) => cell !== except);
    const left = (room: Float64Array, sign: number) =>
      Float64Array.from(indices, (cell) => Math.max(0, room[cell] - sign * entryAt(shift, cell)));
    return { indices, above: left(above, 1), below: left(below, -1) };
  }
}

/** Entries that cancel to within `noise` are left out. `dropped` is the sum of their sizes. */
function sumOf(one: SparseVector, other: SparseVector, noise: number): { shift: SparseVector; dropped: number } {
  const all = Int32Array.from(new Set([...one.indices, ...other.indices])).sort();
  const sumAt = (cell: number) => entryAt(one, cell) + entryAt(other, cell);
  const indices = all.filter((cell) => Math.abs(sumAt(cell)) > noise);
  const dropped = all.reduce((sum, cell) => sum + (Math.abs(sumAt(cell)) > noise ? 0 : Math.abs(sumAt(cell))), 0);
  return { shift: { indices, values: Float64Array.from(indices, sumAt) }, dropped };
}
