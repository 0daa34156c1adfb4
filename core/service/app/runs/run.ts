import type { Worker } from 'node:worker_threads';
import { InputError, inputError } from '../../../data/errors.ts';
import type { Message } from '../../../messages/wording.ts';
import type { Progress } from '../../../protect/method.ts';
import { entryPoint, startThread } from '../../../system/threads.ts';
import type { Finished, RunTask, TaskKind } from './tasks.ts';

export interface RunOrder {
  readonly kind: TaskKind;
  readonly task: RunTask<TaskKind>;
  /** A 1 here asks the thread to stop. It is shared memory, because the thread is too busy to read messages. */
  readonly stop: Int32Array;
}

export type RunMessage<Kind extends TaskKind> =
  { progress: Progress } | { finished: Finished<Kind> } | { fault: Message };

/** Protects one table or file of records in a worker thread, so that the core goes on answering requests. */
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
    this.subject = subject;
    this.finished = promise;
    const order: RunOrder = { kind, task, stop: this.#stop };
    this.#worker = startThread(entryPoint('./run-worker', import.meta.url), order);
    this.#worker.on('message', (message: RunMessage<Kind>) => {
      if ('progress' in message) onProgress(message.progress);
      else if ('finished' in message) resolve(message.finished);
      else reject(new InputError(message.fault));
    });
    this.#worker.on('error', (error: Error) =>
      reject(inputError('workspace.run-failed', { kind, detail: error.message })),
    );
    this.#worker.on('exit', () => reject(inputError('workspace.run-thread-ended', { kind })));
  }

  /** Asks the run to end soon, and to return its best safe result. */
  stop(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  /** Ends the run at once, without a result. */
  cancel(): void {
    this.#outcome.resolve(undefined);
    void this.#worker.terminate();
  }
}
