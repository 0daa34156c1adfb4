import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { entryPoint, startThread } from '../../../system/threads.ts';
import { AT_LIMIT } from '../model.ts';
import type { SearchOptions } from '../search.ts';
import { type Answer, Answerer, type AnswererState, type Query, type Update } from './answerer.ts';
import { Counter, claim, type HelperData, type Order, type SearchReply } from './protocol.ts';
import { SharedOrders } from './shared-orders.ts';

const POLL_MILLISECONDS = 20;
/**
 * A helper that runs out of memory dies without a word, and this thread is too busy to hear of it. So after this long
 * it answers the helper's query itself. If the helper was only slow, both give the same answer.
 */
const PATIENCE_MILLISECONDS = 5000;

/**
 * Answers queries on this thread and on helpers. Each query sees the model as it was when it was
 * submitted, whoever answers it and whenever, so the number of threads changes only the time taken.
 */
export class SearchPool {
  readonly #answerer: Answerer;
  readonly #options: SearchOptions;
  readonly #counters = new Int32Array(new SharedArrayBuffer(12));
  readonly #helpers: { worker: Worker; port: MessagePort }[] = [];
  /** Orders whose updates this thread's answerer has yet to apply. */
  readonly #orders: Order[] = [];
  readonly #answers = new Map<number, Answer>();
  readonly #state: AnswererState;
  readonly #shared = new SharedOrders();
  /** The tickets that were taken over, whose helpers may yet answer. */
  readonly #takenOver = new Set<number>();
  #helpersToStart: number;
  #updates: Update[] = [];
  /** The latest update of each variable that the helpers have yet to hear of. */
  readonly #unshared = new Map<number, Update>();
  #tickets = 0;

  /** The helpers start with the first query that is shared. */
  constructor(state: AnswererState, options: SearchOptions, helpers = 0) {
    this.#options = options;
    this.#state = { ...state, model: { ...state.model, cost: state.model.cost.slice() }, inner: state.inner.slice() };
    this.#helpersToStart = options.createSolver ? 0 : helpers;
    this.#answerer = new Answerer(state, options);
  }

  update(update: Update): void {
    this.#updates.push(update);
    this.#unshared.set(update[0], update);
  }

  /** Returns the ticket with which to `take` the answer. Unless it `isShared`, this thread answers it at once. */
  submit(query: Query, isShared: boolean): number {
    const ticket = this.#tickets++;
    this.#orders.push({ updates: this.#updates, query, ticket });
    this.#updates = [];
    // Only this thread has HiGHS, whose warm start depends on what it solved before.
    if (!isShared || query.pivots === undefined) {
      while (this.#answerOne());
      return ticket;
    }
    for (; this.#helpersToStart > 0; this.#helpersToStart--) this.#startHelper();
    const order: Order = { updates: [...this.#unshared.values()], query, ticket };
    this.#unshared.clear();
    this.#shared.add(order);
    for (const { port } of this.#helpers) port.postMessage(order);
    Atomics.add(this.#counters, Counter.posted, 1);
    Atomics.notify(this.#counters, Counter.posted);
    return ticket;
  }

  take(ticket: number): Answer {
    for (let waits = 0; ; ) {
      const answered = Atomics.load(this.#counters, Counter.answered);
      this.#collect();
      const answer = this.#answers.get(ticket);
      this.#answers.delete(ticket);
      if (answer) {
        this.#shared.markAnswered(ticket);
        return answer;
      }
      if (this.#options.shouldStop?.()) return { ...AT_LIMIT, work: 0 };
      if (this.#answerOne()) continue;
      waits += Number(Atomics.wait(this.#counters, Counter.answered, answered, POLL_MILLISECONDS) === 'timed-out');
      if (waits * POLL_MILLISECONDS >= PATIENCE_MILLISECONDS) this.#takeOver(ticket);
    }
  }

  /** This thread's own answerer has moved on, so a new one is brought to the state in which the query was asked. */
  #takeOver(ticket: number): void {
    const { updates, query } = this.#shared.replay(ticket);
    using answerer = new Answerer(this.#state, this.#options);
    for (const update of updates) answerer.update(update);
    this.#answers.set(ticket, answerer.answer(query));
    this.#takenOver.add(ticket);
  }

  [Symbol.dispose](): void {
    this.#answerer[Symbol.dispose]();
    for (const { worker, port } of this.#helpers) {
      port.close();
      void worker.terminate();
    }
  }

  #startHelper(): void {
    const { port1, port2 } = new MessageChannel();
    const data: HelperData = { state: this.#state, counters: this.#counters, port: port2 };
    const worker = startThread(entryPoint('./search-worker', import.meta.url), data, [port2]);
    // A helper that never starts claims nothing, and this thread does its share.
    worker.on('error', () => {}).unref();
    this.#helpers.push({ worker, port: port1 });
  }

  #collect(): void {
    for (const { port } of this.#helpers) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const reply = received.message as SearchReply;
        if ('fault' in reply) throw new Error(`A search thread failed: ${reply.fault}`);
        if (!this.#takenOver.delete(reply.ticket)) this.#answers.set(reply.ticket, reply.answer);
      }
    }
  }

  /** False if every order has been claimed. */
  #answerOne(): boolean {
    for (let order = this.#orders.shift(); order; order = this.#orders.shift()) {
      for (const update of order.updates) this.#answerer.update(update);
      if (!claim(this.#counters, order.ticket)) continue;
      this.#answers.set(order.ticket, this.#answerer.answer(order.query));
      return true;
    }
    return false;
  }
}
