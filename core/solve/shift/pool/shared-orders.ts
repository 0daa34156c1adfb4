import type { Query, Update } from './answerer.ts';
import type { Order } from './protocol.ts';

/** Remembers the orders that were shared until they are answered, so that one can be taken over from a worker that has died. */
export class SharedOrders {
  readonly #open: (Order & { isAnswered?: boolean })[] = [];
  /** The latest update of each variable before the first of the open orders. */
  readonly #settled = new Map<number, Update>();

  add(order: Order): void {
    this.#open.push({ ...order });
  }

  markAnswered(ticket: number): void {
    const order = this.#open.find((other) => other.ticket === ticket);
    if (order) order.isAnswered = true;
    this.#settle();
  }

  markAllAnswered(): void {
    for (const order of this.#open) order.isAnswered = true;
    this.#settle();
  }

  #settle(): void {
    while (this.#open[0]?.isAnswered) {
      for (const update of this.#open.shift()?.updates ?? []) this.#settled.set(update[0], update);
    }
  }

  /** An open order's query, with all the updates that lead from the first state to the one that it was asked in. */
  replay(ticket: number): { updates: Update[]; query: Query } {
    const place = this.#open.findIndex((order) => order.ticket === ticket);
    const since = this.#open.slice(0, place + 1).flatMap(({ updates }) => updates);
    return { updates: [...this.#settled.values(), ...since], query: this.#open[place].query };
  }
}
