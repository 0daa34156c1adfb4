import { Shortcut } from '../../witnesses/shortcut.ts';
import type { Witness } from '../../witnesses/witness.ts';
import type { Pattern, Task } from '../pattern/pattern.ts';
import { type Refusal, seek } from '../search/seek.ts';
import { Tolls } from '../search/surcharges.ts';
import type { EffortLimits } from '../tuning.ts';

export interface Unmet {
  readonly duty: number;
  /** Absent if no solver could settle it. */
  readonly refusals: readonly Refusal[] | undefined;
}

interface Hooks {
  onHide?(cell: number): void;
  onTurn?(done: number): void;
}

/**
 * Meets each duty in turn, with the witnesses in use if they serve, and otherwise with the cheapest
 * new one, whose cells it hides. Returns the duties that it could not meet, or nothing if it was stopped.
 */
export function hideCheapestWitnesses(
  pattern: Pattern,
  duties: readonly number[],
  limits: EffortLimits,
  hooks: Hooks = {},
): Unmet[] | undefined {
  const unmet: Unmet[] = [];
  const tolls = new Tolls(pattern, limits);
  const shortcut = new Shortcut(pattern, limits.worth);
  function* meet(duty: number, place: number): Task {
    hooks.onTurn?.(place);
    const found: Witness[] = [];
    const { support, refusals } = yield* seek(pattern, duty, {
      witnessesOf: (cell) =>
        found.length > 0 ? [...pattern.evidence.through(cell), ...found] : pattern.evidence.through(cell),
      search: (query) => shortcut.search(query, Infinity, (same) => tolls.search(same)),
      found(witness) {
        found.push(witness);
        for (const cell of pattern.hideAll(witness)) hooks.onHide?.(cell);
      },
    });
    if (support) pattern.rely(duty, support);
    else unmet.push({ duty, refusals });
  }
  return pattern.run(duties.values().map(meet)) ? unmet : undefined;
}
