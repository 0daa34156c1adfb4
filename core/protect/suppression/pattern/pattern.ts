import type { Decisions } from '../problem/decisions.ts';

/** A suppression pattern in the making: which decisions are hidden, and what they cost. */
export class Pattern {
  readonly decisions: Decisions;
  /** 1 for each hidden decision. Change it only through `setHidden`. */
  readonly hidden: Uint8Array;
  /** The cost of the hidden decisions, beyond the reduction's given loss. */
  loss = 0;
  readonly #listeners: ((decision: number, isHidden: boolean) => void)[] = [];

  constructor(decisions: Decisions) {
    this.decisions = decisions;
    this.hidden = decisions.hiddenFromTheStart();
  }

  /** The listener is called after each decision that is hidden or published. */
  onChange(listener: (decision: number, isHidden: boolean) => void): void {
    this.#listeners.push(listener);
  }

  hidesCell(cell: number): boolean {
    return this.hidden[this.decisions.of[cell]] === 1;
  }

  /** Whether a decision is hidden by choice. */
  isSecondary(decision: number): boolean {
    return this.hidden[decision] === 1 && this.decisions.isFree(decision);
  }

  /** The decisions that are hidden by choice, dearest first. */
  secondaries(among: Iterable<number> = this.decisions.free()): number[] {
    const { cost } = this.decisions;
    return [...among].filter((decision) => this.isSecondary(decision)).sort((a, b) => cost[b] - cost[a] || a - b);
  }

  setHidden(decision: number, isHidden: boolean): void {
    if (this.hidden[decision] === Number(isHidden)) return;
    const change = isHidden ? 1 : -1;
    this.hidden[decision] += change;
    this.loss += change * this.decisions.cost[decision];
    for (const listener of this.#listeners) listener(decision, isHidden);
  }

  /** Hides the decisions that own these cells, and returns those that were published until now. */
  hideCells(cells: Int32Array): number[] {
    const added: number[] = [];
    for (let i = 0; i < cells.length; i++) {
      const decision = this.decisions.of[cells[i]];
      if (this.hidden[decision]) continue;
      added.push(decision);
      this.setHidden(decision, true);
    }
    return added;
  }
}
