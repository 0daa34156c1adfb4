import type { Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { PricedSearch } from '../search/priced-search.ts';
import { type Certificate, seek } from '../search/seek.ts';
import { PRICED, REROUTING_PIVOTS } from '../tuning.ts';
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
  hooks: Hooks = {},
): Unmet[] | undefined {
  const { evidence, pattern, scheduler, circuits } = workspace;
  const unmet: Unmet[] = [];
  const { carried } = hooks;
  const priced = new PricedSearch(workspace, duties.length);
  const search = (query: Query) => priced.search(query);
  const pivots = priced.isHurried ? REROUTING_PIVOTS : PRICED.pivots;
  circuits.renew();
  function* meet(duty: number, place: number): Task {
    hooks.onTurn?.(place);
    const found: Witness[] = [];
    const { support, certificates } = yield* seek(workspace, duty, {
      witnessesOf: (cell) => evidence.latestThrough(cell).concat(found, carried?.soundThrough(cell) ?? []),
      *search(query) {
        const within = yield* workspace.confined.search({ ...query, pivots, needsNoCertificate: true });
        if (within.status === 'optimal') return within;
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
  // Tasks that overlap may each pay for a witness where one would serve them all.
  const tasks = duties.values().map(meet);
  return (priced.isHurried ? scheduler.run(tasks) : scheduler.runOneByOne(tasks)) ? unmet : undefined;
}
