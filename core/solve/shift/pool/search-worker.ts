// A thread that answers whichever queries it is first to claim.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Answerer } from './answerer.ts';
import { Counter, claim, type Order, type SearchReply, type WorkerData } from './protocol.ts';

const { state, counters, port } = workerData as WorkerData;

function reply(message: SearchReply): void {
  port.postMessage(message);
  Atomics.add(counters, Counter.answered, 1);
  Atomics.notify(counters, Counter.answered);
}

try {
  const answerer = new Answerer(state, {});
  for (let received = 0; ; received++) {
    while (Atomics.load(counters, Counter.posted) === received) Atomics.wait(counters, Counter.posted, received);
    const { updates, query, ticket } = (receiveMessageOnPort(port) as { message: Order }).message;
    for (const update of updates) answerer.update(update);
    if (claim(counters, ticket)) reply({ ticket, answer: answerer.answer(query) });
  }
} catch (error) {
  reply({ fault: String(error) });
}
