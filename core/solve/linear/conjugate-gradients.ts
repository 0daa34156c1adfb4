import { addTo, dot, largestSize } from '../sparse.ts';

export interface Iteration {
  /** The product with the matrix, and the solve with the preconditioner. Each writes its result into `into`. */
  multiply(x: Float64Array, into: Float64Array): void;
  precondition(x: Float64Array, into: Float64Array): void;
  /** The tolerance on the largest entry of the residual. */
  readonly tolerance: number;
  /** Is called before each step, with the number of steps so far. The run ends if it returns false. */
  mayContinue(steps: number): boolean;
}

/**
 * Preconditioned conjugate gradients from x = 0, for a positive semidefinite matrix. The residual does not fall in
 * every step, so it returns the iterate whose residual was least.
 */
export function conjugateGradients(
  rhs: Float64Array,
  { multiply, precondition, tolerance, mayContinue }: Iteration,
): { x: Float64Array; steps: number; residual: number } {
  const residual = rhs.slice();
  // `product` holds the preconditioned residual, and then the matrix times the direction.
  const [x, best, direction, product] = [0, 1, 2, 3].map(() => new Float64Array(rhs.length));
  let [steps, leastResidual, previousNorm] = [0, largestSize(rhs), 0];
  // The first step is taken even if the right-hand side is within the tolerance, since the caller needs a direction.
  while (leastResidual > (steps === 0 ? 0 : tolerance) && mayContinue(steps)) {
    precondition(residual, product);
    const norm = dot(residual, product);
    const beta = steps === 0 ? 0 : norm / previousNorm;
    for (let i = 0; i < x.length; i++) direction[i] = product[i] + beta * direction[i];
    previousNorm = norm;
    multiply(direction, product);
    const stepLength = norm / dot(direction, product);
    if (!(stepLength > 0 && stepLength < Infinity)) break;
    addTo(x, stepLength, direction);
    addTo(residual, -stepLength, product);
    const size = largestSize(residual);
    if (steps++ > 0 && size >= leastResidual) continue;
    leastResidual = size;
    best.set(x);
  }
  return { x: best, steps, residual: leastResidual };
}
