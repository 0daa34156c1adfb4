import type { StandardForm } from '../model/standard-form.ts';
import { addTo } from '../sparse.ts';
import type { InteriorOptions } from './interior-point.ts';
import type { Iterate } from './iterate.ts';
import type { Aim, Newton } from './newton.ts';

const TO_THE_BOUNDARY = { bold: 0.9995, wary: 0.9 };

/** Mehrotra's predictor and corrector, then Gondzio's corrections. */
export class Stepper {
  readonly #point: Iterate;
  readonly #newton: Newton;
  readonly #aim: Aim;
  readonly #corrections: number;
  /** With curvature or τ, the primal and the dual must move alike. */
  readonly #isCoupled: boolean;
  #direction: Iterate;
  #trial: Iterate;
  #reach = [0, 0];

  constructor(form: StandardForm, point: Iterate, newton: Newton, spare: Iterate[], options: InteriorOptions) {
    this.#point = point;
    this.#newton = newton;
    this.#aim = { products: new Float64Array(point.s.length), homogeneous: 0, share: 1 };
    this.#corrections = options.corrections;
    this.#isCoupled = Boolean(options.isHomogeneous) || form.quadratic.some(Boolean);
    [this.#direction, this.#trial] = spare;
  }

  aim(mu: number, tolerance: number, isWary: boolean): void {
    const [point, aim] = [this.#point, this.#aim];
    const { s, z, tau, kappa } = point;
    const { products } = aim;
    const guess = this.#trial;
    for (let k = 0; k < s.length; k++) products[k] = -s[k] * z[k];
    Object.assign(aim, { homogeneous: -tau * kappa, share: 1 });
    this.#newton.direction(aim, guess, 10 * tolerance);

    const [primal, dual] = this.#lengths(guess);
    let reached = (tau + primal * guess.tau) * (kappa + dual * guess.kappa);
    for (let k = 0; k < s.length; k++) reached += (s[k] + primal * guess.s[k]) * (z[k] + dual * guess.z[k]);
    const left = mu > 0 ? Math.min(1, reached / mu / (s.length + Number(kappa > 0))) : 0;
    const centring = Math.max(left ** 3, isWary ? 0.2 : 0);
    const target = centring * mu;
    // After a short predictor, its second-order term misleads.
    const trust = Math.min(1, 3 * Math.min(primal, dual));
    for (let k = 0; k < s.length; k++) products[k] += target - trust * guess.s[k] * guess.z[k];
    aim.homogeneous += target - trust * guess.tau * guess.kappa;
    aim.share = kappa > 0 ? 1 - centring : 1;
    this.#newton.direction(aim, this.#direction, tolerance);

    let lengths = this.#lengths(this.#direction);
    for (let round = 0; round < this.#corrections && Math.min(...lengths) < 0.9; round++) {
      const better = this.#corrected(lengths, target, tolerance);
      if (!better) break;
      lengths = better;
    }
    this.#reach = lengths.map((length) => length * TO_THE_BOUNDARY[isWary ? 'wary' : 'bold']);
  }

  step(): void {
    const [point, direction] = [this.#point, this.#direction];
    const [forward, backward] = this.#reach;
    addTo(point.x, forward, direction.x);
    addTo(point.s, forward, direction.s);
    addTo(point.y, backward, direction.y);
    addTo(point.z, backward, direction.z);
    point.tau += forward * direction.tau;
    point.kappa += backward * direction.kappa;
  }

  /** Aims at a longer step, with the products that it would spoil pulled toward the target. Undefined if that gains nothing. */
  #corrected(lengths: number[], target: number, tolerance: number): number[] | undefined {
    const { s, z, tau, kappa } = this.#point;
    const [direction, aim] = [this.#direction, this.#aim];
    const [primal, dual] = lengths.map((length) => Math.min(1, 1.5 * length + 0.1));
    const mend = (product: number) =>
      Math.max(-10 * target, Math.max(0.1 * target, Math.min(10 * target, product)) - product);
    for (let k = 0; k < s.length; k++)
      aim.products[k] += mend((s[k] + primal * direction.s[k]) * (z[k] + dual * direction.z[k]));
    aim.homogeneous += mend((tau + primal * direction.tau) * (kappa + dual * direction.kappa));
    this.#newton.direction(aim, this.#trial, tolerance);
    const reached = this.#lengths(this.#trial);
    if (!(reached[0] + reached[1] > 1.01 * (lengths[0] + lengths[1]))) return undefined;
    [this.#direction, this.#trial] = [this.#trial, direction];
    return reached;
  }

  /** How far the primal and the dual can go along a direction, up to a whole step. */
  #lengths(direction: Iterate): number[] {
    const point = this.#point;
    const lengths = (['s', 'z'] as const).map((part) => {
      const [now, change] = [point[part], direction[part]];
      const scalar = part === 's' ? 'tau' : 'kappa';
      let length = direction[scalar] < 0 ? Math.min(1, -point[scalar] / direction[scalar]) : 1;
      for (let k = 0; k < now.length; k++) if (now[k] + length * change[k] < 0) length = -now[k] / change[k];
      return length;
    });
    return this.#isCoupled ? lengths.map(() => Math.min(...lengths)) : lengths;
  }
}
