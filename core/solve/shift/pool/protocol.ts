import type { MessagePort } from 'node:worker_threads';
import type { Answer, AnswererState, Query, Update } from './answerer.ts';

/** Places in the counters that the threads share. */
export const Counter = { posted: 0, claimed: 1, answered: 2 } as const;

export interface WorkerData {
  readonly state: AnswererState;
  readonly counters: Int32Array;
  readonly port: MessagePort;
}

/** A query, with the updates that precede it. Every thread applies the updates, and one thread answers the query. */
export interface Order {
  readonly updates: readonly Update[];
  readonly query: Query;
  readonly ticket: number;
}

export type SearchReply = { readonly ticket: number; readonly answer: Answer } | { readonly fault: string };

/** Tickets are claimed in order, each by one thread. */
export function claim(counters: Int32Array, ticket: number): boolean {
  return Atomics.compareExchange(counters, Counter.claimed, ticket, ticket + 1) === ticket;
}
