import type { Exposures, Union } from '../../rules/exposures.ts';
import { Strength } from '../../rules/marked.ts';
import { placeOf } from '../../solve/sparse.ts';
import { cellsWithStatus, holdsCount, type Problem, type Room, Status } from '../../table/problem.ts';
import type { Allowances } from './allowances.ts';
import type { Move } from './move.ts';
import { UNION_PARTNERS_COMPARED } from './tuning.ts';
import { reaches, type Witness } from './witness.ts';

/**
 * A duty is one thing that the witnesses must show. A sensitive cell has up to four:
 *
 * - `up` and `down`: it can move by its upper and its lower protection level. From the guard `full` on, this must also
 *   hold against each insider.
 * - `slide`: its feasibility interval is as wide as its sliding level.
 * - `unit`: it can move by one unit, whichever insider holds their cells still.
 *
 * Each union has a duty too. Those are numbered after the last cell's.
 */
export const Kind = { up: 0, down: 1, slide: 2, unit: 3, union: 4 } as const;

/** The number of one of a cell's four duties. */
export const dutyOf = (cell: number, kind: number): number => 4 * cell + kind;

/** The sizes of the duties that ask for no distance. They are negative, so that those duties come after all others. */
const RANK = { unit: -1, unitAgainstInsiders: -2, union: -3 } as const;

export type Review =
  /** Witnesses that together meet the duty. */
  | { readonly support: readonly Witness[]; readonly moves?: undefined }
  /** The duty cannot be met unless one of these can be made. The first `compare` that can are worth comparing. */
  | { readonly moves: readonly Move[]; readonly compare: number; readonly support?: undefined };

/** The witnesses at hand that move a cell. */
export type WitnessesOf = (cell: number) => readonly Witness[];

