export type Stopped = 'done' | 'time-limit' | 'cancelled';

export interface Limits {
  readonly seconds?: number | undefined;
  /** The `work` of a run that was ended early: the same limit gives the same result. */
  readonly work?: number | undefined;
  readonly cancelled?: (() => boolean) | undefined;
}

/** Decides when a method must end. Work is counted in finished steps, so that it replays on any machine. */
export class Budget {
  work = 0;
  stopped: Stopped = 'done';
  readonly #limits: Limits;
  readonly #deadline: number;

  constructor(limits: Limits = {}) {
    this.#limits = limits;
    this.#deadline = performance.now() + 1000 * (limits.seconds ?? Infinity);
  }

  /** Once true, always true. A step that sees it must leave the result as it was. */
  readonly isSpent = (): boolean => {
    if (this.stopped !== 'done') return true;
    if (this.#limits.cancelled?.()) this.stopped = 'cancelled';
    else if (this.work >= (this.#limits.work ?? Infinity) || performance.now() >= this.#deadline)
      this.stopped = 'time-limit';
    return this.stopped !== 'done';
  };
}
