import type { Exposures } from '../rules/exposures.ts';
import { type Knowledge, knowledgeFinder } from '../rules/insiders.ts';
import { Strength } from '../rules/marked.ts';
import { evenCosts } from '../solve/shift/model.ts';
import { type SearchOptions, ShiftSearch } from '../solve/shift/search.ts';
import { type Problem, roomOf } from '../table/problem.ts';
import { reaches, type SoundWitness, TOLERANCE } from './witness-check.ts';

/** One contributor, and one of a cell's two levels: upward for a `sign` of 1, downward for −1. */
export interface Threat {
  readonly who: number;
  readonly sign: number;
}

/**
 * Checks that sensitive cells keep their levels against insiders, under the guards `full` and `strict`.
 *
 * An insider rules out any witness that moves a cell of theirs, or takes a cell below their floor. The remaining witnesses
 * must still give each level.
 *
 * A shortfall is excused if no pattern could avoid it: that is, if the insider could rule out the rest of the level even
 * with every cell hidden. This is the one thing for which the audit searches. The excuse needs a Farkas certificate,
 * which the search has checked by a sparse product. A search that fails excuses nothing.
 */
export class InsiderCheck {
  readonly #problem: Problem;
  readonly #exposures: Exposures;
  readonly #options: SearchOptions;
  /** For each cell under the guard `full` or `strict`, the witnesses that move it. */
  readonly #through = new Map<number, SoundWitness[]>();
  #find: ReturnType<typeof knowledgeFinder> | undefined;
  #allHidden: ShiftSearch | undefined;

  /** The problem has the a priori bounds, not those of intervals that are to be published. */
  constructor(problem: Problem, exposures: Exposures, options: SearchOptions = {}) {
    this.#problem = problem;
    this.#exposures = exposures;
    this.#options = options;
  }

  admit(witness: SoundWitness): void {
    for (let i = 0; i < witness.indices.length; i++) {
      const cell = witness.indices[i];
      if (this.#exposures.guarded[cell] < Strength.full || witness.residual > TOLERANCE * Math.abs(witness.values[i]))
        continue;
      const known = this.#through.get(cell);
      if (known) known.push(witness);
      else this.#through.set(cell, [witness]);
    }
  }

  level(cell: number, sign: number): number {
    return (sign > 0 ? this.#problem.upperLevel : this.#problem.lowerLevel)[cell];
  }

  knowledge(cell: number, who: number): Knowledge {
    this.#find ??= knowledgeFinder(this.#exposures);
    return this.#find(who, this.#exposures.guarded[cell] >= Strength.strict);
  }

  /**
   * The contributors who can rule out every witness that gives the cell one of its levels, apart from its dominant contributor.
   * If no witness gives a level at all, no threat is listed for it: `WitnessCheck` reports that.
   */
  threatsTo(cell: number): Threat[] {
    return [1, -1].flatMap((sign) => {
      const level = this.level(cell, sign);
      let left: number[] | undefined;
      for (const witness of this.#through.get(cell) ?? []) {
        const reach = outsiderReach(witness, cell, sign);
        if (!reaches(reach, level)) continue;
        const reachOf = this.#insiderReaches(witness, cell, sign);
        left = (left ?? [...reachOf.keys()]).filter(
          (who) => who !== this.#exposures.dominant[cell] && !reaches(reachOf.get(who) ?? reach, level),
        );
        if (left.length === 0) break;
      }
      return (left ?? []).map((who) => ({ who, sign }));
    });
  }

  /** How far the witnesses move a cell in ways that one contributor cannot rule out. */
  provedAgainst(cell: number, { who, sign }: Threat): number {
    return (this.#through.get(cell) ?? []).reduce((furthest, witness) => {
      const reach = outsiderReach(witness, cell, sign);
      return Math.max(furthest, Math.min(reach, this.#insiderReaches(witness, cell, sign).get(who) ?? reach));
    }, 0);
  }

  /** Whether the cell could move no further than is proved against this contributor, even if every unreleased cell were hidden. */
  isUnavoidable(cell: number, threat: Threat): boolean {
    const { isOut } = this.#exposures;
    this.#allHidden ??= this.#searchWithout(isOut);
    return this.#cannotPass(this.#allHidden, cell, threat);
  }

  /** Of cells with unavoidable threats, those that would have had more room without the earlier releases. */
  narrowedByEarlierReleases(cells: readonly number[]): number[] {
    if (cells.length === 0 || !this.#exposures.isOut.includes(1)) return [];
    using search = this.#searchWithout(new Uint8Array(0));
    return cells.filter((cell) => this.threatsTo(cell).some((threat) => !this.#cannotPass(search, cell, threat)));
  }

  [Symbol.dispose](): void {
    this.#allHidden?.[Symbol.dispose]();
  }

  #searchWithout(closed: Uint8Array): ShiftSearch {
    const problem = this.#problem;
    const model = { matrix: problem.equations, ...roomOf(problem), cost: evenCosts(problem.cellCount) };
    const search = new ShiftSearch(model, this.#options);
    for (const [cell, isClosed] of closed.entries()) if (isClosed) search.setOpen(cell, false);
    return search;
  }

  /** Whether the search shows that the cell cannot move beyond the distance that is already proved against the threat. */
  #cannotPass(search: ShiftSearch, cell: number, threat: Threat): boolean {
    const proved = this.provedAgainst(cell, threat);
    const furthest = search.restricted(this.knowledge(cell, threat.who), () =>
      search.furthest(cell, threat.sign * this.level(cell, threat.sign), proved),
    );
    return furthest !== undefined && reaches(proved, furthest.distance);
  }

  /** How far a witness moves a cell one way against each contributor who knows something of its cells. */
  #insiderReaches({ indices, values }: SoundWitness, cell: number, sign: number): Map<number, number> {
    const { insider, guarded, floors } = this.#exposures;
    const change = values[indices.indexOf(cell)] * sign;
    const reachOf = new Map<number, number>();
    const limit = (who: number, distance: number) => reachOf.set(who, Math.min(reachOf.get(who) ?? Infinity, distance));
    for (let i = 0; i < indices.length; i++) {
      const other = indices[i];
      if (insider[other] >= 0) limit(insider[other], 0);
      if (!floors || floors.holder[other] < 0 || guarded[cell] < Strength.strict) continue;
      const ratio = values[i] / change;
      limit(floors.holder[other], (ratio > 0 ? floors.above : floors.below)[other] / Math.abs(ratio));
    }
    return reachOf;
  }
}

/** How far a witness moves one of its cells one way, against a reader who knows none of them. */
function outsiderReach({ indices, values, forward, backward }: SoundWitness, cell: number, sign: number): number {
  const change = values[indices.indexOf(cell)] * sign;
  return Math.abs(change) * (change > 0 ? forward : backward);
}
