// The one linear system that the interior-point method and the ADMM need, behind the interface of Anjos, Lodi and
// Tanneau, "Design and implementation of a modular interior-point solver for linear optimization". A back end's
// constructor does the symbolic work, which depends only on where A has entries.

/** (A·Θ·Aᵀ + regularization·I)·y = rhs, for a positive diagonal Θ. */
export interface NormalEquations {
  /** The multiplications done so far. */
  readonly work: number;
  /** The steps of conjugate gradients done so far, apart from those that only refine a direct solve. */
  readonly innerSteps: number;
  /** Factorizes for a new Θ. */
  update(theta: Float64Array, regularization: number): void;
  /** Tries to leave no entry of the residual above `tolerance`. */
  solve(rhs: Float64Array, tolerance: number): Float64Array;
}
