// The thread in which one table, or one file of records, is protected.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../data/errors.ts';
import type { RunMessage, RunOrder } from './run.ts';
import { TASKS, type TaskKind } from './tasks.ts';

const { kind, task, stop } = workerData as RunOrder;
const post = (message: RunMessage<TaskKind>) => parentPort?.postMessage(message);

try {
  const finished = await TASKS[kind](task as never, {
    onProgress: (progress) => post({ progress }),
    cancelled: () => Atomics.load(stop, 0) === 1,
  });
  post({ finished });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ fault: error.fault });
}
