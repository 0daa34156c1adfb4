import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Pattern } from '../pattern/pattern.ts';

/** Only part of the saving is offered, for some later witness may bring a partner along at no cost. */
const SHARE_OFFERED = 0.5;
const LEAST_PRICE = 0.1;

/**
 * A sensitive cell that is the only hidden one in an equation will need a partner there, whatever
 * else happens. So a cell that would be that partner is offered to searches at a discount: part of
 * its cost would have been paid anyway.
 */
export class LoneCells {
  readonly #pattern: Pattern;
  /** For each equation with a lone sensitive cell, the cost of its cheapest partner; otherwise 0. */
  readonly #partnerCost: Float64Array;
  readonly #distance: Float64Array;

  constructor(pattern: Pattern) {
    const { status, cost, upperLevel } = pattern.problem;
    const { lines } = pattern.reduction;
    this.#pattern = pattern;
    this.#partnerCost = new Float64Array(lines.rowCount);
    this.#distance = new Float64Array(lines.rowCount);
    for (let row = 0; row < lines.rowCount; row++) {
      const cells = membersOf(lines, row);
      const hidden = cells.filter((cell) => pattern.hidden[cell]);
      if (hidden.length !== 1 || status[hidden[0]] !== Status.sensitive) continue;
      const distance = upperLevel[hidden[0]];
      this.#distance[row] = distance;
      const partners = cells.filter((cell) => status[cell] === Status.safe && pattern.cells.below[cell] >= distance);
      if (partners.length > 0)
        this.#partnerCost[row] = partners.reduce((least, cell) => Math.min(least, cost[cell]), Infinity);
    }
    for (let cell = 0; cell < status.length; cell++) this.#reprice(cell);
  }

  /** Call when `cell` has been hidden: its equations' lone cells have their partner. */
  partnerFound(cell: number): void {
    for (const row of membersOf(this.#pattern.linesOf, cell)) {
      if (this.#partnerCost[row] === 0) continue;
      this.#partnerCost[row] = 0;
      for (const other of membersOf(this.#pattern.reduction.lines, row)) this.#reprice(other);
    }
  }

  #reprice(cell: number): void {
    const { problem, cells, linesOf } = this.#pattern;
    let saving = 0;
    for (const row of membersOf(linesOf, cell)) {
      if (cells.below[cell] >= this.#distance[row]) saving += this.#partnerCost[row];
    }
    const cost = problem.cost[cell];
    this.#pattern.setPrice(cell, Math.max(LEAST_PRICE * cost, cost - SHARE_OFFERED * saving));
  }
}
