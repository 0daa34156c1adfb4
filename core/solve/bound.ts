/** Whether a result is proved optimal, because its optimality gap is no more than rounding error. */
export const meetsBound = (loss: number, bound: number): boolean => loss <= bound * (1 + 1e-9);
