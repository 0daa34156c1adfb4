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
  /** The share of the effort that these records get. */
  readonly share: number;
  random(): number;
  report(phase: Message, done: number, total: number, loss?: number): void;
}

export interface Grouping {
  readonly groups: Groups;
  /** No grouping costs less. */
  readonly bound?: number | undefined;
}

/** The starts come first for every stratum, so that a run that is stopped later has a result. */
export interface Algorithm<Cost extends GroupCost> {
  /** Why it does not fit so many records or such a k, if it does not. */
  objection?(cost: Cost, k: number): Message | undefined;
  /** None if it was stopped. */
  starts(cost: Cost, context: Context): (Groups | undefined)[];
  improve?(cost: Cost, starts: Groups[], context: Context): Grouping;
}

export type Pace = Pick<Context, 'k' | 'budget' | 'report'>;
