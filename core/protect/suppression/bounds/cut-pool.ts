import { fingerprintOf } from '../../../solve/covering/row.ts';
import type { Pattern } from '../pattern/pattern.ts';
import { CUTS } from '../tuning.ts';
import type { Cut } from './cuts.ts';

interface Pooled {
  readonly cut: Cut;
  /** The sum of the weights of its hidden decisions. */
  activity: number;
}

/** The cuts found so far. It follows a pattern, so it can often tell without a search that a decision must stay hidden. */
export class CutPool {
  readonly all: Cut[] = [];
  readonly #hidden: Uint8Array;
  readonly #fingerprints = new Set<number>();
  /** For each decision, the cuts that it is in, and its weight in each. */
  readonly #termsOf = new Map<number, { pooled: Pooled[]; weights: number[] }>();

  constructor(pattern: Pattern) {
    this.#hidden = pattern.hidden;
    pattern.onChange((decision, isHidden) => this.#count(decision, isHidden ? 1 : -1));
  }

  /** False if the pool has that cut already, or it is too long. */
  add(cut: Cut): boolean {
    const fingerprint = fingerprintOf(cut);
    if (cut.indices.length > CUTS.longestPooled || this.#fingerprints.has(fingerprint)) return false;
    this.#fingerprints.add(fingerprint);
    const pooled = { cut, activity: 0 };
    this.all.push(cut);
    for (let i = 0; i < cut.indices.length; i++) {
      const decision = cut.indices[i];
      const terms = this.#termsOf.get(decision) ?? { pooled: [], weights: [] };
      if (terms.pooled.push(pooled) === 1) this.#termsOf.set(decision, terms);
      terms.weights.push(cut.values[i]);
      pooled.activity += this.#hidden[decision] * cut.values[i];
    }
    return true;
  }

  /** Whether publishing this hidden decision would violate a cut. */
  requires(decision: number): boolean {
    const terms = this.#termsOf.get(decision);
    return terms?.pooled.some(({ activity }, i) => activity - terms.weights[i] < 1 - 1e-9) ?? false;
  }

  #count(decision: number, change: number): void {
    const terms = this.#termsOf.get(decision);
    for (let i = 0; terms && i < terms.pooled.length; i++) terms.pooled[i].activity += change * terms.weights[i];
  }
}
