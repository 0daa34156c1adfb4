// What an algorithm that groups records is given, and gives back.

import type { Message } from '../messages/message.ts';
import type { Budget, Effort } from '../solve/budget.ts';
import type { Highs } from '../solve/highs/runtime.ts';
import type { GroupCost, Groups } from './cost.ts';

export interface Context {
  readonly k: number;
  readonly effort: Effort;
  readonly highs: Highs;
  readonly budget: Budget;
  /** The fraction of the file's work that these records may spend. It is their fraction of the file's records. */
  readonly workFraction: number;
  random(): number;
  /** Reports progress within a phase. `loss` is the cost of the incumbent, where the phase knows it. */
  report(phase: Message, done: number, total: number, loss?: number): void;
}

export interface Grouping {
  readonly groups: Groups;
  /** A lower bound: no grouping of these records costs less. */
  readonly bound?: number | undefined;
}

/**
 * A way to group the records of one stratum. `starts` runs for every stratum before `improve` runs for any, so that a
 * run that is stopped while improving still has a result.
 */
export interface Algorithm<Cost extends GroupCost> {
  /** The reason why the algorithm cannot take these records or this k, if there is one. */
  objection?(cost: Cost, k: number): Message | undefined;
  /** The groupings that its construction heuristics give. An entry is undefined if that heuristic was stopped. */
  starts(cost: Cost, context: Context): (Groups | undefined)[];
  improve?(cost: Cost, starts: Groups[], context: Context): Grouping;
}

/** The part of the context that a construction heuristic needs. */
export type StartContext = Pick<Context, 'k' | 'budget' | 'report'>;
