import { syncBuiltinESMExports } from 'node:module';
import threads from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { SearchPool } from '../../../../core/solve/shift/pool/pool.ts';
import { Counter } from '../../../../core/solve/shift/pool/protocol.ts';
import { roomOf } from '../../../../core/table/problem.ts';
import { tableOf } from '../../../support/tables.js';

/** Asks three times to move the first of three cells, with another of the others cheap each time. */
async function answers(workers, onSubmitted) {
  const { problem } = (await tableOf('a,v\np,50\nq,61\nr,72', { value: 'v' })).table;
  const open = new Uint8Array(4).fill(1);
  const model = { matrix: problem.equations, ...roomOf(problem), cost: new Float64Array(4).fill(5) };
  using pool = new SearchPool({ model, usable: open, inner: open }, {}, workers);
  const tickets = [2, 3, 0].map((cheap, i) => {
    pool.update([cheap, 3 - i, true]);
    return pool.submit({ pinned: 1, amount: 10, pivots: 100 }, true);
  });
  onSubmitted?.();
  return tickets.map((ticket) => [...pool.take(ticket).shift.indices].sort());
}

test('the query of a worker that died is answered as it would have been, though the model has changed since', async () => {
  const alone = await answers(0);
  expect(alone).toEqual([
    [1, 2],
    [1, 3],
    [0, 1],
  ]);

  // A thread that runs out of memory is ended on the spot: it has claimed a ticket, and never says a word.
  const { Worker } = threads;
  let counters;
  threads.Worker = class extends Worker {
    constructor(_, options) {
      super('', { eval: true });
      counters = options.workerData.counters;
    }
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    threads.Worker = Worker;
    syncBuiltinESMExports();
  });
  expect(await answers(1, () => Atomics.store(counters, Counter.claimed, 1))).toEqual(alone);
});
