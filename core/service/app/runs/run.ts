import type { Worker } from 'node:worker_threads';
import { InputError } from '../../../data/errors.ts';
import type { Progress } from '../../../protect/method.ts';
import { entryPoint, startThread } from '../../../system/threads.ts';
import type { Finished, RunTask, TaskKind } from './tasks.ts';

export interface RunOrder {
  readonly kind: TaskKind;
  readonly task: RunTask<TaskKind>;
  /** Shared memory, for the thread is too busy to read messages. 1 asks it to stop. */
  readonly stop: Int32Array;
}

export type RunMessage<Kind extends TaskKind> =
  { progress: Progress } | { finished: Finished<Kind> } | { refusal: string };

/** One protection, on a thread of its own. */
export class Run<Kind extends TaskKind> {
  /** The id of the table or the file of records. */
  readonly subject: number;
  /** Undefined if it was cancelled. */
  readonly finished: Promise<Finished<Kind> | undefined>;
  readonly #worker: Worker;
  readonly #stop = new Int32Array(new SharedArrayBuffer(4));
  readonly #outcome = Promise.withResolvers<Finished<Kind> | undefined>();

  constructor(subject: number, kind: Kind, task: RunTask<Kind>, onProgress: (progress: Progress) => void) {
    const { resolve, reject, promise } = this.#outcome;
    const failure = (cause: string) =>
      new InputError(
        `Protecting the ${kind} failed: ${cause}. Nothing was changed. Try again, with less effort or less data.`,
      );
    this.subject = subject;
    this.finished = promise;
    const order: RunOrder = { kind, task, stop: this.#stop };
    this.#worker = startThread(entryPoint('./run-worker', import.meta.url), order);
    this.#worker.on('message', (message: RunMessage<Kind>) => {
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
