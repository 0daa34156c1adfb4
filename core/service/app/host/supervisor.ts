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

/** A core that ends sooner than this has not got going. */
const SHORT_LIFE_MILLISECONDS = 5000;
const SHORT_LIVES_WITH_PROJECT = 3;
const MOST_SHORT_LIVES = 5;
/** How long a core gets to finish an export. Ending it outright after that loses the export, and nothing else. */
const FINISHING_MILLISECONDS = 30_000;

/** Keeps a core running for a host: one that dies is started again, on the project that it had open. */
export class Supervisor {
  readonly #start: LaunchCore;
  readonly #deliver: (message: CoreMessage) => void;
  #core: CoreProcess | undefined;
  #project: string | undefined;
  #shortLives = 0;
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
        this.#shortLives = Date.now() - started < SHORT_LIFE_MILLISECONDS ? this.#shortLives + 1 : 0;
        // It may be the project that brings the core down.
        if (this.#shortLives >= SHORT_LIVES_WITH_PROJECT) this.#project = undefined;
        const restarting = this.#shortLives < MOST_SHORT_LIVES;
        if (restarting) this.#launch();
        this.#deliver({ event: 'ended', restarting });
      },
    });
  }
}
