import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { entryPoint, startThread } from '../../../system/threads.ts';
import { AT_LIMIT } from '../model.ts';
import type { SearchOptions } from '../search.ts';
import { THREADS } from '../tuning.ts';
import { type Answer, Answerer, type AnswererState, type Query, type Update } from './answerer.ts';
import { Counter, claim, type Order, type SearchReply, type WorkerData } from './protocol.ts';
import { SharedOrders } from './shared-orders.ts';

/**
 * Answers queries on this thread and on worker threads. Each query sees the model as it was when it was
 * submitted, whoever answers it and whenever, so the number of threads changes only the time taken.
 */
export class SearchPool {
  readonly #answerer: Answerer;
  readonly #options: SearchOptions;
  readonly #counters = new Int32Array(new SharedArrayBuffer(12));
  readonly #workers: { worker: Worker; port: MessagePort }[] = [];
  /** Orders whose updates this thread's answerer has yet to apply. */
  readonly #orders: Order[] = [];
  readonly #answers = new Map<number, Answer>();
  readonly #state: AnswererState;
  readonly #shared = new SharedOrders();
  /** The tickets that were taken over, whose workers may yet answer. */
  readonly #takenOver = new Set<number>();
  #workersToStart: number;
  #updates: Update[] = [];
  /** The latest update of each variable that the workers have yet to hear of. */
  readonly #unshared = new Map<number, Update>();
  #tickets = 0;
  /** All earlier tickets have been abandoned. */
  #firstWanted = 0;

  /** The workers start with the first query that is shared. */
  constructor(state: AnswererState, options: SearchOptions, workers = 0) {
    this.#options = options;
    const { matrix, above, below, cost } = state.model;
    this.#state = {
      model: { matrix, above: above.slice(), below: below.slice(), cost: cost.slice() },
      usable: state.usable.slice(),
      inner: state.inner?.slice(),
    };
    this.#workersToStart = options.createSolver ? 0 : workers;
    this.#answerer = new Answerer(state, options);
  }

  get variableCount(): number {
    return this.#state.usable.length;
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
    for (; this.#workersToStart > 0; this.#workersToStart--) this.#startWorker();
    const order: Order = { updates: [...this.#unshared.values()], query, ticket };
    this.#unshared.clear();
    this.#shared.add(order);
    for (const { port } of this.#workers) port.postMessage(order);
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
      waits += Number(
        Atomics.wait(this.#counters, Counter.answered, answered, THREADS.pollMilliseconds) === 'timed-out',
      );
      if (waits * THREADS.pollMilliseconds >= THREADS.takeOverMilliseconds) this.#takeOver(ticket);
    }
  }

  /** Gives up every query whose answer has not been taken. Those that no thread has begun are never answered. */
  abandon(): void {
    for (const { updates, ticket } of this.#orders.splice(0)) {
      for (const update of updates) this.#answerer.update(update);
      claim(this.#counters, ticket);
    }
    this.#firstWanted = this.#tickets;
    this.#answers.clear();
    this.#shared.markAllAnswered();
  }

  /**
   * A worker that runs out of memory dies silently, and this thread is too busy to receive the event. So after a long wait
   * this thread answers the worker's query. If the worker was only slow, both give the same answer. This thread's
   * answerer has applied later updates by now, so a new one is brought to the state in which the query was asked.
   */
  #takeOver(ticket: number): void {
    const { updates, query } = this.#shared.replay(ticket);
    using answerer = new Answerer(this.#state, this.#options);
    for (const update of updates) answerer.update(update);
    this.#answers.set(ticket, answerer.answer(query));
    this.#takenOver.add(ticket);
  }

  [Symbol.dispose](): void {
    this.#answerer[Symbol.dispose]();
    for (const { worker, port } of this.#workers) {
      port.close();
      void worker.terminate();
    }
  }

  #startWorker(): void {
    const { port1, port2 } = new MessageChannel();
    const data: WorkerData = { state: this.#state, counters: this.#counters, port: port2 };
    const worker = startThread(entryPoint('./search-worker', import.meta.url), data, [port2]);
    // A worker that never starts claims nothing, and this thread does its share.
    worker.on('error', () => {}).unref();
    this.#workers.push({ worker, port: port1 });
  }

  #collect(): void {
    for (const { port } of this.#workers) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const reply = received.message as SearchReply;
        if ('fault' in reply) throw new Error(`A search thread failed: ${reply.fault}`);
        const wasTakenOver = this.#takenOver.delete(reply.ticket);
        if (!wasTakenOver && reply.ticket >= this.#firstWanted) this.#answers.set(reply.ticket, reply.answer);
      }
    }
  }

  /** Answers the first query that no thread has claimed. False if there is none. */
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
