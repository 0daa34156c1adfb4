import type { StandardForm } from '../model/standard-form.ts';
import { addTo } from '../sparse.ts';
import { type FiniteBounds, type Iterate, zeroIterate } from './iterate.ts';
import type { Newton, Targets } from './newton.ts';
import { CORRECTIONS, STEP } from './tuning.ts';

/**
 * Chooses a direction and its step lengths, by Mehrotra's predictor-corrector method. The affine-scaling predictor aims
 * at s·z = 0. How far it gets sets the centring parameter σ, and the corrector then aims at σ·μ:
 *
 *     σ = (μ after the predictor / μ)³
 *     z·Δs + s·Δz = σ·μ − s·z − (Δs·Δz of the predictor)
 *
 * Further corrections follow Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming".
 */
export class PredictorCorrector {
  readonly #point: Iterate;
  readonly #newton: Newton;
  readonly #targets: Targets;
  readonly #mostCorrections: number;
  /** A Hessian, or τ, appears in both the primal and the dual conditions. Then both must take the same step length. */
  readonly #needsEqualLengths: boolean;
  #direction: Iterate;
  #trial: Iterate;
  /** The primal step length, and the dual one. */
  #stepLengths = [0, 0];

  constructor(
    form: StandardForm,
    bounds: FiniteBounds,
    point: Iterate,
    newton: Newton,
    options: { readonly corrections: number; readonly isHomogeneous?: boolean | undefined },
  ) {
    this.#point = point;
    this.#newton = newton;
    this.#targets = { products: new Float64Array(point.s.length), tauKappa: 0, residualFraction: 1 };
    this.#mostCorrections = options.corrections;
    this.#needsEqualLengths = Boolean(options.isHomogeneous) || form.quadratic.some(Boolean);
    this.#direction = zeroIterate(form, bounds);
    this.#trial = zeroIterate(form, bounds);
  }

  /** A cautious step is shorter and better centred. */
  chooseStep(mu: number, tolerance: number, isCautious: boolean): void {
    const targets = this.#targets;
    const { s, z, tau, kappa } = this.#point;
    const { products } = targets;
    const predictor = this.#trial;
    for (let k = 0; k < s.length; k++) products[k] = -s[k] * z[k];
    targets.tauKappa = -tau * kappa;
    targets.residualFraction = 1;
    this.#newton.direction(targets, predictor, STEP.predictorToleranceFactor * tolerance);

    const [primal, dual] = this.#lengthsToBoundary(predictor);
    let productSum = (tau + primal * predictor.tau) * (kappa + dual * predictor.kappa);
    for (let k = 0; k < s.length; k++) productSum += (s[k] + primal * predictor.s[k]) * (z[k] + dual * predictor.z[k]);
    const muRatio = mu > 0 ? Math.min(1, productSum / mu / (s.length + Number(kappa > 0))) : 0;
    const centring = Math.max(muRatio ** 3, isCautious ? STEP.cautiousCentring : 0);
    const targetMu = centring * mu;
    // The second-order term assumes a full predictor step, so it gets less weight after a short one.
    const weight = Math.min(1, STEP.secondOrderFactor * Math.min(primal, dual));
    for (let k = 0; k < s.length; k++) products[k] += targetMu - weight * predictor.s[k] * predictor.z[k];
    targets.tauKappa += targetMu - weight * predictor.tau * predictor.kappa;
    targets.residualFraction = kappa > 0 ? 1 - centring : 1;
    this.#newton.direction(targets, this.#direction, tolerance);

    let lengths = this.#lengthsToBoundary(this.#direction);
    for (let round = 0; round < this.#mostCorrections && Math.min(...lengths) < CORRECTIONS.enoughLength; round++) {
      const longer = this.#correctCentrality(lengths, targetMu, tolerance);
      if (!longer) break;
      lengths = longer;
    }
    this.#stepLengths = lengths.map((length) => length * STEP.toBoundary[isCautious ? 'cautious' : 'normal']);
  }

  takeStep(): void {
    const [point, direction] = [this.#point, this.#direction];
    const [primal, dual] = this.#stepLengths;
    addTo(point.x, primal, direction.x);
    addTo(point.s, primal, direction.s);
    addTo(point.y, dual, direction.y);
    addTo(point.z, dual, direction.z);
    point.tau += primal * direction.tau;
    point.kappa += dual * direction.kappa;
  }

  /**
   * One of Gondzio's corrections. It looks at a longer trial step, and corrects the products that would end up far from
   * the target. Returns the new step lengths. If they are no longer, it keeps the old direction and returns undefined.
   */
  #correctCentrality(lengths: number[], targetMu: number, tolerance: number): number[] | undefined {
    const { s, z, tau, kappa } = this.#point;
    const [direction, targets] = [this.#direction, this.#targets];
    const { trialLength, productRange, leastGain } = CORRECTIONS;
    const [primal, dual] = lengths.map((length) => Math.min(1, trialLength.factor * length + trialLength.increase));
    const [low, high] = [productRange.low * targetMu, productRange.high * targetMu];
    const correctionFor = (product: number) => Math.max(-high, Math.max(low, Math.min(high, product)) - product);
    for (let k = 0; k < s.length; k++)
      targets.products[k] += correctionFor((s[k] + primal * direction.s[k]) * (z[k] + dual * direction.z[k]));
    targets.tauKappa += correctionFor((tau + primal * direction.tau) * (kappa + dual * direction.kappa));
    this.#newton.direction(targets, this.#trial, tolerance);
    const corrected = this.#lengthsToBoundary(this.#trial);
    if (!(corrected[0] + corrected[1] > leastGain * (lengths[0] + lengths[1]))) return undefined;
    [this.#direction, this.#trial] = [this.#trial, direction];
    return corrected;
  }

  /** The largest primal and dual step lengths, up to 1, that keep s, τ, z and κ non-negative. */
  #lengthsToBoundary(direction: Iterate): number[] {
    const point = this.#point;
    const lengths = (['s', 'z'] as const).map((part) => {
      const [now, change] = [point[part], direction[part]];
      const scalar = part === 's' ? 'tau' : 'kappa';
      let length = direction[scalar] < 0 ? Math.min(1, -point[scalar] / direction[scalar]) : 1;
      for (let k = 0; k < now.length; k++) if (now[k] + length * change[k] < 0) length = -now[k] / change[k];
      return length;
    });
    return this.#needsEqualLengths ? lengths.map(() => Math.min(...lengths)) : lengths;
  }
}
