// The one linear system that the interior-point method and the ADMM need, behind the interface of Anjos, Lodi and Tanneau,
// "Design and implementation of a modular interior-point solver for linear optimization". Setting up is the constructor.

/** (A·Θ·Aᵀ + shift·I)·y = rhs, for a positive diagonal Θ. */
export interface NormalEquations {
  /** Multiplications so far, and steps of conjugate gradients. */
  readonly work: number;
  readonly innerSteps: number;
  update(theta: Float64Array, shift: number): void;
  /** Tries to leave no entry of the residual above `tolerance`. */
  solve(rhs: Float64Array, tolerance: number): Float64Array;
}
