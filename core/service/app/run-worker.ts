// The thread in which one table is protected.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../data/errors.ts';
import { protectTable } from '../protect.ts';
import type { RunMessage, RunTask } from './run.ts';

const { table, job, stop } = workerData as RunTask;
const post = (message: RunMessage) => parentPort?.postMessage(message);

try {
  const {
    report,
    claim,
    obstacles = [],
  } = await protectTable(table, job, {
    onProgress: (progress) => post({ progress }),
    cancelled: () => Atomics.load(stop, 0) === 1,
  });
  // A release cannot leave this thread, so the claim does, and is audited again.
  post({ finished: { report, claim, obstacles } });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ refusal: error.message });
}
