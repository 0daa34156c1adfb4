import { randomBytes } from 'node:crypto';
import type { Message } from '../messages/message.ts';
import type { Claim } from '../rules/claim.ts';
import type { Budget } from '../solve/budget.ts';
import type { Highs } from '../solve/highs/runtime.ts';
import type { Random } from '../solve/random.ts';
import { secretNumbers } from '../solve/random.ts';
import type { SearchOptions } from '../solve/shift/search.ts';
import type { Problem } from '../table/problem.ts';

export interface Progress {
  /** What is being done: as a message, and in words. `done` out of `total` tells how far along it is. */
  readonly phase: Message;
  readonly title: string;
  readonly done: number;
  readonly total: number;
  readonly proved: number;
  readonly sensitive: number;
  readonly loss: number;
  /** No safe result has a smaller loss. */
  readonly lowerBound: number;
  /** Whether stopping now would leave a result. */
  readonly hasResult: boolean;
}

/** What every algorithm is given beside its problem and its options. */
export interface MethodContext extends Pick<SearchOptions, 'createSolver'> {
  readonly highs: Highs;
  readonly budget: Budget;
  /** Keys every random choice. Without one, the choices cannot be repeated. */
  readonly secret?: Uint8Array | undefined;
  /** How many threads it may use. The result is the same for any number. */
  readonly threads?: number | undefined;
  /** Subproblems of the cut loop that the simplex finds hard go to an interior-point method that stops early. */
  readonly inexactCuts?: boolean | undefined;
  readonly onProgress?: ((progress: () => Progress) => void) | undefined;
}

/** The random numbers that a method uses for one purpose on one problem. */
export function randomFor({ secret = randomBytes(32) }: MethodContext, { value }: Problem, purpose: string): Random {
  return secretNumbers(secret, value, purpose);
}

/** A sensitive cell that no pattern protects. Distances are in units. */
export interface Obstacle {
  readonly cell: number;
  /** What cannot be had, if it is not a plain protection level. An `insider` works the cell out; `narrowing` is one who comes too close. */
  readonly threat?: 'sliding' | 'insider' | 'narrowing' | 'union';
  readonly direction: 'up' | 'down';
  readonly needed: number;
  readonly possible: number;
  /** The cells that keep it from moving, because they must be published. */
  readonly blockers: number[];
}

/** A claim, with what its algorithm has to say of it. */
export type Claimed<Kind extends Claim = Claim> = Kind & {
  readonly status: 'protected';
  /** Whether an adjustment aimed at levels above the rules', so that its bound is for those. */
  readonly raisedLevels?: boolean;
  /** The distance that an adjustment minimised, before its changes were rounded to units. */
  readonly objective?: number;
  /** On the loss. Absent if the method minimised something else. */
  readonly lowerBound?: number | undefined;
  readonly notes?: readonly Message[];
};

export type MethodResult<Kind extends Claim = Claim> = Claimed<Kind> | Failure;

/** Why an algorithm has no result. */
export type Failure =
  | { readonly status: 'impossible'; readonly obstacles: Obstacle[] }
  /** No changed table exists: `cells` cannot change as they must while `blockers` keep their values or bounds. */
  | { readonly status: 'conflict'; readonly cells: number[]; readonly blockers: number[] }
  /** Stopped before there was a result, or no solver could finish: for `cell`, if it is any one's fault. */
  | { readonly status: 'unfinished'; readonly cell?: number };
