export type Stopped = 'done' | 'time-limit' | 'cancelled';

export type Effort = 'fast' | 'normal' | 'thorough';

/**
 * The work that one core does in roughly a second. Algorithms count their arithmetic in these units and do not read the
 * clock, so that an effort gives the same result on every machine.
 */
export const SECOND = 170e6;

export interface Limits {
  readonly seconds?: number | undefined;
  /** A limit on `Budget.work`. Given the work of a run that was ended early, it reproduces that run's result. */
  readonly work?: number | undefined;
  readonly cancelled?: (() => boolean) | undefined;
}

/** Decides when a method must end: at a time limit, at a work limit, or when the user cancels it. */
export class Budget {
  /** The number of finished steps, which is the same on every machine. It is not on the scale of `SECOND`. */
  work = 0;
  stopped: Stopped = 'done';
  readonly #limits: Limits;
  readonly #deadline: number;

  constructor(limits: Limits = {}) {
    this.#limits = limits;
    this.#deadline = performance.now() + 1000 * (limits.seconds ?? Infinity);
  }

  /**
   * Whether the run must end. Once true, it stays true. Long searches poll it, and may be cut off at any moment, so
   * their results may be used only if `takeStep` then returns true.
   */
  readonly isSpent = (): boolean => {
    if (this.stopped !== 'done') return true;
    if (this.#limits.cancelled?.()) this.stopped = 'cancelled';
    else if (performance.now() >= this.#deadline) this.stopped = 'time-limit';
    return this.stopped !== 'done';
  };

  get secondsLeft(): number {
    return Math.max(0, this.#deadline - performance.now()) / 1000;
  }

  /** Counts a step that is about to take effect. Returns false if the run must end, and the step must be discarded. */
  takeStep(): boolean {
    if (this.work >= (this.#limits.work ?? Infinity) && this.stopped === 'done') this.stopped = 'time-limit';
    if (this.isSpent()) return false;
    this.work++;
    return true;
  }
}
