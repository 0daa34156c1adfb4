import type { Exposures, Union } from '../../rules/exposures.ts';
import { cellsByInsider } from '../../rules/exposures.ts';
import { placeOf } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, type Room, Status } from '../../table/problem.ts';
import { reaches, type Witness } from './witness.ts';

/**
 * A duty is one thing that the witnesses must show. A sensitive cell has up to four, numbered
 * 4·cell + kind: to move up, to move down, to cover its sliding level, and to budge by a unit
 * whichever insider holds their cells still. The unions' duties follow those of the last cell.
 */
export const Kind = { up: 0, down: 1, slide: 2, budge: 3, union: 4 } as const;

/** A move that would bring a duty nearer to being met. */
export interface Move {
  readonly cell: number;
  readonly amount: number;
  /** Cells that must stay still, and cells that had better. */
  readonly held?: readonly number[];
  readonly shunned?: readonly number[];
  /** If present, any distance beyond this one is a gain. */
  readonly floor?: number;
}

export type Review =
  | { readonly support: readonly Witness[]; readonly moves?: undefined }
  /** The duty cannot be met unless one of these can be made. The first few that can are worth comparing. */
  | { readonly moves: readonly Move[]; readonly compare: number; readonly support?: undefined };

/** The witnesses at hand that move a cell. */
export type WitnessesOf = (cell: number) => readonly Witness[];

const PARTNERS_COMPARED = 4;

export class Duties {
  readonly count: number;
  readonly #problem: Problem;
  readonly #room: Room;
  readonly #exposures: Exposures;
  readonly #cellsOf: Map<number, number[]>;
  /** How far each duty must move its cell; for the others, a rank below all of those. 0 if it is no duty. */
  readonly #size: Float64Array;

  constructor(problem: Problem, room: Room, exposures: Exposures) {
    const { cellCount, upperLevel, lowerLevel, slidingLevel } = problem;
    const { guarded, unions } = exposures;
    this.count = 4 * cellCount + unions.length;
    this.#problem = problem;
    this.#room = room;
    this.#exposures = exposures;
    this.#cellsOf = cellsByInsider(exposures);
    this.#size = new Float64Array(this.count).fill(-3, 4 * cellCount);
    for (const cell of cellsWithStatus(problem, Status.sensitive)) {
      const [up, down] = [upperLevel[cell], lowerLevel[cell]];
      this.#size[4 * cell + Kind.up] = up;
      this.#size[4 * cell + Kind.down] = down;
      if (slidingLevel[cell] > up + down) this.#size[4 * cell + Kind.slide] = slidingLevel[cell] / 2;
      if (guarded[cell]) this.#size[4 * cell + Kind.budge] = -2;
      else if (Math.max(up, down) < 1) this.#size[4 * cell + Kind.budge] = -1;
    }
  }

  kind(duty: number): number {
    return duty < 4 * this.#problem.cellCount ? duty & 3 : Kind.union;
  }

  /** The sensitive cell that a duty is about; for a union, its first. */
  cell(duty: number): number {
    return this.kind(duty) === Kind.union ? this.#union(duty).sensitive[0] : duty >> 2;
  }

