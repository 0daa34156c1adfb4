/** Whether a result is proved the best: what lies between it and its lower bound is no more than rounding. */
export const meetsBound = (loss: number, bound: number): boolean => loss <= bound * (1 + 1e-9);
