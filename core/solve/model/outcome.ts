import type { SolveStatus } from '../status.ts';
import type { Conflict } from './certificate.ts';

export interface Point {
  readonly x: Float64Array;
  /** Each gap's switch. */
  readonly directions: Float64Array;
  readonly objective: number;
}

export interface Outcome {
  readonly status: SolveStatus;
  readonly point?: Point | undefined;
  /** No solution costs less. */
  readonly bound: number;
  /** Why it is infeasible. Only our own solvers say. */
  readonly conflict?: Conflict | undefined;
  /** Pivots or steps; the steps of conjugate gradients within them; and the arithmetic, on the scale of `SECOND`. */
  readonly iterations?: number;
  readonly innerSteps?: number;
  readonly work?: number;
}

export const LINEAR_ALGEBRA = ['auto', 'general', 'blocks'] as const;

/** How our own solvers go about their work. */
export interface Tuning {
  /** With `auto`, blocks for as long as they are the quicker. */
  readonly linearAlgebra?: (typeof LINEAR_ALGEBRA)[number] | undefined;
  readonly seriesTerms?: number | undefined;
  readonly regularize?: boolean | undefined;
}

export interface SolveOptions extends Tuning {
  readonly shouldStop?: (() => boolean) | undefined;
  /** For HiGHS's quadratic solver, which cannot be asked to stop. */
  readonly seconds?: number | undefined;
  /** From 0 to 1. */
  readonly onProgress?: ((done: number) => void) | undefined;
  /** Relative, on the residuals and the gap. */
  readonly tolerance?: number | undefined;
  /** Starts an LP in the homogeneous mode, even if it has blocks. */
  readonly startsHomogeneous?: boolean | undefined;
}
