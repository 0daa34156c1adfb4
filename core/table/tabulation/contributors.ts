/** What the rules need to know of each record. */
export interface RecordFigures {
  /** The amount that is judged, in units: the shadow variable's, or else the response's. */
  readonly amount: Float64Array;
  /** What the record adds to its cells, in the table's units. */
  readonly value: Float64Array;
  /** The number of each record's contributor. Without it, each record is a separate contributor. */
  readonly owner?: Int32Array | undefined;
  readonly weight?: Float64Array | undefined;
  /** 1 or 2 where the record asks for protection with the first or the second request code; otherwise 0. */
  readonly request?: Uint8Array | undefined;
  /** 1 where the record's contributor consents to its publication. */
  readonly waiver?: Uint8Array | undefined;
}

/**
 * One contributor's records in one cell, added up. With sample weights, it stands for `weight` contributors of its size.
 * If its records have different weights wᵢ, then weight = Σ wᵢ·|xᵢ| / Σ |xᵢ|, which preserves the weighted sum.
 */
export class Contributor {
  /** 1 or 2 if it asked for protection with that request code; otherwise 0. */
  request = 0;
  /** The weighted sum, with its sign. */
  total = 0;
  /** What it adds to the cell. Without a shadow variable, that is its total. */
  value = 0;
  /** Whether every one of these records has a waiver. */
  isWaived = true;
  #amount = 0;
  #sizes = 0;
  #weightedSizes = 0;
  #weights = 0;
  #records = 0;

  get size(): number {
    return Math.abs(this.#amount);
  }

  get weight(): number {
    return this.#sizes > 0 ? this.#weightedSizes / this.#sizes : this.#weights / this.#records;
  }

  add(figures: RecordFigures, record: number): this {
    const amount = figures.amount[record];
    const weight = figures.weight?.[record] ?? 1;
    this.request ||= figures.request?.[record] ?? 0;
    this.isWaived &&= figures.waiver?.[record] === 1;
    this.total += weight * amount;
    this.value += figures.value[record];
    this.#amount += amount;
    this.#sizes += Math.abs(amount);
    this.#weightedSizes += weight * Math.abs(amount);
    this.#weights += weight;
    this.#records++;
    return this;
  }
}

export type Contribution = Pick<Contributor, 'size' | 'weight' | 'total' | 'value' | 'request' | 'isWaived'>;
