import type { Exposures, Union } from '../../rules/exposures.ts';
import { Strength } from '../../rules/marked.ts';
import type { RoomLimits } from '../../solve/shift/model.ts';
import { placeOf } from '../../solve/sparse.ts';
import { cellsWithStatus, type Problem, type Room, Status } from '../../table/problem.ts';
import type { Allowances } from './allowances.ts';
import { reaches, type Witness } from './witness.ts';

/**
 * A duty is one thing that the witnesses must show. A sensitive cell has up to four, numbered
 * 4·cell + kind: to move up, to move down, to cover its sliding level, and to budge by a unit
 * whichever insider holds their cells still. From the guard `full` on, the first two must also
 * be met against each insider. The unions' duties follow those of the last cell.
 */
export const Kind = { up: 0, down: 1, slide: 2, budge: 3, union: 4 } as const;

/** A move that would bring a duty nearer to being met. */
export interface Move {
  readonly cell: number;
  readonly amount: number;
  /** The insider against whom a level must hold. `held` and `limits` are then what they know. */
  readonly insider?: number;
  readonly limits?: RoomLimits;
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
  readonly #allowances: Allowances;
  /** 1 for the duties that have been met at some time. */
  readonly #wasMet: Uint8Array;
  /** How far each duty must move its cell; for the others, a rank below all of those. 0 if it is no duty. */
  readonly #size: Float64Array;

  constructor(problem: Problem, room: Room, exposures: Exposures, allowances: Allowances) {
    const { cellCount, upperLevel, lowerLevel, slidingLevel } = problem;
    const { guarded, unions } = exposures;
    this.count = 4 * cellCount + unions.length;
    this.#problem = problem;
    this.#room = room;
    this.#exposures = exposures;
    this.#allowances = allowances;
    this.#wasMet = new Uint8Array(this.count);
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
    const review = this.#reviewLevel(duty, witnessesOf(cell));
    if (review.support) this.#wasMet[duty] = 1;
    return review;
  }

  /** The move that an upward or a downward duty owes against one insider. Its amount is 0 if nothing is owed. */
  moveAgainst(duty: number, insider: number): Move {
    const [cell, amount] = [duty >> 2, this.amount(duty)];
    const owed = this.#allowances.owed(cell, amount, insider);
    return { cell, amount: Math.sign(amount) * owed, insider, ...this.#allowances.knowledge(cell, insider) };
  }

  /**
   * Call when a move against an insider has been refused. True if the duty turns out to owe less than was asked.
   * A duty that was met before has shown that all it owes can be had.
   */
  owesLess(duty: number, { insider }: Move): boolean {
    return (
      insider !== undefined && !this.#wasMet[duty] && this.#allowances.lower(duty >> 2, this.amount(duty), insider)
    );
  }

  /** Whether a witness makes a move, in the eyes of the move's insider if it has one. */
  isMadeBy(witness: Witness, { cell, amount, insider }: Move): boolean {
    if (insider === undefined) return reaches(witness.reach(cell, Math.sign(amount)), Math.abs(amount));
    return witness.deceives(insider, cell, amount, this.#exposures.guarded[cell] >= Strength.strict);
  }

  #reviewLevel(duty: number, witnesses: readonly Witness[]): Review {
    const [cell, amount] = [duty >> 2, this.amount(duty)];
    const [sign, distance] = [Math.sign(amount), Math.abs(amount)];
    const first = cheapest(witnesses, (other) => reaches(other.reach(cell, sign), distance));
    if (!first) return this.#ask({ cell, amount });
    const { guarded, dominant } = this.#exposures;
    if (guarded[cell] < Strength.full) return { support: [first] };

    const withFloors = guarded[cell] >= Strength.strict;
    const support = [first];
    const open: number[] = [];
    for (const insider of new Set(first.refutedBy(cell, amount, withFloors))) {
      const owed = insider === dominant[cell] ? 0 : this.#allowances.owed(cell, amount, insider);
      const serves = (witness: Witness) => witness.deceives(insider, cell, sign * owed, withFloors);
      if (owed === 0 || support.some(serves)) continue;
      const further = cheapest(witnesses, serves);
      if (further) support.push(further);
      else open.push(insider);
    }
    if (open.length === 0) return { support };
    const shunned = open.slice(1).flatMap((other) => this.#allowances.knowledge(cell, other).held);
    return this.#ask({ ...this.moveAgainst(duty, open[0]), shunned });
  }

  /** Whole distances tend to give whole witnesses, which are tables of counts themselves. So those are tried first. */
  #ask(move: Move): Review {
    const whole = Math.sign(move.amount) * Math.ceil(Math.abs(move.amount));
    return {
      moves: this.#problem.isCounts && whole !== move.amount ? [{ ...move, amount: whole }, move] : [move],
      compare: 1,
    };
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
    const [held, ...shunned] = threats.map((other) => this.#allowances.knowledge(cell, other).held);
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
