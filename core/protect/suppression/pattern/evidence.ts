import type { WorkCounter } from '../../../solve/shift/work-counter.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { WORK } from '../tuning.ts';
import type { Pattern } from './pattern.ts';
import type { UndoLog } from './undo-log.ts';

/** The witnesses that together meet a duty. */
export type Support = readonly Witness[];

const NONE: Support = [];

/**
 * The proof of a pattern: which witnesses each duty relies on, and which of those move each cell.
 * Every cell that a witness in use moves is hidden.
 */
export class Evidence {
  readonly #pattern: Pattern;
  readonly #work: WorkCounter;
  readonly #undo: UndoLog;
  readonly #supports = new Map<number, Support>();
  readonly #through: (Witness[] | undefined)[];

  constructor(pattern: Pattern, work: WorkCounter, undo: UndoLog) {
    this.#pattern = pattern;
    this.#work = work;
    this.#undo = undo;
    this.#through = new Array(pattern.decisions.of.length).fill(undefined);
  }

  /** The number of duties that are met. */
  get size(): number {
    return this.#supports.size;
  }

  supportOf(duty: number): Support | undefined {
    return this.#supports.get(duty);
  }

  /** The witnesses in use that move a cell. */
  readonly through = (cell: number): readonly Witness[] => this.#through[cell] ?? NONE;

  readonly #isMoved = (cell: number): boolean => this.through(cell).length > 0;

  /** Whether a witness in use moves any cell of a decision. */
  uses(decision: number): boolean {
    return this.#pattern.decisions.ownsAny(decision, this.#isMoved);
  }

  /** The witnesses in use that move a decision's cells. One that moves several of them is there several times. */
  witnessesUsing(decision: number): readonly Witness[] {
    const cells = this.#pattern.decisions.cellsOf(decision);
    return cells.length === 1 ? this.through(cells[0]) : [...cells].flatMap(this.through);
  }

  /** The duties that would be unmet if a decision were published. */
  relyingOn(decision: number): Set<number> {
    const duties = new Set<number>();
    for (const witness of this.witnessesUsing(decision)) for (const duty of witness.duties) duties.add(duty);
    return duties;
  }

  /** Makes a duty rely on these witnesses, and hides what they move. Without a support, the duty is unmet again. */
  rely(duty: number, support: Support | undefined): void {
    const before = this.supportOf(duty);
    for (const witness of support ?? NONE)
      if (witness.duties.length === 0) this.#pattern.hideCells(witness.shift.indices);
    for (const { shift } of [...(before ?? NONE), ...(support ?? NONE)])
      this.#work.add(WORK.perEntry * shift.indices.length);
    this.#assign(duty, support);
    this.#undo.steps?.push(() => this.#assign(duty, before));
  }

  /** Publishes the secondary decisions that no witness in use needs. */
  publishUnused(among?: Iterable<number>): void {
    for (const decision of this.#pattern.secondaries(among))
      if (!this.uses(decision)) this.#pattern.setHidden(decision, false);
  }

  copy(): Map<number, Support> {
    return new Map(this.#supports);
  }

  #assign(duty: number, support: Support | undefined): void {
    const before = this.#supports.get(duty) ?? NONE;
    for (const witness of support ?? NONE) {
      if (witness.duties.push(duty) > 1) continue;
      for (const cell of witness.shift.indices) {
        this.#through[cell] ??= [];
        this.#through[cell].push(witness);
      }
    }
    for (const witness of before) {
      remove(witness.duties, duty);
      if (witness.duties.length > 0) continue;
      for (const cell of witness.shift.indices) remove(this.#through[cell] as Witness[], witness);
    }
    if (support) this.#supports.set(duty, support);
    else this.#supports.delete(duty);
  }
}

function remove<Item>(list: Item[], item: Item): void {
  list[list.lastIndexOf(item)] = list[list.length - 1];
  list.pop();
}
