import type { SolveStatus } from '../status.ts';
import type { Conflict } from './certificate.ts';

export interface Point {
  readonly x: Float64Array;
  /** The binary variable of each forbidden interval, which is 1 for the direction up. */
  readonly directions: Float64Array;
  readonly objective: number;
}

export interface Outcome {
  readonly status: SolveStatus;
  readonly point?: Point | undefined;
  /** No solution costs less. */
  readonly bound: number;
  /** Why the model is infeasible. Only the interior-point method finds this. */
  readonly conflict?: Conflict | undefined;
  /** Pivots of the simplex, or steps of the other methods. */
  readonly iterations?: number;
  /** Steps of conjugate gradients within those iterations. */
  readonly innerSteps?: number;
  /** The arithmetic done, on the scale of `SECOND`. */
  readonly work?: number;
}

export const LINEAR_ALGEBRA = ['auto', 'general', 'blocks'] as const;

/** The expert's options for the interior-point method and the ADMM. */
export interface Tuning {
  /** With `auto`, the block-angular solve is used for as long as it is quicker than one general factorization. */
  readonly linearAlgebra?: (typeof LINEAR_ALGEBRA)[number] | undefined;
  readonly seriesTerms?: number | undefined;
  readonly regularize?: boolean | undefined;
}

export interface SolveOptions extends Tuning {
  readonly shouldStop?: (() => boolean) | undefined;
  /** A time limit for HiGHS's quadratic solver, which cannot be asked to stop. */
  readonly seconds?: number | undefined;
  /** Is told how far along the solve is, from 0 to 1. */
  readonly onProgress?: ((done: number) => void) | undefined;
  /** The relative tolerance on the residuals and the duality gap. */
  readonly tolerance?: number | undefined;
  /** Starts an LP in the homogeneous mode even if it is block-angular, for a caller who expects it to be infeasible. */
  readonly startsHomogeneous?: boolean | undefined;
}
