import type { NormalEquations } from '../linear/normal.ts';
import type { StandardForm } from '../model/standard-form.ts';
import { addTo, dot, largestSize, times, timesTransposed } from '../sparse.ts';
import type { Iterate, Residuals, Sides } from './iterate.ts';

/** What a step is to change: each s·z, then τ·κ; and the share of the residuals that it is to remove. */
export interface Aim {
  readonly products: Float64Array;
  homogeneous: number;
  share: number;
}

/**
 * The Newton system at one point, reduced to the normal equations with Θ⁻¹ = Q + Σ z/s + ρ. In the homogeneous mode, one more
 * solve tells how x and y follow τ.
 */
export class Newton {
  /** The most by which a solve has missed a row since the last update. */
  missed = 0;
  #shift = 0;
  readonly #form: StandardForm;
  readonly #sides: Sides;
  readonly #equations: NormalEquations;
  readonly #point: Iterate;
  readonly #residuals: Residuals;
  readonly #theta: Float64Array;
  readonly #pull: Float64Array;
  #withTau: { x: Float64Array; y: Float64Array; stiffness: number } | undefined;

  constructor(form: StandardForm, sides: Sides, equations: NormalEquations, point: Iterate, residuals: Residuals) {
    this.#form = form;
    this.#sides = sides;
    this.#equations = equations;
    this.#point = point;
    this.#residuals = residuals;
    this.#theta = new Float64Array(point.x.length);
    this.#pull = new Float64Array(point.x.length);
  }

  /** `damping` is ρ for each variable, and `shift` the same for the rows. */
  update(damping: Float64Array, shift: number, tolerance: number): void {
    const { quadratic, cost, rhs } = this.#form;
    const { variable, bound } = this.#sides;
    const { s, z, tau, kappa } = this.#point;
    const theta = this.#theta;
    for (let j = 0; j < theta.length; j++) theta[j] = quadratic[j] + damping[j];
    for (let k = 0; k < s.length; k++) theta[variable[k]] += z[k] / s[k];
    for (let j = 0; j < theta.length; j++) theta[j] = 1 / theta[j];
    this.#equations.update(theta, shift);
    [this.missed, this.#shift] = [0, shift];
    if (kappa === 0) return;
    this.#pull.set(cost);
    for (let k = 0; k < s.length; k++) this.#pull[variable[k]] -= (z[k] / s[k]) * bound[k];
    const x = new Float64Array(theta.length);
    const y = this.#solve(rhs, 1, x, tolerance / tau);
    this.missed *= tau;
    // A sum of squares, where the paper's form of it would cancel.
    let stiffness = kappa / tau + shift * dot(y, y);
    for (let j = 0; j < x.length; j++) stiffness += damping[j] * x[j] ** 2;
    for (let k = 0; k < s.length; k++) stiffness += (z[k] / s[k]) * (x[variable[k]] - bound[k]) ** 2;
    this.#withTau = { x, y, stiffness };
  }

  direction({ products, homogeneous, share }: Aim, into: Iterate, tolerance: number): void {
    const { cost, rhs } = this.#form;
    const { variable, sign, bound } = this.#sides;
    const { s, z, tau, kappa } = this.#point;
    const { rows, sides, columns, primal, dual } = this.#residuals;
    const pull = this.#pull;
    for (let j = 0; j < pull.length; j++) pull[j] = share * columns[j];
    for (let k = 0; k < s.length; k++) pull[variable[k]] -= (sign[k] * (products[k] + z[k] * share * sides[k])) / s[k];
    into.y = this.#solve(rows, share, into.x, tolerance);
    const followSides = () => {
      for (let k = 0; k < s.length; k++) {
        into.s[k] = sign[k] * (into.x[variable[k]] - bound[k] * into.tau) - share * sides[k];
        into.z[k] = (products[k] - z[k] * into.s[k]) / s[k];
      }
    };
    into.tau = 0;
    followSides();
    if (!this.#withTau) return;
    let gained = dot(rhs, into.y) - dot(cost, into.x);
    for (let k = 0; k < s.length; k++) gained += sign[k] * bound[k] * into.z[k];
    into.tau = (share * (kappa + primal - dual) + homogeneous / tau - gained) / this.#withTau.stiffness;
    into.kappa = (homogeneous - kappa * into.tau) / tau;
    addTo(into.x, into.tau, this.#withTau.x);
    addTo(into.y, into.tau, this.#withTau.y);
    followSides();
  }

  /** A·x + shift·y = share·right, with x = Θ·(Aᵀ·y − pull). Returns y. */
  #solve(right: Float64Array, share: number, x: Float64Array, tolerance: number): Float64Array {
    const { matrix } = this.#form;
    const [theta, pull] = [this.#theta, this.#pull];
    for (let j = 0; j < x.length; j++) x[j] = theta[j] * pull[j];
    const all = times(matrix, x);
    addTo(all, share, right);
    const y = this.#equations.solve(all, tolerance);
    timesTransposed(matrix, y, x);
    for (let j = 0; j < x.length; j++) x[j] = theta[j] * (x[j] - pull[j]);
    times(matrix, x, all);
    addTo(all, -share, right);
    addTo(all, this.#shift, y);
    this.missed = Math.max(this.missed, largestSize(all));
    return y;
  }
}
