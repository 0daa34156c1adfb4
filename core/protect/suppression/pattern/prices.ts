import type { Update } from '../../../solve/shift/pool/answerer.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import type { Pricing } from '../../witnesses/shortcut.ts';
import { PRICES } from '../tuning.ts';
import type { Pattern } from './pattern.ts';

/**
 * What a search pays for hiding each decision. That is its cost unless a heuristic has set another price, and nothing once
 * it is hidden. A search sees only cells, so each cell is charged its decision's entire price: moving any one hides all.
 */
export class Prices implements Pricing {
  /** About what a search pays for a hidden cell: next to nothing, but enough to keep its witnesses short. */
  readonly negligible: number;
  /** A small cost of a published cell, which gives the problem's scale. */
  readonly typical: number;
  readonly #pattern: Pattern;
  readonly #prices: Float64Array;
  /** What each cell costs a search beyond its price. It is random, so that witnesses seldom tie. */
  readonly #perturbations: Float64Array;
  readonly #tellSearches: (update: Update) => void;

  constructor(pattern: Pattern, random: () => number, tellSearches: (update: Update) => void) {
    const { cost, of } = pattern.decisions;
    const costs = cost.filter((amount) => amount > 0).sort();
    this.negligible = PRICES.negligibleShare * (costs[Math.floor(costs.length / PRICES.quantiles)] ?? 1);
    this.typical = PRICES.typicalMultiple * this.negligible;
    this.#pattern = pattern;
    this.#prices = cost.slice();
    this.#perturbations = new Float64Array(of.length).map(() => this.negligible * (1 + random()));
    this.#tellSearches = tellSearches;
    pattern.onChange((decision) => this.#announce(decision));
  }

  get loss(): number {
    return this.#pattern.loss;
  }

  of(decision: number): number {
    return this.#pattern.hidden[decision] ? 0 : this.#prices[decision];
  }

  readonly ofCell = (cell: number): number => this.of(this.#pattern.decisions.of[cell]);

  /** The price of hiding all that a shift moves. */
  ofShift({ indices }: SparseVector): number {
    return this.#pattern.decisions.owning(indices).reduce((sum, decision) => sum + this.of(decision), 0);
  }

  /** A cell's cost in the shift LP. */
  searchCost(cell: number): number {
    return this.#perturbations[cell] + this.ofCell(cell);
  }

  set(decision: number, price: number): void {
    if (this.#prices[decision] === price) return;
    this.#prices[decision] = price;
    if (!this.#pattern.hidden[decision]) this.#announce(decision);
  }

  /** Sets every price back to the decision's cost. */
  reset(): void {
    for (const [decision, cost] of this.#pattern.decisions.cost.entries()) this.set(decision, cost);
  }

  #announce(decision: number): void {
    const { decisions, hidden } = this.#pattern;
    for (const cell of decisions.cellsOf(decision))
      this.#tellSearches([cell, this.searchCost(cell), hidden[decision] === 1]);
  }
}
