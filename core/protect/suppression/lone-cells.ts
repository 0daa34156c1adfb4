import { type SparseMatrix, transpose } from '../../solve/sparse.ts';
import { Status } from '../../table/problem.ts';
import type { Pattern } from './pattern.ts';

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
  readonly #byCell: SparseMatrix;
  /** For each equation with a lone sensitive cell, the cost of its cheapest partner; otherwise 0. */
  readonly #partnerCost: Float64Array;
  readonly #distance: Float64Array;

  constructor(pattern: Pattern) {
    const { equations, status, cost } = pattern.problem;
    const { below } = pattern.search.model;
    this.#pattern = pattern;
    this.#byCell = transpose(equations);
    this.#partnerCost = new Float64Array(equations.rowCount);
    this.#distance = new Float64Array(equations.rowCount);
    for (let row = 0; row < equations.rowCount; row++) {
      const cells = this.#cellsIn(row);
      const hidden = cells.filter((cell) => pattern.hidden[cell]);
      if (hidden.length !== 1 || status[hidden[0]] !== Status.sensitive) continue;
      const distance = pattern.needs.distance[2 * hidden[0]];
      this.#distance[row] = distance;
      const partners = cells.filter((cell) => status[cell] === Status.safe && below[cell] >= distance);
      if (partners.length > 0)
        this.#partnerCost[row] = partners.reduce((least, cell) => Math.min(least, cost[cell]), Infinity);
    }
    for (let cell = 0; cell < status.length; cell++) this.#reprice(cell);
  }

  /** Call when `cell` has been hidden: its equations' lone cells have their partner. */
  partnerFound(cell: number): void {
    for (const row of this.#rowsOf(cell)) {
      if (this.#partnerCost[row] === 0) continue;
      this.#partnerCost[row] = 0;
      for (const other of this.#cellsIn(row)) this.#reprice(other);
    }
  }

  #reprice(cell: number): void {
    const { hidden, problem, search, tokenCost } = this.#pattern;
    if (hidden[cell]) return;
    let saving = 0;
    for (const row of this.#rowsOf(cell)) {
      if (search.model.below[cell] >= this.#distance[row]) saving += this.#partnerCost[row];
    }
    const cost = problem.cost[cell];
    search.model.cost[cell] = tokenCost[cell] + Math.max(LEAST_PRICE * cost, cost - SHARE_OFFERED * saving);
  }

  #cellsIn(row: number): Int32Array {
    const { starts, columns } = this.#pattern.problem.equations;
    return columns.subarray(starts[row], starts[row + 1]);
  }

  #rowsOf(cell: number): Int32Array {
    const { starts, columns } = this.#byCell;
    return columns.subarray(starts[cell], starts[cell + 1]);
  }
}
