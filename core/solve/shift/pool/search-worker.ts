// A thread that answers whichever queries it is first to claim.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Desk } from './answerer.ts';
import { Counter, claim, type HelperData, type Order, type Reply } from './protocol.ts';

const { state, counters, port } = workerData as HelperData;

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.add(counters, Counter.answered, 1);
  Atomics.notify(counters, Counter.answered);
}

try {
  const desk = new Desk(state, {});
  for (let received = 0; ; received++) {
    while (Atomics.load(counters, Counter.posted) === received) Atomics.wait(counters, Counter.posted, received);
    const { updates, query, ticket } = (receiveMessageOnPort(port) as { message: Order }).message;
    for (const update of updates) desk.update(update);
    if (claim(counters, ticket)) reply({ ticket, answer: desk.answer(query) });
  }
} catch (error) {
  reply({ fault: String(error) });
}
