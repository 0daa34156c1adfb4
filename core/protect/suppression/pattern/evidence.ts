import type { WorkCounter } from '../../../solve/shift/work-counter.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { WITNESSES_OFFERED, WORK } from '../tuning.ts';
import type { Pattern } from './pattern.ts';

/** The witnesses that together meet a duty. */
export type Support = readonly Witness[];

const NONE: Support = [];

const isInUse = (witness: Witness) => witness.duties.length > 0;

/**
 * The proof of a pattern: which witnesses each duty relies on, and which of those move each cell.
 * Every cell that a witness in use moves is hidden.
 */
export class Evidence {
  readonly #pattern: Pattern;
  readonly #work: WorkCounter;
  readonly #supports = new Map<number, Support>();
  /**
   * For each cell, the witnesses that move it, latest last, and how many of them are in use. Finding a witness in hundreds of
   * lists would be slow, so one that falls out of use stays until its list is half unused.
   */
  readonly #through: (Witness[] | undefined)[];
  readonly #inUse: Int32Array;

  constructor(pattern: Pattern, work: WorkCounter) {
    this.#pattern = pattern;
    this.#work = work;
    this.#through = new Array(pattern.decisions.of.length).fill(undefined);
    this.#inUse = new Int32Array(pattern.decisions.of.length);
  }

  /** The number of duties that are met. */
  get size(): number {
    return this.#supports.size;
  }

  supportOf(duty: number): Support | undefined {
    return this.#supports.get(duty);
  }

  /** The latest of the witnesses in use that move a cell. A new search is quicker than a look at hundreds of old ones. */
  latestThrough(cell: number): Witness[] {
    const all = this.#through[cell] ?? NONE;
    const latest: Witness[] = [];
    for (let i = all.length - 1; i >= 0 && latest.length < WITNESSES_OFFERED; i--)
      if (isInUse(all[i])) latest.push(all[i]);
    this.#work.add(WORK.perReview + WORK.perOffered * latest.length);
    return latest;
  }

  readonly #isMoved = (cell: number): boolean => this.#inUse[cell] > 0;

  /** Whether a witness in use moves any cell of a decision. */
  uses(decision: number): boolean {
    return this.#pattern.decisions.ownsAny(decision, this.#isMoved);
  }

  /** The duties that would be unmet if a decision were published. */
  relyingOn(decision: number): Set<number> {
    const duties = new Set<number>();
    for (const cell of this.#pattern.decisions.cellsOf(decision))
      for (const witness of this.#through[cell] ?? NONE) for (const duty of witness.duties) duties.add(duty);
    this.#work.add(WORK.perOffered * duties.size);
    return duties;
  }

  /** Makes a duty rely on these witnesses, and hides what they move. Without a support, the duty is unmet again. */
  rely(duty: number, support: Support | undefined): void {
    const before = this.#supports.get(duty) ?? NONE;
    for (const witness of support ?? NONE) if (witness.duties.push(duty) === 1) this.#takeUp(witness);
    for (const witness of before) {
      const { duties } = witness;
      duties[duties.lastIndexOf(duty)] = duties[duties.length - 1];
      duties.pop();
      if (duties.length === 0) this.#letGo(witness);
    }
    if (support) this.#supports.set(duty, support);
    else this.#supports.delete(duty);
  }

  /** Publishes the secondary decisions that no witness in use needs. */
  publishUnused(): void {
    for (const decision of this.#pattern.secondaries())
      if (!this.uses(decision)) this.#pattern.setHidden(decision, false);
  }

  copy(): Map<number, Support> {
    return new Map(this.#supports);
  }

  #takeUp(witness: Witness): void {
    const cells = witness.shift.indices;
    this.#pattern.hideCells(cells);
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      let list = this.#through[cell] ?? [];
      // A witness that is taken up again may be there twice.
      if (list.length > 2 * this.#inUse[cell]++ + 4) list = [...new Set(list.filter(isInUse))];
      list.push(witness);
      this.#through[cell] = list;
    }
    this.#work.add(WORK.perTakenUp * cells.length);
  }

  #letGo({ shift: { indices } }: Witness): void {
    for (let i = 0; i < indices.length; i++) if (--this.#inUse[indices[i]] === 0) this.#through[indices[i]] = undefined;
  }
}
