/** Lets a change to a pattern and its evidence be tried, and taken back if it does not pay. */
export class UndoLog {
  /** How to undo each step of the attempt under way. It is absent between attempts, so that nothing is recorded. */
  steps: (() => void)[] | undefined;

  /** Keeps what `change` does only if it returns true. */
  attempt(change: () => boolean): boolean {
    const steps: (() => void)[] = [];
    this.steps = steps;
    const isKept = change();
    this.steps = undefined;
    if (!isKept) for (const step of steps.reverse()) step();
    return isKept;
  }
}
