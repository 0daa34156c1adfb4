import { Worker } from 'node:worker_threads';
import type { Claim } from '../../audit/release.ts';
import { InputError } from '../../data/errors.ts';
import type { Job } from '../../job/job.ts';
import type { Progress } from '../../protect/method.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { entryPoint } from '../installation.ts';
import type { RunOutcome } from './open-project.ts';

export interface RunTask {
  readonly table: MarkedTable;
  readonly job: Job;
  /** Shared memory, for the thread is too busy to read messages. 1 asks it to stop. */
  readonly stop: Int32Array;
}

type Finished = RunOutcome & { claim: Claim | undefined };
export type RunMessage = { progress: Progress } | { finished: Finished } | { refusal: string };

/** One protection, on a thread of its own. */
export class Run {
  readonly table: number;
  /** Undefined if it was cancelled. */
  readonly finished: Promise<Finished | undefined>;
  readonly #worker: Worker;
  readonly #stop = new Int32Array(new SharedArrayBuffer(4));
  readonly #outcome = Promise.withResolvers<Finished | undefined>();

  constructor(tableId: number, table: MarkedTable, job: Job, onProgress: (progress: Progress) => void) {
    const { resolve, reject, promise } = this.#outcome;
    const failure = (cause: string) =>
      new InputError(
        `Protecting the table failed: ${cause}. Nothing was changed. Try again, with less effort or a smaller table.`,
      );
    this.table = tableId;
    this.finished = promise;
    this.#worker = new Worker(entryPoint('./run-worker', import.meta.url), {
      workerData: { table, job, stop: this.#stop } satisfies RunTask,
    });
    this.#worker.on('message', (message: RunMessage) => {
      if ('progress' in message) onProgress(message.progress);
      else if ('finished' in message) resolve(message.finished);
      else reject(new InputError(message.refusal));
    });
    this.#worker.on('error', (error: Error) => reject(failure(error.message)));
    this.#worker.on('exit', () => reject(failure('its thread ended')));
  }

  /** Ends it soon, with its best safe result. */
  stop(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  /** Ends it now, with nothing. */
  cancel(): void {
    this.#outcome.resolve(undefined);
    void this.#worker.terminate();
  }
}