  /** The amount that an upward or a downward duty asks for; 0 for the other kinds. */
  amount(duty: number): number {
    const kind = this.kind(duty);
    if (kind > Kind.down) return 0;
    const room = (kind === Kind.up ? this.#room.above : this.#room.below)[duty >> 2];
    const level = this.#size[duty];
    // A level that passes its bound only by rounding means "all the way".
    const distance = level <= room * (1 + 1e-12) ? Math.min(level, room) : level;
    return kind === Kind.up ? distance : -distance;
  }

  /** All duties, or those given. */
  largestFirst(duties: Iterable<number> = this.#size.keys()): number[] {
    const size = this.#size;
    return Iterator.from(duties)
      .filter((duty) => size[duty] !== 0)
      .toArray()
      .sort((a, b) => size[b] - size[a] || a - b);
  }

  /** Chooses a few witnesses that meet a duty, or says what is missing. `price` orders the cells that could help a union. */
  review(duty: number, witnessesOf: WitnessesOf, price: (cell: number) => number): Review {
    const kind = this.kind(duty);
    if (kind === Kind.union) return this.#reviewUnion(this.#union(duty), witnessesOf, price);
    const cell = duty >> 2;
    if (kind === Kind.budge) return this.#reviewBudge(cell, witnessesOf(cell));
    if (kind === Kind.slide) return this.#reviewSlide(cell, witnessesOf(cell));
    const amount = this.amount(duty);
    const [sign, distance] = [Math.sign(amount), Math.abs(amount)];
    const witness = cheapest(witnessesOf(cell), (other) => reaches(other.reach(cell, sign), distance));
    if (witness) return { support: [witness] };
    // Whole distances tend to give whole witnesses, which are tables of counts themselves.
    const distances = new Set(this.#problem.isCounts ? [Math.ceil(distance), distance] : [distance]);
    return { moves: [...distances].map((far) => ({ cell, amount: sign * far })), compare: 1 };
  }

  #union(duty: number): Union {
    return this.#exposures.unions[duty - 4 * this.#problem.cellCount];
  }

  #reviewSlide(cell: number, witnesses: readonly Witness[]): Review {
    const level = this.#problem.slidingLevel[cell];
    const furthest = (sign: number) =>
      witnesses.reduce<Witness | undefined>(
        (best, witness) => (witness.reach(cell, sign) > (best?.reach(cell, sign) ?? 0) ? witness : best),
        undefined,
      );
    const [upward, downward] = [furthest(1), furthest(-1)];
    const [up, down] = [upward?.reach(cell, 1) ?? 0, downward?.reach(cell, -1) ?? 0];
    if (reaches(up + down, level)) return { support: [...new Set([upward, downward])].filter((witness) => !!witness) };
    return {
      moves: [
        { cell, amount: level - down, floor: up },
        { cell, amount: up - level, floor: down },
      ],
      compare: 2,
    };
  }

  #reviewBudge(cell: number, witnesses: readonly Witness[]): Review {
    const { insider, guarded } = this.#exposures;
    const budging = witnesses.filter((witness) => witness.budges(cell)).sort((a, b) => a.cost - b.cost);
    if (budging.length === 0) return { moves: eitherWay({ cell }), compare: 1 };
    const support = [budging[0]];
    let threats = guarded[cell] ? [...new Set(budging[0].insiders)].filter((other) => other !== insider[cell]) : [];
    for (let i = 1; i < budging.length && threats.length > 0; i++) {
      const left = threats.filter((other) => placeOf(budging[i].insiders, other) >= 0);
      if (left.length < threats.length) support.push(budging[i]);
      threats = left;
    }
    if (threats.length === 0) return { support };
    const [held, ...shunned] = threats.map((other) => this.#cellsOf.get(other) ?? []);
    return { moves: eitherWay({ cell, held, shunned: shunned.flat() }), compare: 1 };
  }

  #reviewUnion(
    { total, parts, sensitive, passes }: Union,
    witnessesOf: WitnessesOf,
    price: (cell: number) => number,
  ): Review {
    const moverOf = (cell: number) => cheapest(witnessesOf(cell), (witness) => witness.budges(cell));
    const [pool, still] = [[...sensitive], [] as number[]];
    const support = new Set<Witness>();
    const byCost = (a: number, b: number) => this.#problem.cost[a] - this.#problem.cost[b] || a - b;
    // The sensitive parts have duties of their own to move.
    for (const cell of [total, ...parts.filter((part) => !sensitive.includes(part))].sort(byCost)) {
      const witness = moverOf(cell);
      if (!witness) still.push(cell);
      else if (cell === total || passes([...sensitive, cell])) return { support: [witness] };
      else {
        support.add(witness);
        pool.push(cell);
        if (passes(pool)) return { support: [...support] };
      }
    }
    const ranked = still
      .filter((cell) => this.#problem.status[cell] !== Status.fixed)
      .map((cell) => ({ cell, falls: Number(cell !== total && !passes([...pool, cell])) }))
      .sort((a, b) => a.falls - b.falls || price(a.cell) - price(b.cell) || a.cell - b.cell)
      .map(({ cell }) => cell);
    const fixed = still.filter((cell) => this.#problem.status[cell] === Status.fixed);
    const enough = ranked.filter((cell) => cell === total || passes([...pool, cell])).length;
    return {
      moves: [1, -1].flatMap((amount) => [...ranked, ...fixed].map((cell) => ({ cell, amount }))),
      compare: Math.max(1, Math.min(enough, PARTNERS_COMPARED)),
    };
  }
}

function eitherWay(move: Omit<Move, 'amount'>): Move[] {
  return [1, -1].map((amount) => ({ ...move, amount }));
}

function cheapest(witnesses: readonly Witness[], serves: (witness: Witness) => boolean): Witness | undefined {
  let best: Witness | undefined;
  for (const witness of witnesses) if ((!best || witness.cost < best.cost) && serves(witness)) best = witness;
  return best;
}
