import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import { LONE_CELLS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/**
 * A sensitive cell that is the only hidden one in a line will need a partner there, whatever else happens. So a decision
 * that would give it that partner is offered to the searches at a discount: part of its cost would have been paid anyway.
 */
export class LoneCells {
  readonly #workspace: Workspace;
  /** For each line with a lone sensitive cell, the cost of its cheapest partner; otherwise 0. */
  readonly #partnerCost: Float64Array;
  /** For each such line, the room that a partner needs. */
  readonly #distance: Float64Array;

  constructor(workspace: Workspace) {
    const { pattern, decisions, cells } = workspace;
    const { status, upperLevel } = workspace.problem;
    const { lines } = workspace.reduction;
    this.#workspace = workspace;
    this.#partnerCost = new Float64Array(lines.rowCount);
    this.#distance = new Float64Array(lines.rowCount);
    for (let line = 0; line < lines.rowCount; line++) {
      const members = membersOf(lines, line);
      const hidden = members.filter((cell) => pattern.hidesCell(cell));
      if (hidden.length !== 1 || status[hidden[0]] !== Status.sensitive) continue;
      const distance = upperLevel[hidden[0]];
      this.#distance[line] = distance;
      const partners = members.filter((cell) => status[cell] === Status.safe && cells.below[cell] >= distance);
      if (partners.length > 0)
        this.#partnerCost[line] = partners.reduce(
          (least, cell) => Math.min(least, decisions.cost[decisions.of[cell]]),
          Infinity,
        );
    }
    for (let decision = 0; decision < decisions.count; decision++) this.#reprice(decision);
  }

  /** Call when a decision has been hidden: the lone cells in its cells' lines now have their partner. */
  partnerFound(decision: number): void {
    const { decisions, linesOf, reduction } = this.#workspace;
    for (const cell of decisions.cellsOf(decision)) {
      for (const line of membersOf(linesOf, cell)) {
        if (this.#partnerCost[line] === 0) continue;
        this.#partnerCost[line] = 0;
        for (const other of decisions.owning(membersOf(reduction.lines, line))) this.#reprice(other);
      }
    }
  }

  #reprice(decision: number): void {
    const { decisions, cells, linesOf, prices } = this.#workspace;
    let saving = 0;
    for (const cell of decisions.cellsOf(decision)) {
      for (const line of membersOf(linesOf, cell))
        if (cells.below[cell] >= this.#distance[line]) saving += this.#partnerCost[line];
    }
    const cost = decisions.cost[decision];
    prices.set(decision, Math.max(LONE_CELLS.leastPrice * cost, cost - LONE_CELLS.discount * saving));
  }
}
