import type { Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import { Shortcut } from '../../witnesses/shortcut.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { type Certificate, seek } from '../search/seek.ts';
import { Surcharges } from '../search/surcharges.ts';
import type { EffortLimits } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import type { CarriedWitnesses } from './resume.ts';

export interface Unmet {
  readonly duty: number;
  /** Absent if no solver could settle whether the duty can be met. */
  readonly certificates: readonly Certificate[] | undefined;
}

interface Hooks {
  readonly carried?: CarriedWitnesses | undefined;
  onHide?(decision: number): void;
  onTurn?(done: number): void;
}

/**
 * The constructive heuristic. It meets each duty in turn: with the witnesses in use if they serve, and otherwise with the
 * cheapest new one, whose cells it hides. Returns the duties that it could not meet, or undefined if it was stopped.
 */
export function hideCheapestWitnesses(
  workspace: Workspace,
  duties: readonly number[],
  limits: EffortLimits,
  hooks: Hooks = {},
): Unmet[] | undefined {
  const { evidence, pattern, prices, scheduler } = workspace;
  const unmet: Unmet[] = [];
  const surcharges = new Surcharges(workspace, limits);
  const shortcut = new Shortcut(prices, limits.worth);
  const { carried } = hooks;
  const direct = (query: Query) => shortcut.search(query, Infinity, (same) => surcharges.search(same));
  const search = (query: Query) => workspace.projections.search(query, direct);
  function* meet(duty: number, place: number): Task {
    hooks.onTurn?.(place);
    const found: Witness[] = [];
    const { support, certificates } = yield* seek(workspace, duty, {
      witnessesOf: (cell) =>
        found.length > 0 || carried
          ? evidence.through(cell).concat(found, carried?.soundThrough(cell) ?? [])
          : evidence.through(cell),
      *search(query) {
        return (carried && (yield* carried.mended(query, search))) ?? (yield* search(query));
      },
      found(witness) {
        found.push(witness);
        for (const decision of pattern.hideCells(witness.shift.indices)) hooks.onHide?.(decision);
      },
    });
    if (support) evidence.rely(duty, support);
    else unmet.push({ duty, certificates });
  }
  return scheduler.run(duties.values().map(meet)) ? unmet : undefined;
}
