import { addTo, dot, largestSize } from '../sparse.ts';

export interface Iteration {
  /** Each writes its result into its second argument. */
  multiply(x: Float64Array, into: Float64Array): void;
  precondition(x: Float64Array, into: Float64Array): void;
  /** On the largest entry of the residual. */
  readonly tolerance: number;
  /** Asked before each step. */
  goesOn(steps: number): boolean;
}

/** Preconditioned conjugate gradients from 0, for a positive semidefinite matrix. If it is ended early, it gives its best iterate. */
export function conjugateGradients(
  rhs: Float64Array,
  { multiply, precondition, tolerance, goesOn }: Iteration,
): { x: Float64Array; steps: number; residual: number } {
  const rest = rhs.slice();
  const [x, best, direction, image] = [0, 1, 2, 3].map(() => new Float64Array(rhs.length));
  let [steps, least, fit] = [0, largestSize(rhs), 0];
  // One step is always taken: a small right side still has a direction to give.
  while (least > (steps === 0 ? 0 : tolerance) && goesOn(steps)) {
    precondition(rest, image);
    const next = dot(rest, image);
    const carried = steps === 0 ? 0 : next / fit;
    for (let i = 0; i < x.length; i++) direction[i] = image[i] + carried * direction[i];
    fit = next;
    multiply(direction, image);
    const length = fit / dot(direction, image);
    if (!(length > 0 && length < Infinity)) break;
    addTo(x, length, direction);
    addTo(rest, -length, image);
    const size = largestSize(rest);
    if (steps++ > 0 && size >= least) continue;
    least = size;
    best.set(x);
  }
  return { x: best, steps, residual: least };
}