/** Lists the duties of a problem, and judges whether some witnesses meet one. */
export class Duties {
  readonly count: number;
  readonly #problem: Problem;
  readonly #room: Room;
  readonly #exposures: Exposures;
  readonly #allowances: Allowances;
  /** 1 for the duties that have been met at some time. */
  readonly #wasMet: Uint8Array;
  /** How far each duty must move its cell, or else its `RANK`. 0 for a number that stands for no duty. */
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
    this.#size = new Float64Array(this.count).fill(RANK.union, 4 * cellCount);
    for (const cell of cellsWithStatus(problem, Status.sensitive)) {
      const [up, down] = [upperLevel[cell], lowerLevel[cell]];
      this.#size[dutyOf(cell, Kind.up)] = up;
      this.#size[dutyOf(cell, Kind.down)] = down;
      if (slidingLevel[cell] > up + down) this.#size[dutyOf(cell, Kind.slide)] = slidingLevel[cell] / 2;
      if (guarded[cell]) this.#size[dutyOf(cell, Kind.unit)] = RANK.unitAgainstInsiders;
      else if (Math.max(up, down) < 1) this.#size[dutyOf(cell, Kind.unit)] = RANK.unit;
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

  /** The move that each upward and downward duty asks for, largest first, with its level just as it is stated. */
  levelMoves(): Move[] {
    return this.largestFirst()
      .filter((duty) => this.kind(duty) <= Kind.down)
      .map((duty) => ({ cell: duty >> 2, amount: this.kind(duty) === Kind.up ? this.#size[duty] : -this.#size[duty] }));
  }

  /** Chooses a few witnesses that meet a duty, or says what is missing. `price` orders the cells that could help a union. */
  review(duty: number, witnessesOf: WitnessesOf, price: (cell: number) => number): Review {
    const kind = this.kind(duty);
    if (kind === Kind.union) return this.#reviewUnion(this.#union(duty), witnessesOf, price);
    const cell = duty >> 2;
    if (kind === Kind.unit) return this.#reviewUnit(cell, witnessesOf(cell));
    if (kind === Kind.slide) return this.#reviewSlide(cell, witnessesOf(cell));
    const review = this.#reviewLevel(duty, witnessesOf(cell));
    if (review.support) this.#wasMet[duty] = 1;
    return review;
  }

  /** The move that an upward or a downward duty owes against one insider. Its amount is 0 if nothing is owed. */
  moveAgainst(duty: number, insider: number): Move {
    return this.#allowances.moveAgainst({ cell: duty >> 2, amount: this.amount(duty) }, insider);
  }

  /**
   * Call when a move against an insider has proved infeasible. True if the duty turns out to owe less than was asked.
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
    const reaching = witnesses
      .filter((other) => reaches(other.reach(cell, sign), distance))
      .sort((a, b) => a.cost - b.cost);
    if (reaching.length === 0) return this.#ask({ cell, amount });
    const { guarded, dominant } = this.#exposures;
    if (guarded[cell] < Strength.full) return { support: [reaching[0]] };

    const withFloors = guarded[cell] >= Strength.strict;
    const refuters = (witness: Witness) => witness.refutedBy(cell, amount, withFloors);
    const { support, threats } = coverThreats(reaching, refuters, dominant[cell]);
    const open = threats.filter((insider) => {
      // Against a few insiders less than the level is owed, which a witness of less reach may give.
      const owed = this.#allowances.owed(cell, amount, insider);
      if (owed === 0 || owed === distance) return owed > 0;
      const further = cheapest(witnesses, (witness) => witness.deceives(insider, cell, sign * owed, withFloors));
      if (further && !support.includes(further)) support.push(further);
      return !further;
    });
    if (open.length === 0) return { support };
    const avoided = open.slice(1).flatMap((other) => this.#allowances.knowledge(cell, other).held);
    return this.#ask({ ...this.moveAgainst(duty, open[0]), avoided });
  }

  /** An integer distance tends to give an integer witness, which is itself a table of counts. So that is tried first. */
  #ask(move: Move): Review {
    const rounded = Math.sign(move.amount) * Math.ceil(Math.abs(move.amount));
    return {
      moves:
        holdsCount(this.#problem, move.cell) && rounded !== move.amount ? [{ ...move, amount: rounded }, move] : [move],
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

  #reviewUnit(cell: number, witnesses: readonly Witness[]): Review {
    const { insider, guarded } = this.#exposures;
    const moving = witnesses.filter((witness) => witness.movesByUnit(cell)).sort((a, b) => a.cost - b.cost);
    if (moving.length === 0) return { moves: eitherWay({ cell }), compare: 1 };
    if (!guarded[cell]) return { support: [moving[0]] };
    const { support, threats } = coverThreats(moving, (witness) => witness.insiders, insider[cell]);
    if (threats.length === 0) return { support };
    const [held, ...avoided] = threats.map((other) => this.#allowances.knowledge(cell, other).held);
    return { moves: eitherWay({ cell, held, avoided: avoided.flat() }), compare: 1 };
  }

  /** A union is protected if its total moves, or if enough other parts move for the pool of moving parts to pass the rules. */
  #reviewUnion(
    { total, parts, sensitive, passes }: Union,
    witnessesOf: WitnessesOf,
    price: (cell: number) => number,
  ): Review {
    const moverOf = (cell: number) => cheapest(witnessesOf(cell), (witness) => witness.movesByUnit(cell));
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
      .map((cell) => ({ cell, fallsShort: Number(cell !== total && !passes([...pool, cell])) }))
      .sort((a, b) => a.fallsShort - b.fallsShort || price(a.cell) - price(b.cell) || a.cell - b.cell)
      .map(({ cell }) => cell);
    const fixed = still.filter((cell) => this.#problem.status[cell] === Status.fixed);
    const enough = ranked.filter((cell) => cell === total || passes([...pool, cell])).length;
    return {
      moves: [1, -1].flatMap((amount) => [...ranked, ...fixed].map((cell) => ({ cell, amount }))),
      compare: Math.max(1, Math.min(enough, UNION_PARTNERS_COMPARED)),
    };
  }
}

/**
 * Chooses witnesses so that no contributor but the `exempt` one can refute them all. `threats` are those who still can.
 * It starts from the witness that has the fewest refuters, and takes each other one that leaves fewer.
 */
function coverThreats(
  witnesses: readonly Witness[],
  refutersOf: (witness: Witness) => Int32Array,
  exempt: number,
): { support: Witness[]; threats: number[] } {
  const [first, ...others] = witnesses.toSorted((a, b) => a.insiders.length - b.insiders.length);
  const support = [first];
  let threats = [...new Set(refutersOf(first))].filter((who) => who !== exempt);
  for (let i = 0; i < others.length && threats.length > 0; i++) {
    const refuters = refutersOf(others[i]);
    const left = threats.filter((who) => placeOf(refuters, who) >= 0);
    if (left.length < threats.length) support.push(others[i]);
    threats = left;
  }
  return { support, threats };
}

function eitherWay(move: Omit<Move, 'amount'>): Move[] {
  return [1, -1].map((amount) => ({ ...move, amount }));
}

function cheapest(witnesses: readonly Witness[], serves: (witness: Witness) => boolean): Witness | undefined {
  let best: Witness | undefined;
  for (const witness of witnesses) if ((!best || witness.cost < best.cost) && serves(witness)) best = witness;
  return best;
}
