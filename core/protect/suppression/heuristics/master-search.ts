import { fingerprintOf } from '../../../solve/covering/row.ts';
import { WeightedSearch } from '../../../solve/covering/weighted-search.ts';
import { indicesWhere, type SparseVector } from '../../../solve/sparse.ts';
import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Relaxation } from '../bounds/relaxation.ts';
import { ROUNDS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Looks for a cheap pattern that meets every cut in the pool, by local search. It is the master problem of Benders
 * decomposition, solved approximately but in milliseconds. Its pattern need not be safe.
 *
 * It chooses among a core of decisions. Within a small core the cuts are short, and few patterns can slip past them.
 */
export class MasterSearch {
  /** The cost of the latest pattern. */
  cost = 0;
  readonly #workspace: Workspace;
  readonly #relaxation: Relaxation;
  /** The core's decisions. The search numbers them by their places here, and `#placeOf` is −1 for the others. */
  readonly #core: Int32Array;
  readonly #placeOf: Int32Array;
  #chosen: Uint8Array;
  /** For each line that has no cell hidden from the start, its decisions. One of them alone would protect nothing. */
  readonly #groups: SparseVector[] = [];
  /** The pool's cuts within the core, by their fingerprints, each with its multiplier in the relaxation. */
  readonly #covers = new Map<number, SparseVector & { multiplier: number }>();
  #cutsSeen = 0;
  /** Where the next sweep over the core begins. */
  #sweptTo = 0;

  /** The core must hold a safe pattern. The search starts from the relaxation's solution. */
  constructor(workspace: Workspace, relaxation: Relaxation, isInCore: (decision: number) => boolean) {
    const { problem, reduction, decisions } = workspace;
    this.#workspace = workspace;
    this.#relaxation = relaxation;
    this.#core = indicesWhere(decisions.count, (decision) => decisions.isFree(decision) && isInCore(decision));
    this.#placeOf = new Int32Array(decisions.count).fill(-1);
    for (const [place, decision] of this.#core.entries()) this.#placeOf[decision] = place;
    this.#chosen = Uint8Array.from(this.#core, (decision) =>
      Number(relaxation.fractional[decision] > ROUNDS.roundedUpFrom),
    );
    for (let line = 0; line < reduction.lines.rowCount; line++) {
      const movable = membersOf(reduction.lines, line).filter((cell) => problem.status[cell] !== Status.fixed);
      if (movable.some((cell) => problem.status[cell] !== Status.safe)) continue;
      const indices = decisions.owning(movable);
      const group = this.#withinCore({ indices, values: new Float64Array(indices.length).fill(1) });
      if (indices.length === movable.length && group.indices.length > 0) this.#groups.push(group);
    }
  }

  /** 1 for each free decision that the latest pattern hides. */
  pattern(): Uint8Array {
    const pattern = new Uint8Array(this.#placeOf.length);
    for (const [place, decision] of this.#core.entries()) pattern[decision] = this.#chosen[place];
    return pattern;
  }

  goOnFrom(pattern: Uint8Array): void {
    this.#chosen = Uint8Array.from(this.#core, (decision) => pattern[decision]);
  }

  /**
   * Meets the newest cuts, and then walks from each decision that this or a later walk hides. It also walks from every hidden
   * decision `sweeps` times, which may be a fraction.
   */
  advance(sweeps: number, steps: number): void {
    const search = this.#search();
    const { chosen } = search.rows;
    const starts = search.repair(steps);
    for (let left = Math.round(sweeps * chosen.length); left > 0; left--) {
      this.#sweptTo = (this.#sweptTo + 1) % chosen.length;
      starts.push(this.#sweptTo);
    }
    for (let i = 0; i < starts.length && sweeps > 0 && !this.#workspace.budget.isSpent(); i++)
      if (chosen[starts[i]]) starts.push(...new Set(search.improveFrom(starts[i], steps)));
    this.#adopt(search);
  }

  /** Meets the newest cuts without publishing anything, so that every witness found so far still holds. */
  extend(steps: number): void {
    const search = this.#search();
    search.lock();
    search.repair(steps);
    this.#adopt(search);
  }

  #search(): WeightedSearch {
    const { decisions, random } = this.#workspace;
    this.#takeNewCuts();
    const covers = [...this.#covers.values()];
    const costs = Float64Array.from(this.#core, (decision) => decisions.cost[decision]);
    const multipliers = Float64Array.from(covers, ({ multiplier }) => multiplier);
    const search = new WeightedSearch(costs, { groups: this.#groups, covers }, multipliers, random);
    for (let place = 0; place < costs.length; place++) if (this.#chosen[place]) search.rows.flip(place);
    return search;
  }

  #adopt({ rows, work }: WeightedSearch): void {
    this.#chosen = rows.chosen;
    this.cost = rows.cost;
    this.#workspace.work.add(work);
  }

  #takeNewCuts(): void {
    const { all } = this.#workspace.cuts;
    for (const cut of all.slice(this.#cutsSeen)) {
      const cover = this.#withinCore(cut);
      const fingerprint = fingerprintOf(cover);
      const multiplier = this.#relaxation.program.multiplierOf(cut) + (this.#covers.get(fingerprint)?.multiplier ?? 0);
      this.#covers.set(fingerprint, { ...cover, multiplier });
    }
    this.#cutsSeen = all.length;
  }

  #withinCore({ indices, values }: SparseVector): SparseVector {
    const placeOf = this.#placeOf;
    return {
      indices: indices.map((decision) => placeOf[decision]).filter((place) => place >= 0),
      values: values.filter((_, i) => placeOf[indices[i]] >= 0),
    };
  }
}
