import type { StandardForm } from '../model/standard-form.ts';
import type { FiniteBounds, Iterate } from './iterate.ts';
import { REGULARIZATION } from './tuning.ts';

/**
 * The primal regularization ρ and the dual regularization δ, which keep the Newton system well conditioned when
 * variables are free or rows are dependent. They fall with μ, and rise again whenever rounding error spoils a
 * direction.
 *
 * On request it adds the term of Castro and Cuesta, "Improving an interior-point algorithm for multicommodity flows by
 * quadratic regularizations". That term is part of the objective, and vanishes with μ. In iteration t, counted from 1,
 * it is
 *
 *     ½·t·μ·Σ w(j)·x(j)²,   where w = s / (z·μ) at the starting point
 */
export class Regularization {
  readonly primal: Float64Array;
  dual = 0;
  readonly #point: Iterate;
  readonly #isFree: Float64Array;
  /** The weights w. The array is empty without Castro and Cuesta's term. */
  readonly #weights: Float64Array;
  #least = REGULARIZATION.least;

  constructor(form: StandardForm, bounds: FiniteBounds, point: Iterate, firstMu: number, hasQuadraticTerm: boolean) {
    this.#point = point;
    this.primal = new Float64Array(point.x.length);
    this.#isFree = form.lower.map((low, j) =>
      Number(low === -Infinity && form.upper[j] === Infinity && !form.quadratic[j]),
    );
    this.#weights = new Float64Array(hasQuadraticTerm ? point.x.length : 0);
    // The loop runs backwards so that a variable with two bounds ends up with the weight of its lower one.
    for (let k = point.s.length - 1; k >= 0 && hasQuadraticTerm; k--)
      this.#weights[bounds.variable[k]] = point.s[k] / point.z[k] / firstMu;
  }

  /** Adds the gradient of Castro and Cuesta's term to the dual residuals. */
  addGradient(dualResiduals: Float64Array, mu: number, iteration: number): void {
    const weights = this.#weights;
    const { x } = this.#point;
    for (let j = 0; j < weights.length; j++) dualResiduals[j] += mu * iteration * weights[j] * x[j];
  }

  /** Sets ρ and δ for the current point. */
  update(mu: number, iteration: number): void {
    const { x, tau, kappa } = this.#point;
    const { most, perMu, freeVariable } = REGULARIZATION;
    const [primal, isFree, weights] = [this.primal, this.#isFree, this.#weights];
    const dual = Math.max(this.#least, Math.min(most, perMu * mu));
    this.dual = dual;
    // A free variable has no barrier term, so it is given that of a distant bound.
    for (let j = 0; j < x.length; j++)
      primal[j] = dual + (isFree[j] ? (freeVariable * mu) / (tau + kappa + Math.abs(x[j])) ** 2 : 0);
    for (let j = 0; j < weights.length; j++) primal[j] += mu * iteration * weights[j];
  }

  strengthen(): void {
    this.#least *= REGULARIZATION.growth;
  }

  weaken(): void {
    this.#least = Math.max(REGULARIZATION.least, this.#least / REGULARIZATION.decay);
  }
}
