export type Stopped = 'done' | 'time-limit' | 'cancelled';

export type Effort = 'fast' | 'normal' | 'thorough';

/** The arithmetic of roughly a second of one core. */
export const SECOND = 170e6;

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

  /** Once true, always true. Long searches poll it; what they then return must pass `takeStep` to be used. */
  readonly isSpent = (): boolean => {
    if (this.stopped !== 'done') return true;
    if (this.#limits.cancelled?.()) this.stopped = 'cancelled';
    else if (performance.now() >= this.#deadline) this.stopped = 'time-limit';
    return this.stopped !== 'done';
  };

  get secondsLeft(): number {
    return Math.max(0, this.#deadline - performance.now()) / 1000;
  }

  /** Counts a step that is about to take effect. False if it must not. */
  takeStep(): boolean {
    if (this.work >= (this.#limits.work ?? Infinity) && this.stopped === 'done') this.stopped = 'time-limit';
    if (this.isSpent()) return false;
    this.work++;
    return true;
  }
}
