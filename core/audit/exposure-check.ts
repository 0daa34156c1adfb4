import type { Exposures, Union } from '../rules/exposures.ts';
import { reaches, type SoundWitness, TOLERANCE } from './witness-check.ts';

/**
 * Checks what the guard `singletons` adds, from sound witnesses alone and with no solver: that no insider can work out
 * a sensitive cell exactly, and that no reader can work out a union of cells that fails the rules.
 */
export class ExposureCheck {
  readonly #exposures: Exposures;
  /** 1 where a witness moves the cell by a unit. */
  readonly #moved: Uint8Array;
  /** For a guarded cell, the insiders who can rule out every witness so far, because each moves a cell of theirs. */
  readonly #threats: (number[] | undefined)[];
  /** The unions whose sensitive parts have kept their sum in every witness so far. */
  readonly #unchanged: Set<Union>;
  readonly #unionsOf: (Union[] | undefined)[];

  constructor(exposures: Exposures) {
    this.#exposures = exposures;
    this.#moved = new Uint8Array(exposures.insider.length);
    this.#threats = new Array(exposures.insider.length);
    this.#unionsOf = new Array(exposures.insider.length);
    this.#unchanged = new Set(exposures.unions);
    for (const union of exposures.unions) {
      for (const cell of union.sensitive) this.#unionsOf[cell] = [...(this.#unionsOf[cell] ?? []), union];
    }
  }

  admit({ indices, values, forward, backward, residual }: SoundWitness): void {
    const scale = Math.max(forward, backward);
    const { insider, guarded } = this.#exposures;
    const isUnit = (size: number) => residual <= TOLERANCE * size && reaches(size * scale, 1);
    let touched: Set<number> | undefined;
    const changes = new Map<Union, number>();
    let largest = 0;
    for (let i = 0; i < indices.length; i++) {
      const cell = indices[i];
      largest = Math.max(largest, Math.abs(values[i]));
      for (const union of this.#unionsOf[cell] ?? []) {
        if (this.#unchanged.has(union)) changes.set(union, (changes.get(union) ?? 0) + values[i]);
      }
      if (!isUnit(Math.abs(values[i]))) continue;
      this.#moved[cell] = 1;
      if (!guarded[cell]) continue;
      const threats = this.#threats[cell];
      // A witness only ever removes threats, so it has nothing to add for a cell that has none left.
      if (threats?.length === 0) continue;
      touched ??= insidersAmong(indices, insider);
      const left: number[] = [];
      for (const other of threats ?? touched) if (other !== insider[cell] && touched.has(other)) left.push(other);
      this.#threats[cell] = left;
    }
    for (const [union, change] of changes) {
      // Changes that cancel leave a rounding error, which a large scale could magnify to a unit.
      if (Math.abs(change) > TOLERANCE * largest && isUnit(Math.abs(change))) this.#unchanged.delete(union);
    }
  }

  isMoved(cell: number): boolean {
    return this.#moved[cell] === 1;
  }

  /** The insiders who are not yet proved unable to work out a cell that moves. */
  threatsTo(cell: number): readonly number[] {
    return this.#threats[cell] ?? [];
  }

  /** Whether a witness changes the sum of the union's sensitive parts. */
  changesSum(union: Union): boolean {
    return !this.#unchanged.has(union);
  }

  /** If the total cannot move, a reader knows the sum of the parts that can. Those must then pass the rules together. */
  coversParts({ total, parts, passes }: Union): boolean {
    const moving = parts.filter((part) => this.isMoved(part));
    return this.isMoved(total) || moving.length === 0 || passes(moving);
  }
}

/** The sole contributors of these cells. */
function insidersAmong(cells: Int32Array, insider: Int32Array): Set<number> {
  const found = new Set<number>();
  for (let i = 0; i < cells.length; i++) if (insider[cells[i]] !== -1) found.add(insider[cells[i]]);
  return found;
}
