import type { SparseVector } from '../../solve/sparse.ts';
import { WIDENING } from './tuning.ts';
import type { Widths } from './widths.ts';

/** Keeps what a search pays for each cell in step with the share of a move that the cell's interval does not hold yet. */
export class WidthPrices {
  readonly #prices: Float64Array;
  readonly #costs: Float64Array;
  readonly #widths: Widths;
  #distance = 0;
  /** The distance for which all prices were last worked out. */
  #pricedAt = Infinity;

  /** `prices` is the search's own array, which this writes to. */
  constructor(prices: Float64Array, costs: Float64Array, widths: Widths) {
    this.#prices = prices;
    this.#costs = costs;
    this.#widths = widths;
  }

  /** Call before each move. Distances must not grow. */
  setDistance(distance: number): void {
    this.#distance = distance;
    if (distance * WIDENING.repricing >= this.#pricedAt) return;
    for (let cell = 0; cell < this.#prices.length; cell++) this.#reprice(cell);
    this.#pricedAt = distance;
  }

  /** Call when the widths have been made to hold a witness. */
  update({ indices }: SparseVector): void {
    for (const cell of indices) this.#reprice(cell);
  }

  #reprice(cell: number): void {
    const distance = this.#distance;
    const { above, below } = this.#widths;
    const held = (Math.min(distance, above[cell]) + Math.min(distance, below[cell])) / (2 * distance);
    this.#prices[cell] = this.#costs[cell] * (1 + WIDENING.negligibleShare - held);
  }
}
