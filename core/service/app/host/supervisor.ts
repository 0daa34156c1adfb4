import { type CoreMessage, FINISH, type Request } from './protocol.ts';

/** The core's process, however a host starts it. */
export interface CoreProcess {
  post(request: Request | typeof FINISH): void;
  kill(): void;
}

export type LaunchCore = (
  /** The project to open at once. */
  project: string | undefined,
  events: { onMessage(message: CoreMessage): void; onExit(): void },
) => CoreProcess;

/** A core that ends sooner than this after its start counts as having failed to start. */
const FAILED_START_MILLISECONDS = 5000;
/** After this many failed starts in a row, the core is started without its project, which may be what ends it. */
const FAILED_STARTS_WITH_PROJECT = 3;
/** After this many, it is not started again. */
const MOST_FAILED_STARTS = 5;
/** How long a core gets to finish an export. Ending it outright after that loses the export, and nothing else. */
const FINISHING_MILLISECONDS = 30_000;

/** Keeps a core running for a host: one that dies is started again, on the project that it had open. */
export class Supervisor {
  readonly #start: LaunchCore;
  readonly #deliver: (message: CoreMessage) => void;
  #core: CoreProcess | undefined;
  #project: string | undefined;
  #failedStarts = 0;
  #ended = Promise.withResolvers<void>();

  constructor(start: LaunchCore, deliver: (message: CoreMessage) => void, project?: string) {
    this.#start = start;
    this.#deliver = deliver;
    this.#project = project;
    this.#launch();
  }

  post(request: Request): void {
    if (this.#core) this.#core.post(request);
    else this.#deliver({ event: 'ended', restarting: false });
  }

  /** Asks the core to end, and waits. A signal would not do: on Windows it ends a process on the spot. */
  async stop(): Promise<void> {
    const core = this.#core;
    this.#core = undefined;
    core?.post(FINISH);
    const timer = setTimeout(() => core?.kill(), FINISHING_MILLISECONDS);
    await this.#ended.promise;
    clearTimeout(timer);
  }

  #launch(): void {
    const started = Date.now();
    this.#ended = Promise.withResolvers();
    this.#core = this.#start(this.#project, {
      onMessage: (message) => {
        if ('event' in message && message.event === 'state') this.#project = message.state.project?.path;
        this.#deliver(message);
      },
      onExit: () => {
        this.#ended.resolve();
        if (!this.#core) return;
        this.#core = undefined;
        this.#failedStarts = Date.now() - started < FAILED_START_MILLISECONDS ? this.#failedStarts + 1 : 0;

        if (this.#failedStarts >= FAILED_STARTS_WITH_PROJECT) this.#project = undefined;
        const restarting = this.#failedStarts < MOST_FAILED_STARTS;
        if (restarting) this.#launch();
        this.#deliver({ event: 'ended', restarting });
      },
    });
  }
}
