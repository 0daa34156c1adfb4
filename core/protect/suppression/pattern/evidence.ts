import type { Witness } from '../../witnesses/witness.ts';

const NONE: readonly Witness[] = [];

/** Which witnesses each duty relies on, and which of those move each cell. */
export class Evidence {
  readonly #supports = new Map<number, readonly Witness[]>();
  readonly #through: (Witness[] | undefined)[];

  constructor(cellCount: number) {
    this.#through = new Array(cellCount).fill(undefined);
  }

  /** The number of duties that are met. */
  get size(): number {
    return this.#supports.size;
  }

  supportOf(duty: number): readonly Witness[] | undefined {
    return this.#supports.get(duty);
  }

  readonly through = (cell: number): readonly Witness[] => this.#through[cell] ?? NONE;

  relyingOn(cell: number): Set<number> {
    const duties = new Set<number>();
    for (const witness of this.through(cell)) for (const duty of witness.duties) duties.add(duty);
    return duties;
  }

  /** Without a support, the duty is unmet again. */
  assign(duty: number, support: readonly Witness[] | undefined): void {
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

  copy(): Map<number, readonly Witness[]> {
    return new Map(this.#supports);
  }
}

function remove<Item>(list: Item[], item: Item): void {
  list[list.lastIndexOf(item)] = list[list.length - 1];
  list.pop();
}
